//! The names that files get when the user gives none.

use std::path::{Path, PathBuf};

use huffman::Format;

/// Whether `path` stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path == "-"
}

/// Whether an input is a pipe, a device or an open descriptor, so that no file can be put next to it.
pub fn is_stream(input: &Path) -> bool {
    let is_descriptor = input == "/dev/stdin" || input.starts_with("/dev/fd");
    is_standard_stream(input) || is_descriptor || !input.is_file()
}

pub fn compressed(input: &Path, format: Format) -> PathBuf {
    match format {
        _ if is_stream(input) => "-".into(),
        Format::Algs4 => input.with_added_extension("algs4"),
        Format::Duke | Format::DukeCounts => input.with_added_extension("hf"),
        _ => input.with_extension("short"),
    }
}

/// Removes an extension that `compress` added. Otherwise uses the course's `.new`, which leaves
/// the original there to compare with.
pub fn decompressed(input: &Path) -> PathBuf {
    match input.extension() {
        _ if is_stream(input) => "-".into(),
        Some(extension) if extension == "algs4" || extension == "hf" => input.with_extension(""),
        _ => input.with_extension("new"),
    }
}

pub fn code_beside(compressed: &Path) -> PathBuf {
    compressed.with_extension("code")
}

/// The format that a compressed file's extension indicates.
pub fn format_of(compressed: &Path) -> Option<Format> {
    (compressed.extension()? == "algs4").then_some(Format::Algs4)
}
