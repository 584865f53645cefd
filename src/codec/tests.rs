//! Checks that the portable loops and those chosen for this processor give the same results.
//!
//! The public API always uses the chosen loops, so only a unit test can run both.

use super::{BitOrder, BitReader, BitWriter, Cpu, Ending, decode};
use crate::{BitOutputStream, Format, HuffmanCode, PSEUDO_EOF, count};

const ORDER: BitOrder = BitOrder::LowestFirst;

/// Texts with their codes. Each text is long enough to be decoded in several lanes.
fn samples() -> Vec<(Vec<u8>, HuffmanCode)> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut samples = Vec::new();
    for (last_byte, skew) in [(1, 1), (63, 1), (255, 1), (40, 3), (255, 12)] {
        let byte = |_| (rng.f64().powi(skew) * f64::from(last_byte + 1)) as u8;
        let text: Vec<_> = (0..30_001).map(byte).collect();
        let code = Format::P3Eof.code_for(&count(&text));
        samples.push((text, code));
    }
    // Counts that double give paths of every length up to 60 bits.
    let counts = std::array::from_fn(|byte| if byte < 60 { 1 << byte } else { 0 });
    let text = (0..3001).map(|_| rng.u8(..60)).collect();
    samples.push((text, Format::P3Eof.code_for(&counts)));
    samples
}

fn encoded(cpu: Cpu, code: &HuffmanCode, text: &[u8], last: Option<u16>) -> Vec<u8> {
    let mut file = Vec::new();
    let mut writer = BitWriter::new(&mut file, ORDER, &code.root, cpu);
    writer.text(text).unwrap();
    writer.finish(last).unwrap();
    file
}

/// The bytes that were written, and the error if there was one.
fn decoded(cpu: Cpu, code: &HuffmanCode, file: &[u8]) -> (Vec<u8>, Option<String>) {
    let (mut reader, mut text) = (BitReader::new(file, ORDER).unwrap(), Vec::new());
    let result = decode(
        &code.root,
        Ending::EndMark,
        &mut reader,
        &mut text,
        u64::MAX,
        cpu,
    );
    (text, result.err().map(|error| error.to_string()))
}

#[test]
fn both_encoders_write_the_same_bits_as_the_plain_one() {
    for (text, code) in samples() {
        let mut plain = BitOutputStream::new();
        code.encode(&text, &mut plain).unwrap();
        // Its first byte counts the padding.
        let plain = &plain.finish()[1..];
        for cpu in [Cpu::PORTABLE, Cpu::detect()] {
            assert!(encoded(cpu, &code, &text, None) == plain, "{cpu:?}");
        }
    }
}

#[test]
fn both_decoders_give_the_text_back() {
    for (text, code) in samples() {
        let file = encoded(Cpu::PORTABLE, &code, &text, Some(PSEUDO_EOF));
        for cpu in [Cpu::PORTABLE, Cpu::detect()] {
            assert!(
                decoded(cpu, &code, &file) == (text.clone(), None),
                "{cpu:?}"
            );
        }
    }
}

#[test]
fn both_decoders_agree_on_damaged_files() {
    for (text, code) in samples() {
        let file = encoded(Cpu::PORTABLE, &code, &text, Some(PSEUDO_EOF));
        for at in (0..file.len()).step_by(file.len() / 5) {
            let mut flipped = file.clone();
            flipped[at] ^= 0xFF;
            for damaged in [&flipped, &file[..at]] {
                let portable = decoded(Cpu::PORTABLE, &code, damaged);
                assert!(
                    portable == decoded(Cpu::detect(), &code, damaged),
                    "byte {at}"
                );
            }
        }
    }
}
