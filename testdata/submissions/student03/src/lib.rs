//! Huffman coding over an arena, to stay out of the borrow checker's way.

mod arena;
mod code;

pub use code::HuffmanCode;
