//! The bytes of each file format.

use std::io::{self, BufRead, Cursor, Read, Seek, SeekFrom};

use huffman::{Decompressor, Error, FileSize, Format, count};
use proptest::collection::vec;
use proptest::prelude::*;

use super::samples::{code, compressed, decompressed, hex, saved, seeded, text};

#[test]
fn known_files() {
    let cases = [
        (Format::P3, "aba ab cabbb", "02 bb 6b 06"),
        (Format::P3Msb, "aba ab cabbb", "02 dd d6 60"),
        (Format::P3Eof, "aab", "34"),
        (
            Format::Algs4,
            "ABRACADABRA!",
            "504a22434354a8400000018f968f94",
        ),
        (Format::Duke, "a", "face8201 4c3802"),
        (Format::P3, "", "00"),
        (Format::P3Eof, "", "00"),
        (Format::Algs4, "", "80 00 00 00 00 00"),
        (Format::Duke, "", "face8201 c000"),
        (Format::P3, "aaa", "05 00"),
        (Format::Algs4, "aaa", "b0 80 00 00 01 80"),
    ];
    for (format, text, expected) in cases {
        let (file, code) = compressed(format, text.as_bytes());
        assert_eq!(file, hex(expected), "{format} {text:?}");
        assert_eq!(
            decompressed(format, &file, code.as_ref()).unwrap(),
            text.as_bytes()
        );
    }
}

#[test]
fn duke_counts_are_big_endian_words() {
    let mut expected = [hex("face8200"), vec![0; 1024], hex("c0")].concat();
    expected[4 + 4 * 97 + 3] = 2;
    assert_eq!(compressed(Format::DukeCounts, b"aa").0, expected);
}

#[test]
fn the_end_mark_is_queued_last_with_weight_one() {
    assert_eq!(
        saved(&Format::P3Eof.code_for(&count(b"aab"))),
        "97\n0\n98\n10\n256\n11\n"
    );
}

#[test]
fn older_algs4_files_have_a_dummy_leaf() {
    assert_eq!(
        decompressed(Format::Algs4, &hex("40 2c 20 00 00 00 7c"), None).unwrap(),
        b"aaa"
    );
}

#[test]
fn either_duke_format_reads_every_duke_file() {
    for length in [0, 30, 5000] {
        let text = text(1, length, 90, 2);
        let tree = compressed(Format::Duke, &text).0;
        let old_magic = [&hex("face8200"), &tree[4..]].concat();
        for file in [tree, old_magic, compressed(Format::DukeCounts, &text).0] {
            assert!(Format::from_magic(&file).is_some());
            for format in [Format::Duke, Format::DukeCounts] {
                assert_eq!(decompressed(format, &file, None).unwrap(), text);
            }
        }
    }
}

#[test]
fn the_size_tells_counts_from_a_tree_that_they_spell() {
    // As a tree, this count is a lone PSEUDO_EOF. As a count, it takes one bit a byte.
    let header = [hex("face8200 c0000000"), vec![0; 1020]].concat();
    let size = 1028 + 0xC000_0000 / 8 + 1;
    let read = |size| {
        Decompressor::new(Format::Duke)
            .file_size(size)
            .run(&header[..], io::sink())
    };
    assert!(matches!(read(size), Err(Error::OverLimit(_))));
    assert!(matches!(read(size + 1), Err(Error::TrailingData)));
}

#[test]
fn a_given_code_must_suit_the_text_and_the_format() {
    let compress = |format, lines| {
        huffman::compress(format, Some(&code(lines)), Cursor::new("ab"), io::sink()).unwrap_err()
    };
    assert!(matches!(
        compress(Format::P3, "97 0 99 1"),
        Error::NoPath(98)
    ));
    assert!(matches!(
        compress(Format::P3Eof, "97 0 98 1"),
        Error::NoPath(256)
    ));
    assert!(matches!(compress(Format::P3, "97  "), Error::EmptyPath));
    assert!(matches!(
        compress(Format::Duke, "97 0 98 1"),
        Error::CodeNotUsed
    ));
}

#[test]
fn counts_past_a_java_int_fit_only_some_formats() {
    let fitting = |count| {
        let mut counts = [0; 256];
        counts[0] = count;
        Format::ALL
            .iter()
            .filter(|&&format| FileSize::of(format, &counts).is_some())
            .count()
    };
    assert_eq!((fitting((1 << 31) - 1), fitting(1 << 31)), (6, 4));
}

/// Reads as one text, and as another once it is rewound.
struct Changing(&'static [u8], &'static [u8]);

impl Read for Changing {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Seek for Changing {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        if let SeekFrom::Start(_) = to {
            self.0 = self.1;
        }
        Ok(0)
    }
}

#[test]
fn an_input_that_changes_between_passes_is_refused() {
    for later in ["aabca", "aab", "aabz", "bbbc"] {
        let input = io::BufReader::new(Changing(b"aabc", later.as_bytes()));
        let result = huffman::compress(Format::P3, None, input, io::sink());
        assert!(matches!(result, Err(Error::InputChanged)), "{later}");
    }
}

#[test]
fn compressing_starts_where_the_input_stands() {
    let (mut input, mut file) = (Cursor::new("skip|aaa"), Vec::new());
    input.skip_until(b'|').unwrap();
    huffman::compress(Format::P3, None, input, &mut file).unwrap();
    assert_eq!(file, hex("05 00"));
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn every_format_round_trips_at_the_foretold_size(text in prop_oneof![vec(any::<u8>(), 0..600), vec(0..2_u8, 0..20)]) {
        for &format in Format::ALL {
            let (file, code) = compressed(format, &text);
            prop_assert_eq!(&decompressed(format, &file, code.as_ref()).unwrap(), &text);
            let size = FileSize::of(format, &count(&text)).unwrap();
            prop_assert_eq!(size.file_bytes, file.len() as u128);
            prop_assert_eq!(size.code_file_bytes, code.map_or(0, |code| saved(&code).len()) as u128);
        }
    }
}
