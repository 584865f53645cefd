//! Finds the one answer among the files of one upload.

pub mod choice;
pub mod contents;
pub mod layout;
pub mod text_file;
