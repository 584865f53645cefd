//! Gradescope: its export, and running as its autograder.

pub mod bundle;
pub mod download;
pub mod job;
pub mod report;
