//! Decides what each reader is told, apart from how it looks.
//!
//! A view's text may still hold any character. Each renderer makes it harmless for its medium.

mod class;
mod concerns;
mod example;
mod grid;
mod marking;
mod problem;
mod redacted;
mod staff;
pub mod standing;
mod statistics;
mod student;

pub use class::{ClassView, StudentRow};
pub use concerns::{Authors, Concern, concerns, tags, with_name};
pub use example::{Example, Place};
pub use marking::{Marking, Note, decisions};
pub use problem::Problem;
pub use redacted::ShownCase;
pub use staff::StaffView;
pub use statistics::Scores;
pub use student::StudentView;
