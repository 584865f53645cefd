//! Reads text in any encoding, and makes it safe and plain to show.

pub mod diff;
pub mod encoding;
pub mod escape;
pub mod verbose;
pub mod words;
