//! Rust answers.

mod explanations;
mod limits;
mod projects;
mod rules;
