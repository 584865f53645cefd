//! Moodle: its download, its grading worksheet, and the feedback that it takes back.

pub mod download;
pub mod feedback;
pub mod gradebook;
mod matching;
