//! Rust answers.

mod limits;
