//! Grades Huffman-coding submissions.

mod assignment;
mod embedded;
mod encoding;
mod file_names;
mod files;
mod gradebook;
mod handout;
mod intake;
mod language;
mod late;
mod output;
mod report;
mod results;
mod sandbox;
mod terms;
mod visible;
