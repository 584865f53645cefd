//! Huffman coding in the file formats of six university courses.

mod code;
mod code_file;
mod counts;
mod error;
mod merge;
mod symbol;
mod tree;

pub use code::HuffmanCode;
pub use code_file::{LoadError, LoadFault};
pub use counts::count;
pub use error::Error;
pub use huffman_support::{BitInputStream, BitOutputStream, PriorityQueue};
pub use symbol::{PSEUDO_EOF, symbol_label};
