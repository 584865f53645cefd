//! The only calls that the tests and the client make on your code. The grader makes the same.

#![allow(unused, reason = "a call that is switched off uses no arguments")]

use std::io::{BufRead, Result, Write};

pub use huffman_code::HuffmanCode; // src/lib.rs must declare `pub struct HuffmanCode`
use huffman_support::BitInputStream;

/// Makes the call, unless build.rs found that it does not compile.
macro_rules! call {
    ($name:tt, $call:expr) => {{
        #[cfg(not(cannot_call = $name))]
        return $call;
        unreachable!("{} was switched off by build.rs", $name)
    }};
}

pub fn from_counts(counts: &[u64; 256]) -> HuffmanCode {
    call!("from_counts", HuffmanCode::from_counts(counts))
}

pub fn save(mut code: HuffmanCode, out: &mut impl Write) -> Result<()> {
    call!("save", code.save(out))
}

#[allow(clippy::needless_question_mark, reason = "it converts your error")]
pub fn load(input: &mut impl BufRead) -> Result<HuffmanCode> {
    call!("load", Ok(HuffmanCode::load(input)?))
}

pub fn translate(
    mut code: HuffmanCode,
    bits: &mut BitInputStream,
    out: &mut impl Write,
) -> Result<()> {
    call!("translate", code.translate(bits, out))
}

// `reuse` needs the code again afterwards, so these two do not fit a method that takes `self`.

pub fn save_and_keep(code: &mut HuffmanCode, out: &mut impl Write) -> Result<()> {
    call!("save_and_keep", code.save(out))
}

pub fn translate_and_keep(
    code: &mut HuffmanCode,
    bits: &mut BitInputStream,
    out: &mut impl Write,
) -> Result<()> {
    call!("translate_and_keep", code.translate(bits, out))
}
