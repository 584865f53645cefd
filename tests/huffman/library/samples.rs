//! Makes codes, texts and files for the tests.

use std::io::Cursor;

use huffman::{Decompressor, Error, Format, HuffmanCode};
use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn hex(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}

/// Loads a code from the lines of its file, written with spaces between them.
pub fn code(lines: &str) -> HuffmanCode {
    HuffmanCode::load(&mut lines.replace(' ', "\n").as_bytes()).unwrap()
}

pub fn saved(code: &HuffmanCode) -> String {
    let mut file = Vec::new();
    code.save(&mut file).unwrap();
    String::from_utf8(file).unwrap()
}

/// The deepest code there is: byte n is n ones and a zero, and PSEUDO_EOF is 256 ones.
pub fn deepest_code() -> HuffmanCode {
    let bytes: String = (0..256)
        .map(|byte| format!("{byte} {}0 ", "1".repeat(byte)))
        .collect();
    code(&format!("{bytes}256 {}", "1".repeat(256)))
}

/// A text of bytes below `symbols`, which leans more to the low ones as `skew` grows from 1.
pub fn text(seed: u64, length: usize, symbols: usize, skew: i32) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..length)
        .map(|_| (rng.f64().powi(skew) * symbols as f64) as u8)
        .collect()
}

/// The compressed file, and the code if the format keeps it apart.
pub fn compressed(format: Format, text: &[u8]) -> (Vec<u8>, Option<HuffmanCode>) {
    let mut file = Vec::new();
    let code = huffman::compress(format, None, Cursor::new(text), &mut file).unwrap();
    (file, format.has_code_file().then_some(code))
}

pub fn decompressed(
    format: Format,
    file: &[u8],
    code: Option<&HuffmanCode>,
) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    let length = Decompressor::new(format)
        .code(code)
        .limit(1 << 24)
        .run(file, &mut text)?;
    assert_eq!(length, text.len() as u64);
    Ok(text)
}
