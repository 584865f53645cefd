//! Reads a CSV file as any spreadsheet saves it, and writes one that is safe to open.

use anyhow::{Result, bail};
use csv::{ReaderBuilder, Terminator, WriterBuilder};

use crate::text::{encoding, escape};

/// Headers are looked for this far down, past titles and empty rows.
const LAST_HEADER_ROW: usize = 20;

pub type Row = Vec<String>;

/// A header and the rows below it, all of one width, without empty rows or columns.
pub struct Sheet {
    pub header: Row,
    pub rows: Vec<Row>,
    separator: u8,
}

impl Sheet {
    /// Tries each separator until `is_header`, given a row and the next, accepts a row.
    pub fn parse(bytes: &[u8], is_header: impl Fn(&Row, Option<&Row>) -> bool) -> Option<Self> {
        let text = encoding::decode(bytes);
        b",;\t|".iter().find_map(|&separator| {
            let mut rows = split(&text, separator);
            let at = (0..rows.len().min(LAST_HEADER_ROW))
                .find(|&at| is_header(&rows[at], rows.get(at + 1)))?;
            let mut rows = rows.split_off(at);
            let header = rows.remove(0);
            Some(Self {
                header,
                rows,
                separator,
            })
        })
    }

    /// The column with this title, in any letter case.
    pub fn column(&self, title: &str) -> Option<usize> {
        position(&self.header, title)
    }

    /// Reads `87.5`, `87,5` or `1,000.00`. None for an empty cell or a word.
    pub fn number(&self, cell: &str) -> Result<Option<f64>> {
        let cell: String = cell
            .chars()
            .filter(|c| !c.is_whitespace() && *c != '\'')
            .collect();
        let (whole, fraction) = cell.rsplit_once([',', '.']).unwrap_or((&cell, ""));
        let mark_is_usual = cell.contains('.') && self.separator != b';';
        let plain = format!("{}.{fraction}", whole.replace([',', '.'], ""));
        let number = plain.parse().ok();
        if number.is_some() && fraction.len() == 3 && !mark_is_usual {
            bail!("{cell:?} could be in thousands or have three decimals");
        }
        Ok(number)
    }
}

pub fn position(row: &Row, title: &str) -> Option<usize> {
    row.iter().position(|cell| plain(cell) == plain(title))
}

/// A title or a name, without the differences of case and spacing that nobody means.
pub fn plain(text: &str) -> String {
    let words: Vec<_> = text
        .split(|c: char| c.is_whitespace() || c == '_')
        .filter(|word| !word.is_empty())
        .collect();
    crate::intake::fold(&words.join(" "))
}

fn split(text: &str, separator: u8) -> Vec<Row> {
    let mut reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        record
            .iter()
            .map(|cell| cell.trim().to_owned())
            .collect::<Row>()
    };
    let mut rows: Vec<_> = reader.records().map_while(Result::ok).map(row).collect();
    rows.retain(|row| row.iter().any(|cell| !cell.is_empty()));

    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let is_used = |at: &usize| {
        rows.iter()
            .any(|row| row.get(*at).is_some_and(|cell| !cell.is_empty()))
    };
    let used: Vec<_> = (0..width).filter(is_used).collect();
    let cells = |row: &Row| {
        used.iter()
            .map(|&at| row.get(at).cloned().unwrap_or_default())
            .collect()
    };
    rows.iter().map(cells).collect()
}

/// With commas, as both platforms expect, and with a byte-order mark where Excel needs one.
pub fn write<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Vec<u8> {
    let mut writer = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .from_writer(Vec::new());
    for row in rows {
        writer
            .write_record(row.iter().map(|cell| defused(cell)))
            .expect("rows of one width are written to memory");
    }
    let csv = writer.into_inner().expect("memory can be flushed");
    let mark = if csv.is_ascii() { "" } else { "\u{feff}" };
    [mark.as_bytes(), &csv].concat()
}

/// Numbers and Moodle's `-` for "never" must stay as they are.
fn defused(cell: &str) -> String {
    match cell == "-" || cell.parse().is_ok_and(f64::is_finite) {
        true => cell.into(),
        false => escape::cell(cell),
    }
}
