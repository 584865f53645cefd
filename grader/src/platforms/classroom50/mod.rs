//! Classroom 50: the result that its runner reads.

pub mod report;
