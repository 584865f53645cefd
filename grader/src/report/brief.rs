//! Short forms of the feedback, for other programs to show.

use super::terminal;
use super::view::{ShownCase, StudentView};
use crate::text::escape;

/// One line on a failed case, for a list in which the cases stand apart from the feedback.
pub fn one_line(view: &StudentView, case: &ShownCase) -> String {
    let title = view.problem_of(case).map_or("", |problem| &problem.title);
    let why = match case.follows_from() {
        Some(cause) => format!("follows from the failure of `{cause}`"),
        None => escape::line(title),
    };
    format!("{}: {why}", case.verdict.name())
}

/// `coloured` text of ours with no colour, cut to about `most_bytes`.
pub fn bounded(coloured: &str, most_bytes: usize) -> String {
    let mut text = terminal::plain(coloured);
    if text.len() > most_bytes {
        text.truncate(text.floor_char_boundary(most_bytes));
        text.push_str("\n(cut short)\n");
    }
    text
}
