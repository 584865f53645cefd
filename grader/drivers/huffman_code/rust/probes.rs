// One call of each method as the handout declares it. They are never run. When an operation of
// glue.rs does not compile, those that fail here tell the grader which method is the cause.
#![allow(dead_code, unused_mut, reason = "they are only type-checked")]

use super::HuffmanCode;
use ::huffman_support::BitInputStream;
use ::std::io::{BufRead, Result, Write};

#[cfg(not(without = "calling from_counts"))]
fn from_counts(counts: &[u64; 256]) -> HuffmanCode {
    HuffmanCode::from_counts(counts)
}

#[cfg(not(without = "calling save"))]
fn save(mut code: HuffmanCode, out: &mut impl Write) -> Result<()> {
    code.save(out)
}

#[cfg(not(without = "calling load"))]
fn load(file: &mut impl BufRead) -> Result<HuffmanCode> {
    let code = HuffmanCode::load(file)?;
    Ok(code)
}

#[cfg(not(without = "calling translate"))]
fn translate(mut code: HuffmanCode, bits: &mut BitInputStream, out: &mut impl Write) -> Result<()> {
    code.translate(bits, out)
}

// These two do not fit a method that takes `self` by value.

#[cfg(not(without = "repeating save"))]
fn save_and_keep(code: &mut HuffmanCode, out: &mut impl Write) -> Result<()> {
    code.save(out)
}

#[cfg(not(without = "repeating translate"))]
fn translate_and_keep(
    code: &mut HuffmanCode,
    bits: &mut BitInputStream,
    out: &mut impl Write,
) -> Result<()> {
    code.translate(bits, out)
}
