//! Huffman coding. Fill in the four `todo!()` gaps; README.md explains each one.
//!
//! Add any fields, types, helper functions and modules you like, but keep the name
//! `HuffmanCode` and the four signatures.

// Delete this line when you are done, and the compiler will point out anything unused.
#![allow(unused)]

use std::io::{self, BufRead, Write};

use huffman_support::{BitInputStream, PriorityQueue};

/// A prefix code for bytes.
pub struct HuffmanCode {
    // Your fields go here.
}

impl HuffmanCode {
    /// Part A. Builds an optimal code for the bytes whose count is above zero.
    ///
    /// `counts[b]` says how often byte `b` occurs. At least two counts are above zero.
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        todo!("from_counts: see \"Building the tree\" in README.md")
    }

    /// Part A. Writes the code as a `.code` file: for each leaf, left to right, one line
    /// with its byte in decimal and one line with its path.
    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        todo!("save: see \"Saving a code\" in README.md")
    }

    /// Part B. Reads a code from a valid `.code` file.
    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        todo!("load: see \"Loading a code\" in README.md")
    }

    /// Part B. Reads every bit of `input` and writes the bytes they stand for.
    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        todo!("translate: see \"Translating bits\" in README.md")
    }
}
