//! GitHub Actions: the workflow, and what it shows a student.

pub mod bundle;
pub mod report;
