//! Renders views as text, with colours of our own and nobody else's.

mod changes;
mod class;
mod marking;
mod problem;
mod screen;
mod student;

pub use changes::changes;
pub use class::class_table;
pub use marking::marking;
pub use problem::problem;
pub use student::{feedback, staff_view};

/// `text` without its colours.
pub fn plain(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}
