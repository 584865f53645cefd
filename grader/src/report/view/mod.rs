//! Decides what each reader is told, apart from how it looks.
//!
//! A view's text may still hold any character. Each renderer makes it harmless for its medium.

mod causes;
mod class;
mod concerns;
mod example;
mod grid;
mod problem;
mod redacted;
mod staff;
mod student;

pub use class::{ClassView, StudentRow};
pub use example::Example;
pub use problem::Problem;
pub use redacted::ShownCase;
pub use staff::StaffView;
pub use student::StudentView;
