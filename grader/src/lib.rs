//! Grades Huffman-coding submissions.
//!
//! The command line and the files it reads and writes are the supported interface, so this
//! library offers only [`run`]. docs/architecture.md describes the modules.

mod assignment;
mod bundle;
mod cli;
mod embedded;
mod encoding;
mod file_names;
mod files;
mod gradebook;
mod grading;
mod handout;
mod intake;
mod judge;
mod language;
mod late;
mod outcome;
mod output;
mod report;
mod results;
mod sandbox;
mod shard;
mod terms;
mod visible;

pub use cli::run;
