//! What a student runs in their handout.

mod client;
mod handouts;
mod java;
mod rust;
mod same_as_grader;
mod verdicts;

pub use handouts::Handout;
pub use same_as_grader::{compare_java, compare_rust};
