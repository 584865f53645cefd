//! Lays an explanation out for a terminal.

use std::cmp::Ordering;
use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::amount::Amount;
use super::explanation::Explanation;
use crate::draw;

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.symbols.is_empty() {
            writeln!(f, "The input is empty, so there is no code to build.")?;
        } else {
            let tree = draw::terminal_tree(&self.figure());
            write!(f, "{}\n{tree}\n{}", symbol_table(self), cost_table(self))?;
        }
        if !self.formats.is_empty() {
            write!(f, "\n{}", format_table(self))?;
        }
        Ok(())
    }
}

fn symbol_table(explanation: &Explanation) -> String {
    let are_counts = explanation.total_weight.denominator == 1;
    let weight = if are_counts { ">count" } else { ">weight" };
    let rows = explanation.symbols.iter().map(|row| {
        let weight = row.weight.to_string();
        [
            row.label.clone(),
            weight,
            row.path.clone(),
            row.shannon_fano_path.clone(),
        ]
    });
    table(["symbol", weight, "Huffman", "Shannon-Fano"], rows)
}

fn cost_table(explanation: &Explanation) -> String {
    let total = explanation.total_weight.to_f64();
    let row = |name: &str, bits: Amount| {
        [
            name.into(),
            bits.to_string(),
            format!("{:.3}", bits.to_f64() / total),
        ]
    };
    let entropy = explanation.entropy;
    let rows = [
        row("8-bit ASCII", explanation.ascii_bits),
        row("fixed width", explanation.fixed_bits),
        row("Shannon-Fano", explanation.shannon_fano_bits),
        row("Huffman", explanation.huffman_bits),
        [
            "entropy".into(),
            format!("{:.2}", entropy * total),
            format!("{entropy:.3}"),
        ],
    ];
    table(["code", ">total bits", ">bits per symbol"], rows)
}

fn format_table(explanation: &Explanation) -> String {
    let original = explanation.total_weight.numerator;
    let rows = explanation.formats.iter().map(|(format, size)| {
        let difference = size.total_bytes().abs_diff(original);
        let unit = if difference == 1 { "byte" } else { "bytes" };
        [
            format.to_string(),
            size.header_bits.to_string(),
            size.file_bytes.to_string(),
            if format.has_code_file() {
                size.code_file_bytes.to_string()
            } else {
                "-".into()
            },
            match size.total_bytes().cmp(&original) {
                Ordering::Less => format!("yes, saves {difference} {unit}"),
                Ordering::Equal => "no, the same size".into(),
                Ordering::Greater => format!("no, {difference} {unit} larger"),
            },
        ]
    });
    let pays = format!("smaller than the original {original}?");
    table(
        [
            "format",
            ">header bits",
            ">file bytes",
            ">.code bytes",
            &pays,
        ],
        rows,
    )
}

/// Aligns columns: to the right where the heading begins with `>`, otherwise to the left.
fn table<const N: usize>(
    headings: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let mut lines = vec![headings.map(|heading| heading.trim_start_matches('>').to_owned())];
    lines.extend(rows);
    let widths: [usize; N] = std::array::from_fn(|column| {
        lines
            .iter()
            .map(|line| line[column].width())
            .fold(0, usize::max)
    });
    let mut out = String::new();
    for line in &lines {
        let cells = line.iter().enumerate().map(|(column, cell)| {
            let padding = " ".repeat(widths[column] - cell.width());
            match headings[column].starts_with('>') {
                true => padding + cell,
                false => format!("{cell}{padding}"),
            }
        });
        out += cells.collect::<Vec<_>>().join("  ").trim_end();
        out.push('\n');
    }
    out
}
