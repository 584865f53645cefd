//! Grades Huffman-coding submissions.

mod assignment;
mod embedded;
mod encoding;
mod files;
mod intake;
mod results;
mod terms;
mod visible;
