//! The only calls that the grader, the tests and the client make on your code.

use std::io::{BufRead, Result, Write};

use huffman_code::HuffmanCode;
use huffman_support::BitInputStream;

pub fn build(counts: &[u64; 256], out: &mut impl Write) -> Result<()> {
    HuffmanCode::from_counts(counts).save(out)
}

pub fn load(code: &mut impl BufRead, out: &mut impl Write) -> Result<()> {
    HuffmanCode::load(code)?.save(out)
}

pub fn translate(
    code: &mut impl BufRead,
    bits: &mut BitInputStream,
    out: &mut impl Write,
) -> Result<()> {
    HuffmanCode::load(code)?.translate(bits, out)
}
