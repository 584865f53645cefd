//! Writes files safely, and holds the files that travel inside the binary.

pub mod embedded;
pub mod file_names;
mod write;

pub use write::*;
