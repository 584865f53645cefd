//! Renders results for each of their readers. Nothing here touches a file.
//!
//! Whatever a student may read is rendered from a [`view::StudentView`], which is the one place
//! where secrets are taken out.

pub mod brief;
mod csv;
mod html;
pub mod junit;
pub mod terminal;
#[cfg(test)]
pub mod tests;
pub mod view;

use std::io::{self, Write};

pub use self::csv::grades_csv;
pub use html::Pages;

use crate::model::{Changes, Results, Submission};
use view::{ClassView, StaffView, StudentView};

/// A row for each student, who needs a person, and a tally. In colour, for staff.
pub fn class_table(results: &Results) -> String {
    terminal::class_table(&ClassView::new(results))
}

/// Whose score moved and why, who is new and who is gone. In colour, for staff.
pub fn changes(changes: &Changes) -> String {
    terminal::changes(changes)
}

/// What this student may read, in colour.
pub fn feedback(results: &Results, submission: &Submission) -> String {
    terminal::feedback(&StudentView::new(results, submission))
}

/// What [`feedback`] says, with no colour.
pub fn plain_feedback(results: &Results, submission: &Submission) -> String {
    terminal::plain(&feedback(results, submission))
}

/// Everything about one student, hidden cases included, in colour.
pub fn staff_view(results: &Results, submission: &Submission) -> String {
    let class = ClassView::new(results);
    terminal::staff_view(&StaffView::new(&class, submission))
}

/// Streams results.json.
pub fn write_json(results: &Results, out: &mut impl Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, results)?;
    out.write_all(b"\n")
}
