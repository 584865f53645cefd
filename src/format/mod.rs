//! The courses' file formats, as `specs/formats.md` describes them.

mod compress;
mod decompress;
mod duke;
mod kind;
mod stored_tree;

pub use compress::{FileSize, compress};
pub use decompress::Decompressor;
pub use kind::Format;
