//! What students are told about their mistakes.

mod diagnoses;
mod java;
mod limits;
mod reuse;
mod rust;
mod secrets;
pub mod tables;
