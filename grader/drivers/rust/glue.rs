// The only calls made on a student's code. It is compiled with `HuffmanCode` in scope.
// The arguments are generic, so a signature that asks for one concrete type is refused.

use ::huffman_support::BitInputStream;
use ::std::io::{BufRead, Result, Write};

#[unsafe(no_mangle)]
pub fn grader_build(counts: &[u64; 256], mut out: &mut dyn Write, made: fn()) -> Result<()> {
    fn call(counts: &[u64; 256], out: &mut impl Write, made: fn()) -> Result<()> {
        then(HuffmanCode::from_counts(counts), made).save(out)
    }
    call(counts, &mut out, made)
}

#[unsafe(no_mangle)]
pub fn grader_load(mut code: &[u8], mut out: &mut dyn Write, made: fn()) -> Result<()> {
    fn call(code: &mut impl BufRead, out: &mut impl Write, made: fn()) -> Result<()> {
        then(HuffmanCode::load(code)?, made).save(out)
    }
    call(&mut code, &mut out, made)
}

#[unsafe(no_mangle)]
pub fn grader_translate(
    mut code: &[u8],
    short: Vec<u8>,
    mut out: &mut dyn Write,
    made: fn(),
) -> Result<()> {
    type Bits = BitInputStream;
    fn call(
        code: &mut impl BufRead,
        bits: &mut Bits,
        out: &mut impl Write,
        made: fn(),
    ) -> Result<()> {
        then(HuffmanCode::load(code)?, made).translate(bits, out)
    }
    call(&mut code, &mut Bits::new(short)?, &mut out, made)
}

fn then<T>(code: T, made: fn()) -> T {
    made();
    code
}
