//! Feeds arbitrary bytes to the `.code` parser, each header and the decoder.

#![no_main]

#[path = "../tests/huffman/library/invariants.rs"]
mod invariants;

use huffman::{Format, HuffmanCode};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The first byte chooses what the rest is.
    let Some((choice, file)) = data.split_first() else {
        return;
    };
    let after_magic = |last| [&[0xFA, 0xCE, 0x82, last], file].concat();
    match choice % 5 {
        0 => invariants::code_file(file),
        1 => invariants::self_contained(Format::Algs4, file),
        2 => invariants::self_contained(Format::Duke, &after_magic(1)),
        3 => invariants::self_contained(Format::DukeCounts, &after_magic(0)),
        _ => code_then_bits(file),
    }
});

/// A `.code` file, a `|`, then a `.short` file.
fn code_then_bits(data: &[u8]) {
    let mut parts = data.splitn(2, |&byte| byte == b'|');
    if let (Some(mut code), Some(short)) = (parts.next(), parts.next())
        && let Ok(code) = HuffmanCode::load(&mut code)
    {
        invariants::fast_equals_plain(&code, short);
    }
}
