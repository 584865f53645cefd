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

pub use self::csv::grades_csv;
pub use html::Pages;
pub use terminal::changes;

use crate::model::{Results, Submission};
use view::{ClassView, StaffView, StudentView};

/// A row for each student, who needs a person, and a tally. In colour, for staff.
pub fn class_table(results: &Results) -> String {
    terminal::class_table(&ClassView::new(results))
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
