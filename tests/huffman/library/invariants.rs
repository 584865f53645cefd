//! What must hold for any input at all. The fuzz targets share this file with the tests.

use std::io::Cursor;

use huffman::{
    BitInputStream, BitOutputStream, CodeCheck, Decompressor, Error, Format, HuffmanCode,
    PSEUDO_EOF,
};

/// Loading and checking agree, a loaded code survives saving, and an ambiguity is real.
pub fn code_file(file: &[u8]) {
    let loaded = HuffmanCode::load(&mut &*file).ok();
    let check = CodeCheck::read(&mut &*file).ok();
    assert_eq!(loaded, check.as_ref().and_then(|check| check.code.clone()));
    if let Some(ambiguity) = check.and_then(|check| check.ambiguity) {
        assert!(loaded.is_none() && ambiguity.readings[0] != ambiguity.readings[1]);
    }
    if let Some(code) = loaded {
        let mut saved = Vec::new();
        code.save(&mut saved).unwrap();
        assert_eq!(HuffmanCode::load(&mut &*saved).unwrap(), code);
    }
}

/// A file that holds its own code is refused or decoded, within the limit either way.
pub fn self_contained(format: Format, file: &[u8]) {
    const LIMIT: u64 = 1 << 16;
    let mut text = Vec::new();
    let result = Decompressor::new(format).limit(LIMIT).run(file, &mut text);
    assert!(text.len() as u64 <= LIMIT);
    assert!(result.is_err() || result.is_ok_and(|length| length == text.len() as u64));
}

/// In both bit orders, the fast decoder writes what the tree walk writes and fails where it
/// fails. The fast encoder then gives the plain encoder's file for that text.
pub fn fast_equals_plain(code: &HuffmanCode, short: &[u8]) {
    let Ok(mut bits) = BitInputStream::new(short) else {
        return;
    };
    let mut expected = Vec::new();
    let plain = code.translate(&mut bits, &mut expected);
    let has_end_mark = code.paths().iter().any(|leaf| leaf.0 == PSEUDO_EOF);
    let padding_is_dirty = u16::from(short[short.len() - 1]) >> (8 - short[0]) != 0;

    for format in [Format::P3, Format::P3Msb] {
        let mut text = Vec::new();
        let fast = Decompressor::new(format)
            .code(code)
            .run(&in_order(format, short)[..], &mut text);
        assert!(text == expected, "{format} decodes another text");
        match (&plain, &fast) {
            (Ok(()), Ok(_)) => assert!(!padding_is_dirty),
            (Ok(()), Err(Error::DirtyPadding)) => assert!(padding_is_dirty),
            (Ok(()), Err(Error::StrayEndMark)) => assert!(has_end_mark),
            (Ok(()), Err(Error::EmptyPath)) => return assert_eq!(code.paths()[0].1, ""),
            (Err(Error::EmptyPath), Err(Error::EmptyPath)) => return,
            _ => assert_eq!(format!("{plain:?}"), format!("{fast:?}")),
        }

        let (mut bits, mut file) = (BitOutputStream::new(), Vec::new());
        code.encode(&text, &mut bits).unwrap();
        huffman::compress(format, Some(code), Cursor::new(&text), &mut file).unwrap();
        assert!(
            file == in_order(format, &bits.finish()),
            "{format} encodes other bits"
        );
    }
}

/// A `p3` file as `format` would have it.
fn in_order(format: Format, short: &[u8]) -> Vec<u8> {
    let mut file = short.to_vec();
    if format == Format::P3Msb {
        file[1..]
            .iter_mut()
            .for_each(|byte| *byte = byte.reverse_bits());
    }
    file
}
