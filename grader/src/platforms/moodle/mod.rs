//! Moodle: its download and its grading worksheet.

pub mod download;
pub mod gradebook;
