//! Findings about `.code` files.

use std::collections::HashMap;

use huffman::{CodeCheck, Error, Format, Optimality, count};
use proptest::collection::vec;
use proptest::prelude::*;

use super::samples::{code, seeded};

/// Checks a listing whose symbols are A, B, C and so on.
fn check<S: AsRef<str>>(paths: &[S]) -> CodeCheck {
    let entries = (b'A'..)
        .zip(paths)
        .map(|(symbol, path)| format!("{symbol}\n{}\n", path.as_ref()));
    CodeCheck::read(&mut entries.collect::<String>().as_bytes()).unwrap()
}

/// The length of the shortest string with two readings, by spelling out every text.
fn shortest_by_brute_force(paths: &[String], most: usize) -> Option<usize> {
    let mut readings = HashMap::<String, u32>::new();
    let mut pending = vec![String::new()];
    while let Some(bits) = pending.pop() {
        let seen = readings.entry(bits.clone()).or_default();
        *seen += 1;
        if *seen == 1 {
            pending.extend(
                paths
                    .iter()
                    .map(|path| bits.clone() + path)
                    .filter(|bits| bits.len() <= most),
            );
        }
    }
    readings
        .iter()
        .filter(|(_, seen)| **seen > 1)
        .map(|(bits, _)| bits.len())
        .min()
}

#[test]
fn morse_without_gaps_is_ambiguous() {
    let morse = ".- -... -.-. -.. . ..-. --. .... .. .--- -.- .-.. -- -. --- .--. --.- .-. ... - ..- ...- .-- -..- -.-- --..";
    let check = check(
        &morse
            .replace('.', "0")
            .replace('-', "1")
            .split(' ')
            .collect::<Vec<_>>(),
    );
    assert_eq!(
        check.clash,
        Some([(b'D'.into(), "100".into()), (b'B'.into(), "1000".into())])
    );
    let ambiguity = check.ambiguity.unwrap();
    assert_eq!(ambiguity.bits, "00");
    assert_eq!(
        ambiguity.readings,
        [vec![u16::from(b'I')], vec![u16::from(b'E'); 2]]
    );
}

#[test]
fn a_code_can_clash_and_still_have_one_reading() {
    let check = check(&["0", "01", "11"]);
    assert!(check.clash.is_some() && check.code.is_none() && check.ambiguity.is_none());
}

#[test]
fn preorder_is_left_first() {
    assert_eq!(check(&["0", "10", "11"]).out_of_order, None);
    assert_eq!(check(&["0", "11", "10"]).out_of_order, Some(b'C'.into()));
}

#[test]
fn optimality() {
    let counts = count(b"ab ab cab");
    assert!(
        Optimality::of(&code("99 00 32 01 97 10 98 11"), &counts)
            .unwrap()
            .is_optimal()
    );
    assert!(
        Optimality::of(&Format::P3Eof.code_for(&counts), &counts)
            .unwrap()
            .is_optimal()
    );
    assert!(
        !Optimality::of(&code("99 0 32 10 97 110 98 111"), &counts)
            .unwrap()
            .is_optimal()
    );
    assert!(matches!(
        Optimality::of(&code("97 0 98 1"), &counts),
        Err(Error::NoPath(32))
    ));
    assert!(matches!(
        Optimality::of(&code("97  "), &count(b"a")),
        Err(Error::EmptyPath)
    ));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_ambiguity_is_real_and_shortest(paths in vec("[01]{1,4}", 2..5)) {
        let ambiguity = check(&paths).ambiguity;
        let length = ambiguity.as_ref().map(|ambiguity| ambiguity.bits.len());
        prop_assert_eq!(length.filter(|&length| length <= 10), shortest_by_brute_force(&paths, 10));
        if let Some(ambiguity) = ambiguity {
            prop_assert_ne!(&ambiguity.readings[0], &ambiguity.readings[1]);
            for reading in &ambiguity.readings {
                let spelled: String = reading.iter().map(|symbol| &*paths[usize::from(symbol - 65)]).collect();
                prop_assert_eq!(&spelled, &ambiguity.bits);
            }
        }
    }
}
