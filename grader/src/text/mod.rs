//! Reads text in any encoding, and makes it safe and plain to show.

pub mod encoding;
pub mod escape;
pub mod words;
