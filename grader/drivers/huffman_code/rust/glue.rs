// The only calls made on a student's code. `HuffmanCode` comes from the module above this one.
//
// Each part can be switched off by its name. The grader does that to the parts that do not
// compile, so that a missing method costs only the operations that call it.
// The arguments are generic, so a signature that asks for one concrete type is refused.
#![allow(unused_mut, reason = "a method may take `&mut self`")]

// Only so that the compiler takes generic functions from it.
extern crate grader_common as _;

use super::HuffmanCode;
use ::huffman_support::BitInputStream;
use ::std::io::{BufRead, Result, Write};

#[cfg(not(without = "build"))]
#[unsafe(no_mangle)]
pub fn grader_build(counts: &[u64; 256], mut out: &mut dyn Write, made: fn()) -> Result<()> {
    fn call(counts: &[u64; 256], out: &mut impl Write, made: fn()) -> Result<()> {
        let mut code = HuffmanCode::from_counts(counts);
        made();
        code.save(out)
    }
    call(counts, &mut out, made)
}

#[cfg(not(without = "load"))]
#[unsafe(no_mangle)]
pub fn grader_load(mut file: &[u8], mut out: &mut dyn Write, made: fn()) -> Result<()> {
    fn call(file: &mut impl BufRead, out: &mut impl Write, made: fn()) -> Result<()> {
        let mut code = HuffmanCode::load(file)?;
        made();
        code.save(out)
    }
    call(&mut file, &mut out, made)
}

#[cfg(not(without = "translate"))]
#[unsafe(no_mangle)]
pub fn grader_translate(
    mut file: &[u8],
    short: Vec<u8>,
    mut out: &mut dyn Write,
    made: fn(),
) -> Result<()> {
    fn call(
        file: &mut impl BufRead,
        bits: &mut BitInputStream,
        out: &mut impl Write,
        made: fn(),
    ) -> Result<()> {
        let mut code = HuffmanCode::load(file)?;
        made();
        code.translate(bits, out)
    }
    call(&mut file, &mut BitInputStream::new(short)?, &mut out, made)
}

/// `between` takes what the last call wrote, and returns the `.short` file.
#[cfg(not(without = "reuse"))]
#[unsafe(no_mangle)]
pub fn grader_reuse(
    counts: &[u64; 256],
    mut out: &mut dyn Write,
    made: fn(),
    between: &mut dyn FnMut() -> Vec<u8>,
) -> Result<()> {
    fn call(
        counts: &[u64; 256],
        out: &mut impl Write,
        made: fn(),
        between: &mut dyn FnMut() -> Vec<u8>,
    ) -> Result<()> {
        let mut code = HuffmanCode::from_counts(counts);
        made();
        code.save(&mut *out)?;
        code.translate(&mut BitInputStream::new(between())?, &mut *out)?;
        code.translate(&mut BitInputStream::new(between())?, &mut *out)?;
        between();
        code.save(out)
    }
    call(counts, &mut out, made, between)
}
