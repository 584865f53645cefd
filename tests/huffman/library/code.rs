//! Building codes, and the plain encoder and decoder.

use huffman::{BitInputStream, BitOutputStream, Error, HuffmanCode, count, symbol_label};
use proptest::collection::vec;
use proptest::prelude::*;

use super::samples::{code, saved, seeded};

fn translated(code: &HuffmanCode, bits: &str) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    code.translate(&mut BitInputStream::from_bits(bits), &mut text)?;
    Ok(text)
}

fn round_trip(code: &HuffmanCode, text: &[u8]) -> Vec<u8> {
    let (mut bits, mut back) = (BitOutputStream::new(), Vec::new());
    code.encode(text, &mut bits).unwrap();
    let loaded = HuffmanCode::load(&mut saved(code).as_bytes()).unwrap();
    loaded
        .translate(&mut BitInputStream::new(bits.finish()).unwrap(), &mut back)
        .unwrap();
    back
}

fn counts_of(weights: &[u64]) -> [u64; 256] {
    std::array::from_fn(|byte| weights.get(byte).copied().unwrap_or(0))
}

/// The least cost by trying every way to split every subset in two. No greedy step is involved.
fn least_cost(weights: &[u64]) -> u64 {
    let mut best = vec![0; 1 << weights.len()];
    for set in 1..best.len() {
        let members = (0..weights.len()).filter(|member| set >> member & 1 == 1);
        let weight: u64 = members.map(|member| weights[member]).sum();
        let splits = (1..set).filter(|part| part & set == *part);
        best[set] = splits
            .map(|part| weight + best[part] + best[set - part])
            .min()
            .unwrap_or(0);
    }
    best[best.len() - 1]
}

#[test]
fn ties_fall_as_in_the_course() {
    let code = HuffmanCode::from_counts(&count(b"ab ab cab"));
    assert_eq!(saved(&code), "97\n0\n98\n10\n99\n110\n32\n111\n");
}

#[test]
fn an_empty_text_has_an_empty_code() {
    let code = HuffmanCode::from_counts(&[0; 256]);
    assert_eq!((saved(&code).as_str(), code.cost(&[0; 256])), ("", Some(0)));
    assert_eq!(round_trip(&code, b""), b"");
    assert!(matches!(translated(&code, "0"), Err(Error::UnusedPath)));
}

#[test]
fn a_lone_byte_gets_one_bit() {
    let code = HuffmanCode::from_counts(&count(b"aaa"));
    assert_eq!(saved(&code), "97\n0\n");
    assert_eq!(round_trip(&code, b"aaa"), b"aaa");
    assert!(!code.is_complete());
    assert!(matches!(translated(&code, "01"), Err(Error::UnusedPath)));
}

#[test]
fn an_empty_path_loads_and_saves_but_holds_no_text() {
    let code = code("97  ");
    assert_eq!(saved(&code), "97\n\n");
    assert!(matches!(
        code.encode(b"a", &mut BitOutputStream::new()),
        Err(Error::EmptyPath)
    ));
    assert!(matches!(translated(&code, "0"), Err(Error::EmptyPath)));
}

#[test]
fn fibonacci_counts_give_paths_over_64_bits() {
    let pairs = std::iter::successors(Some((1, 1)), |&(a, b): &(u64, u64)| Some((b, a + b)));
    let code = HuffmanCode::from_counts(&counts_of(
        &pairs.take(90).map(|pair| pair.0).collect::<Vec<_>>(),
    ));
    assert_eq!(code.paths().iter().map(|leaf| leaf.1.len()).max(), Some(89));
    let text: Vec<u8> = (0..90).collect();
    assert_eq!(round_trip(&code, &text), text);
}

#[test]
fn the_largest_counts_do_not_overflow() {
    let counts = [u64::MAX; 256];
    assert_eq!(
        HuffmanCode::from_counts(&counts).cost(&counts),
        Some(u128::from(u64::MAX) * 256 * 8)
    );
}

#[test]
fn bits_that_end_inside_a_code_are_an_error() {
    assert!(matches!(
        translated(&code("97 0 98 10 99 11"), "0101"),
        Err(Error::EndsInsideCode)
    ));
}

#[test]
fn translation_stops_at_the_end_mark() {
    assert_eq!(translated(&code("97 0 256 1"), "0010").unwrap(), b"aa");
}

#[test]
fn a_byte_without_a_path_cannot_be_encoded() {
    let code = code("97 0 98 1");
    assert!(matches!(
        code.encode(b"abc", &mut BitOutputStream::new()),
        Err(Error::NoPath(99))
    ));
    assert_eq!(code.cost(&count(b"abc")), None);
}

#[test]
fn two_queues_need_sorted_distinct_bytes() {
    assert_eq!(HuffmanCode::from_sorted(&[(1, 5), (2, 4)]), None);
    assert_eq!(HuffmanCode::from_sorted(&[(1, 4), (1, 5)]), None);
}

#[test]
fn labels_are_printable_and_distinct() {
    let labels: std::collections::HashSet<_> = (0..=256).map(symbol_label).collect();
    assert_eq!(labels.len(), 257);
    assert!(
        labels
            .iter()
            .flat_map(|label| label.bytes())
            .all(|byte| byte.is_ascii_graphic())
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_bytes_round_trip(text in vec(any::<u8>(), 0..400)) {
        prop_assert_eq!(round_trip(&HuffmanCode::from_counts(&count(&text)), &text), text);
    }

    #[test]
    fn counts_are_right(text in vec(0..5_u8, 0..100), byte in 0..5_u8) {
        let expected = text.iter().filter(|&&other| other == byte).count();
        prop_assert_eq!(count(&text)[usize::from(byte)], expected as u64);
    }

    #[test]
    fn no_tree_is_cheaper(weights in vec(prop_oneof![1..4_u64, 1..1000_u64], 2..9)) {
        let counts = counts_of(&weights);
        let code = HuffmanCode::from_counts(&counts);
        prop_assert!(code.is_complete());
        prop_assert_eq!(code.cost(&counts), Some(least_cost(&weights).into()));
    }

    #[test]
    fn two_queues_cost_the_same_as_the_heap(weights in vec(prop_oneof![0..4_u64, any::<u64>()], 0..=256)) {
        let counts = counts_of(&weights);
        let mut sorted: Vec<_> = (0..=255).zip(weights).collect();
        sorted.sort_by_key(|&(_, count)| count);
        let linear = HuffmanCode::from_sorted(&sorted).unwrap();
        prop_assert_eq!(linear.cost(&counts), HuffmanCode::from_counts(&counts).cost(&counts));
    }
}
