//! The tuned codec against the plain tree walk.

use std::io::{self, BufReader, Cursor, Read};

use huffman::{BitOutputStream, Decompressor, Format, HuffmanCode, count};
use proptest::prelude::*;

use super::invariants::fast_equals_plain;
use super::samples::{code, compressed, decompressed, deepest_code, seeded, text};

fn plainly_encoded(code: &HuffmanCode, text: &[u8]) -> Vec<u8> {
    let mut bits = BitOutputStream::new();
    code.encode(text, &mut bits).unwrap();
    bits.finish()
}

fn agrees_on(code: &HuffmanCode, text: &[u8]) {
    fast_equals_plain(code, &plainly_encoded(code, text));
}

#[test]
fn tiny_texts() {
    for length in 0..40 {
        let text = text(1, length, 7, 2);
        agrees_on(&HuffmanCode::from_counts(&count(&text)), &text);
    }
}

#[test]
fn paths_of_up_to_256_bits() {
    for skew in [1, 8] {
        agrees_on(&deepest_code(), &text(2, 3000, 256, skew));
    }
}

#[test]
fn equal_length_paths() {
    for symbols in [2, 8, 32, 128, 256] {
        let alphabet: Vec<u8> = (0..=255).take(symbols).collect();
        agrees_on(
            &HuffmanCode::from_counts(&count(&alphabet)),
            &text(3, 20_000, symbols, 1),
        );
    }
}

#[test]
fn data_that_never_falls_into_step() {
    // After the 0, a run of 111s reads without a fault from any bit.
    let code = code("97 0 98 100 99 101 100 110 101 111");
    for lead in 0..3 {
        agrees_on(
            &code,
            &[vec![b'a'; lead], vec![b'e'; 30_001], b"abc".to_vec()].concat(),
        );
    }
}

#[test]
fn one_bit_paths_fill_every_lane() {
    agrees_on(&code("0 0 1 1"), &text(4, 500_000, 2, 1));
}

#[test]
fn a_fault_is_found_in_whichever_lane_it_falls() {
    let code = code("0 00 1 01 2 100 256 101 3 110");
    let short = plainly_encoded(&code, &text(5, 20_000, 4, 1));
    for at in (1..short.len()).step_by(401) {
        for fault in [0xFF, 0b1011_0110] {
            let mut short = short.clone();
            short[at] = fault;
            fast_equals_plain(&code, &short);
        }
    }
}

#[test]
fn files_that_end_near_the_edge_of_the_read_window() {
    // Long paths keep this quick. The window holds 240,000 bytes.
    let code = deepest_code();
    for last in [0, 7, 8, 15, 238, 239, 240, 247, 248, 255] {
        let text = [vec![255; 7499], vec![last]].concat();
        for format in [Format::P3, Format::P3Eof] {
            let mut file = Vec::new();
            huffman::compress(format, Some(&code), Cursor::new(&text), &mut file).unwrap();
            assert!(
                decompressed(format, &file, Some(&code)).unwrap() == text,
                "{format} {last}"
            );
        }
    }
}

#[test]
fn every_format_streams_through_several_windows() {
    let text = text(6, 700_000, 256, 3);
    for &format in Format::ALL {
        let (file, code) = compressed(format, &text);
        assert!(
            decompressed(format, &file, code.as_ref()).unwrap() == text,
            "{format}"
        );
    }
}

/// Gives one byte a call, and is interrupted between them.
struct Trickle<'a>(&'a [u8], bool);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.0.by_ref().take(1).read(buffer)
    }
}

#[test]
fn short_and_interrupted_reads_change_nothing() {
    let text = text(7, 5000, 40, 2);
    assert_eq!(
        huffman::count_reader(BufReader::new(Trickle(&text, false))).unwrap(),
        count(&text)
    );
    let (file, mut back) = (compressed(Format::Duke, &text).0, Vec::new());
    Decompressor::new(Format::Duke)
        .run(Trickle(&file, false), &mut back)
        .unwrap();
    assert_eq!(back, text);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_text(seed: u64, length in 0..30_000_usize, symbols in 1..=256_usize, skew in 1..40) {
        let text = text(seed, length, symbols, skew);
        agrees_on(&HuffmanCode::from_counts(&count(&text)), &text);
    }

    #[test]
    fn any_noise(seed: u64, length in 1..6000_usize, symbols in 0..=256_usize, padding in 0..8_u8, has_end_mark: bool) {
        let format = if has_end_mark { Format::P3Eof } else { Format::P3 };
        let code = format.code_for(&count(&text(seed, 4000, symbols, 5)));
        fast_equals_plain(&code, &[vec![padding], text(seed, length, 256, 1)].concat());
    }
}
