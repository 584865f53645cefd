//! A short diff of lines that are ready to show.

use std::time::{Duration, Instant};

use similar::{Algorithm, ChangeTag, capture_diff_slices_deadline, group_diff_ops};

const CONTEXT_LINES: usize = 2;
/// Of each kind in a row, so that a long removal leaves room for what replaced it.
const MOST_IN_A_ROW: usize = 6;
const MOST_LINES: usize = 16;
const TIME_LIMIT: Duration = Duration::from_secs(2);

const GAP: &str = "  …";

/// Lines that begin with `-` for `expected`, `+` for `actual`, or a space.
pub fn of(expected: &[String], actual: &[String]) -> String {
    let deadline = Some(Instant::now() + TIME_LIMIT);
    let ops = capture_diff_slices_deadline(Algorithm::Myers, expected, actual, deadline);
    let mut lines = Vec::new();
    for group in group_diff_ops(ops, CONTEXT_LINES) {
        if !lines.is_empty() {
            lines.push(GAP.into());
        }
        let changes = group
            .iter()
            .flat_map(|op| op.iter_changes(expected, actual));
        for run in changes
            .collect::<Vec<_>>()
            .chunk_by(|a, b| a.tag() == b.tag())
        {
            let sign = match run[0].tag() {
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
                ChangeTag::Equal => ' ',
            };
            let shown = run.iter().take(MOST_IN_A_ROW);
            lines.extend(shown.map(|change| format!("{sign} {}", change.value_ref())));
            if run.len() > MOST_IN_A_ROW {
                lines.push(format!("{sign} … {} more", run.len() - MOST_IN_A_ROW));
            }
        }
    }
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES.., [GAP.into()]);
    }
    lines.join("\n")
}
