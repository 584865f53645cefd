//! Turns what the code did, lateness and staff's marks into a score. There is no I/O here.

mod cases;
mod late;
mod marks;
mod other_files;
mod sections;
#[cfg(test)]
mod tests;

pub use cases::PointsTable;
pub use marks::{answer_to_grade, remove_marks, rescore, with_other_answer};
