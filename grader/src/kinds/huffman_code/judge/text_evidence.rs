//! Shows where a translation first goes wrong.

use huffman_judge::{Run, byte_label, byte_name};

use crate::model::Evidence;
use crate::text::{diff, escape};

const LINES_BEFORE: usize = 2;
const LINES_SHOWN: usize = 6;
/// How many bytes of a line are shown, and how many of them precede the difference.
const LINE_BYTES: usize = 56;
const BYTES_BEFORE: usize = 24;

/// Symbols on each side of the first wrong one.
const NEIGHBOURS: usize = 3;
const MOST_PATH_CHARS: usize = 14;

pub fn add(evidence: &mut Evidence, run: &Run) {
    let (expected, actual) = (run.input.text(), &run.outcome.output[..]);
    let at = expected
        .iter()
        .zip(actual)
        .take_while(|(a, b)| a == b)
        .count();
    let before = &expected[..at];
    let line = before.iter().filter(|&&byte| byte == b'\n').count();
    let column = before
        .iter()
        .rev()
        .take_while(|&&byte| byte != b'\n')
        .count();

    let [expected_lines, actual_lines] = [expected, actual].map(|text| window(text, line, column));
    evidence.diff = Some(diff::of(&expected_lines, &actual_lines));
    evidence.explanation = Some(bits_around(run, at));
}

/// The lines around `line`, which is itself cut so that `column` shows.
fn window(text: &[u8], line: usize, column: usize) -> Vec<String> {
    let lines = text.split_inclusive(|&byte| byte == b'\n').enumerate();
    let shown = lines
        .skip(line.saturating_sub(LINES_BEFORE))
        .take(LINES_SHOWN);
    let cut = |(number, bytes): (usize, &[u8])| {
        let is_far = number == line && column >= LINE_BYTES - 8;
        let start = if is_far { column - BYTES_BEFORE } else { 0 };
        let end = bytes.len().min(start + LINE_BYTES);
        let mark = |is_cut| if is_cut { "…" } else { "" };
        let shown = escape::bytes(&bytes[start..end]);
        // A space at the very end would not show.
        let shown = shown
            .strip_suffix(' ')
            .map_or(shown.clone(), |rest| format!("{rest}\\x20"));
        format!("{}{shown}{}", mark(start > 0), mark(end < bytes.len()))
    };
    shown.map(cut).collect()
}

/// A table of the paths near byte `at`, and the walk that the path at `at` describes.
fn bits_around(run: &Run, at: usize) -> String {
    let (expected, actual) = (run.input.text(), &run.outcome.output);
    let end = (at + NEIGHBOURS + 1).min(expected.len().max(at + 1));
    let mut rows = ["bits    ", "expected", "yours   "].map(String::from);
    for index in at.saturating_sub(NEIGHBOURS)..end {
        let path = expected
            .get(index)
            .map(|&byte| escape::shorten(run.input.path(byte), MOST_PATH_CHARS));
        let cells = [
            path,
            expected.get(index).map(|&b| byte_label(b)),
            actual.get(index).map(|&b| byte_label(b)),
        ];
        let cells = cells.map(|cell| {
            let cell = cell.unwrap_or("(none)".into());
            if index == at {
                format!("[{cell}]")
            } else {
                cell
            }
        });
        let width = cells
            .iter()
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0);
        for (row, cell) in rows.iter_mut().zip(cells) {
            *row += &format!("  {cell:<width$}");
        }
    }
    let walk = match expected.get(at) {
        None => "The bits have run out there, so nothing more should be written.".into(),
        Some(&byte) => {
            let path = run.input.path(byte);
            let turns = path
                .chars()
                .map(|bit| if bit == '0' { "left" } else { "right" });
            let mut turns: Vec<_> = turns.take(9).collect();
            if let Some(ninth) = turns.get_mut(8) {
                *ninth = "…";
            }
            let path = escape::shorten(path, MOST_PATH_CHARS);
            format!(
                "From the root, {path} goes {} to the leaf {}.",
                turns.join(", "),
                byte_name(byte)
            )
        }
    };
    let table = rows.map(|row| row.trim_end().to_owned()).join("\n");
    format!("{table}\n{walk}")
}
