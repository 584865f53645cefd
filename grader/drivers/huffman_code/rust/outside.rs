//! Calls a student's crate from another crate, where only what is public can be reached.

use huffman_code::HuffmanCode;

pub mod glue;
mod probes;
