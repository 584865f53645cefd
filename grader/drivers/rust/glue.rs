// The only calls made on a student's code. It is compiled with `HuffmanCode` in scope.

use ::huffman_support::BitInputStream;
use ::std::io::{BufRead, Result, Write};

fn build(counts: &[u64; 256], out: &mut impl Write) -> Result<()> {
    HuffmanCode::from_counts(counts).save(out)
}

fn load(code: &mut impl BufRead, out: &mut impl Write) -> Result<()> {
    HuffmanCode::load(code)?.save(out)
}

fn translate(code: &mut impl BufRead, bits: &mut BitInputStream, out: &mut impl Write) -> Result<()> {
    HuffmanCode::load(code)?.translate(bits, out)
}
