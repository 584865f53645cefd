//! Finds the one answer among the files of one upload.

pub mod choice;
pub mod contents;
pub mod layout;
mod other_files;
pub mod text_file;
mod walk;
