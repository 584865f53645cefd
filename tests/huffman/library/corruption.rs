//! Each kind of damaged file, in a few bytes, and the error that names it.

use std::io;

use huffman::{Decompressor, Error, Format};
use proptest::prelude::*;

use super::invariants;
use super::samples::{code, compressed, decompressed, hex, seeded, text};

#[test]
fn each_damage_has_its_own_error() {
    let (abc, with_mark) = (Some("97 0 98 10 99 11"), Some("97 0 256 1"));
    let deep = "00".repeat(33);
    let deep_duke = format!("face8201 {deep}");
    let cases = [
        (Format::P3, abc, "", "CutHeader"),
        (Format::P3, abc, "03", "CutData"),
        (Format::P3, abc, "08 00", "BadPadding(8)"),
        (Format::P3Msb, abc, "80 00", "BadPadding(128)"),
        (Format::P3, abc, "07 80", "DirtyPadding"),
        (Format::P3, abc, "07 01", "EndsInsideCode"),
        (Format::P3, Some("97 0"), "07 01", "UnusedPath"),
        (Format::P3, Some("97  "), "00", "EmptyPath"),
        (Format::P3, with_mark, "07 01", "StrayEndMark"),
        (Format::P3, None, "00", "CodeNeeded"),
        (Format::P3Eof, abc, "00", "NoPath(256)"),
        (Format::P3Eof, with_mark, "00", "CutData"),
        (Format::P3Eof, with_mark, "03", "DirtyPadding"),
        (Format::P3Eof, with_mark, "01 00", "TrailingData"),
        (Format::P3Eof, with_mark, "80 00", "TrailingData"),
        (Format::Algs4, abc, "80 00 00 00 00 00", "CodeNotUsed"),
        (Format::Algs4, None, "b0 80 00", "CutHeader"),
        (Format::Algs4, None, "40 2c 20 00 00 0f ff", "CutData"),
        (Format::Algs4, None, &deep, "TreeTooDeep"),
        (Format::Algs4, None, "40 20 00", "BadStoredSymbol(0)"),
        (
            Format::Algs4,
            None,
            "b0 bf ff ff ff 80",
            "OverLimit(16777216)",
        ),
        (Format::Duke, None, "fa ce", "CutHeader"),
        (Format::Duke, None, "00000007", "WrongMagic(7)"),
        (Format::Duke, None, "face8200 face8201", "UtAustin"),
        (Format::Duke, None, "face8200 face8202", "UtAustin"),
        (Format::Duke, None, &deep_duke, "TreeTooDeep"),
        (Format::Duke, None, "face8201 c040", "BadStoredSymbol(257)"),
        (Format::Duke, None, "face8201 9840", "NoPath(256)"),
        (Format::DukeCounts, None, "face8200 00000000", "CutHeader"),
    ];
    for (format, lines, file, expected) in cases {
        let error = decompressed(format, &hex(file), lines.map(code).as_ref()).unwrap_err();
        assert_eq!(format!("{error:?}"), expected, "{format} {file}");
    }
}

#[test]
fn duke_counts_must_add_up_to_the_text() {
    let mut file = compressed(Format::DukeCounts, b"aa").0;
    file[4 + 4 * 97 + 3] = 3;
    assert!(matches!(
        decompressed(Format::DukeCounts, &file, None),
        Err(Error::WrongLength)
    ));
}

#[test]
fn every_cut_is_noticed_where_the_format_marks_its_end() {
    for format in [
        Format::P3Eof,
        Format::Algs4,
        Format::Duke,
        Format::DukeCounts,
    ] {
        let (file, code) = compressed(format, b"go go gophers");
        for length in 0..file.len() {
            let result = decompressed(format, &file[..length], code.as_ref());
            assert!(
                matches!(result, Err(Error::CutHeader | Error::CutData)),
                "{format} {length}"
            );
        }
    }
}

#[test]
fn the_limit_is_exact_in_every_format() {
    for &format in Format::ALL {
        let (file, code) = compressed(format, b"go go gophers");
        let decompressor = Decompressor::new(format).code(code.as_ref());
        assert_eq!(
            decompressor.limit(13).run(&file[..], io::sink()).unwrap(),
            13
        );
        assert!(matches!(
            decompressor.limit(12).run(&file[..], io::sink()),
            Err(Error::OverLimit(12))
        ));
    }
}

#[test]
fn six_bytes_that_ask_for_2_gib_write_nothing() {
    // Any write to this output would fail with another error.
    let result = Decompressor::new(Format::Algs4).run(&hex("b0 bf ff ff ff 80")[..], &mut [][..]);
    assert!(matches!(
        result,
        Err(Error::OverLimit(Decompressor::DEFAULT_LIMIT))
    ));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_flipped_bit_is_survived(seed: u64, symbols in 1..30_usize, at: prop::sample::Index, bit in 0..8) {
        for format in [Format::Algs4, Format::Duke, Format::DukeCounts] {
            let mut file = compressed(format, &text(seed, 200, symbols, 2)).0;
            *at.get_mut(&mut file) ^= 1_u8 << bit;
            invariants::self_contained(format, &file);
        }
    }
}
