//! Lays out paragraphs, quotations and tables, making all their text harmless on the way.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::model::Points;
use crate::text::escape;

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const BAD: Style = AnsiColor::Red.on_default();
pub const NOTABLE: Style = AnsiColor::Yellow.on_default();

/// Where paragraphs wrap.
const WIDTH: usize = 80;

/// Text being written.
#[derive(Default)]
pub struct Screen {
    text: String,
    indent: usize,
}

/// One cell of a table.
pub struct Cell {
    style: Style,
    text: String,
    on_right: bool,
}

impl Cell {
    pub fn left(style: Style, text: &str) -> Self {
        let (text, on_right) = (escape::line(text), false);
        Self {
            style,
            text,
            on_right,
        }
    }

    pub fn right(style: Style, text: &str) -> Self {
        Self {
            on_right: true,
            ..Self::left(style, text)
        }
    }
}

impl Screen {
    pub fn finish(self) -> String {
        self.text
    }

    pub fn indented(&mut self, write: impl FnOnce(&mut Self)) {
        self.indent += 2;
        write(self);
        self.indent -= 2;
    }

    /// An empty line, unless there is one already.
    pub fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    pub fn heading(&mut self, text: &str) {
        self.gap();
        self.paragraph(STRONG, text);
    }

    /// One line, never wrapped, of pieces with a style each.
    pub fn line(&mut self, pieces: &[(Style, &str)]) {
        self.pad(self.indent);
        for &(style, text) in pieces {
            self.paint(style, &escape::block(text).replace('\n', "\\n"));
        }
        self.end_line();
    }

    /// Wraps at spaces, and keeps the line breaks that `text` has. An indented line is code,
    /// and stays whole.
    pub fn paragraph(&mut self, style: Style, text: &str) {
        let room = WIDTH - self.indent;
        for given in escape::block(text).lines() {
            let mut line = String::new();
            let wraps = !given.starts_with(' ');
            for word in given.split_inclusive(|c| wraps && c == ' ') {
                if !line.is_empty() && line.width() + word.trim_end().width() > room {
                    self.line(&[(style, line.trim_end())]);
                    line.clear();
                }
                line.push_str(word);
            }
            self.line(&[(style, &line)]);
        }
    }

    /// Behind a bar, so that a student's lines cannot pass for ours.
    pub fn quotation(&mut self, text: &str, style_of: impl Fn(&str) -> Style) {
        for line in text.split('\n') {
            self.line(&[(FAINT, "|"), (PLAIN, " "), (style_of(line), line)]);
        }
    }

    /// Rows of equal length, in aligned columns. A column with nothing in it takes no room.
    pub fn table(&mut self, rows: &[Vec<Cell>]) {
        let width = |column: usize| rows.iter().map(|row| row[column].text.width()).max();
        let columns = rows.first().map_or(0, Vec::len);
        let widths: Vec<_> = (0..columns).filter_map(width).collect();
        for row in rows {
            self.pad(self.indent);
            for (cell, width) in row.iter().zip(&widths).filter(|(_, width)| **width > 0) {
                let spare = width - cell.text.width();
                let before = if cell.on_right { spare } else { 0 };
                self.pad(before);
                self.paint(cell.style, &cell.text);
                self.pad(spare - before + 2);
            }
            self.end_line();
        }
    }

    fn pad(&mut self, spaces: usize) {
        self.text.extend(std::iter::repeat_n(' ', spaces));
    }

    fn paint(&mut self, style: Style, harmless: &str) {
        if !harmless.is_empty() {
            // Writing to a string cannot fail.
            let _ = write!(self.text, "{style}{harmless}{style:#}");
        }
    }

    fn end_line(&mut self) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text.push('\n');
    }
}

/// Green for a full score, red for none, and yellow between them.
pub fn for_marks(points: Points, max_points: Points) -> Style {
    if points >= max_points {
        GOOD
    } else if points > Points::ZERO {
        NOTABLE
    } else {
        BAD
    }
}
