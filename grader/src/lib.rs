//! Grades Huffman-coding submissions.
//!
//! The command line and the files it reads and writes are the supported interface, so this
//! library offers only [`run`]. docs/maintainers/architecture.md describes the modules.

mod assignment;
mod cli;
mod files;
mod gradebook;
mod intake;
mod kinds;
mod languages;
mod model;
mod platforms;
mod record;
mod report;
mod review;
mod run;
mod sandbox;
mod scoring;
mod text;
mod update;

pub use cli::run;
