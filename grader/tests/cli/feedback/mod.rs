//! What students are told about their mistakes.

mod java;
mod rust;
mod secrets;
pub mod tables;
