//! What the grader knows about each language.

pub mod java;
pub mod rust;
mod tokens;
