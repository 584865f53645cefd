//! Loading `.code` files, however they were saved and whatever is wrong with them.

use std::io::{self, BufReader};

use huffman::{HuffmanCode, LoadError, LoadFault};
use proptest::prelude::*;

use super::invariants;
use super::samples::{code, saved, seeded};

const CLEAN: &str = "98\n0\n99\n10\n97\n11\n";

#[test]
fn an_editors_habits_change_nothing() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let variants: [Vec<u8>; _] = [
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace('\n', " \t\n ").into(),
        CLEAN.trim_end().into(),
        format!("{CLEAN}\n \r\n\n").into(),
        "97\n11\n98\n0\n99\n10\n".into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        marked.into(),
    ];
    for file in variants {
        assert_eq!(
            saved(&HuffmanCode::load(&mut &file[..]).unwrap()),
            CLEAN,
            "{file:?}"
        );
    }
}

#[test]
fn each_fault_is_named_with_its_line() {
    let clash = |shorter, longer| LoadFault::NotPrefixFree { shorter, longer };
    let too_long = format!("97\n{}\n", "0".repeat(257));
    let cases = [
        ("97\n0\n98\n", 3, LoadFault::MissingPath(98)),
        ("97\n", 1, LoadFault::MissingPath(97)),
        ("97\n\n98\n1\n", 1, LoadFault::MissingPath(97)),
        (
            "97\n0\n97\n1\n",
            3,
            LoadFault::RepeatedSymbol {
                symbol: 97,
                first_line: 1,
            },
        ),
        ("97\n0\n98\n01\n", 4, clash(97, 98)),
        ("97\n01\n99\n1\n98\n0\n", 6, clash(98, 97)),
        ("97\n0\n98\n0\n", 4, clash(97, 98)),
        ("97\n0\n98\n12\n", 4, LoadFault::BadDigit("12".into())),
        ("a\n0\n", 1, LoadFault::BadSymbol("a".into())),
        ("257\n0\n", 1, LoadFault::BadSymbol("257".into())),
        ("-61\n0\n", 1, LoadFault::BadSymbol("-61".into())),
        ("97\n0\n\n98\n1\n", 3, LoadFault::BadSymbol(String::new())),
        ("\x1b[2J\n0\n", 1, LoadFault::BadSymbol("\\u{1b}[2J".into())),
        (&too_long, 2, LoadFault::PathTooLong),
    ];
    for (file, expected_line, expected_fault) in cases {
        let Err(LoadError::Invalid { line, fault }) = HuffmanCode::load(&mut file.as_bytes())
        else {
            panic!("{file:?} was not found invalid");
        };
        assert_eq!((line, fault), (expected_line, expected_fault), "{file:?}");
    }
}

#[test]
fn a_message_gives_the_line_and_the_cause() {
    let error = HuffmanCode::load(&mut "32\n0\n98\n01\n".as_bytes()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 4: the path of 32 (space) is a prefix of the path of 98 (b)"
    );
}

#[test]
fn a_huge_file_is_refused() {
    let mut huge = BufReader::new(io::Read::take(io::repeat(b'1'), 4 << 20));
    assert!(matches!(
        HuffmanCode::load(&mut huge),
        Err(LoadError::TooLarge)
    ));
}

#[test]
fn an_incomplete_code_loads() {
    assert!(!code("97 0 98 10").is_complete());
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_listing_is_loaded_or_refused(file in "([0-9]{1,2}\r?\n[01]{0,4} ?\n){0,6}[0-2\n\u{0}\u{feff}]{0,2}") {
        invariants::code_file(file.as_bytes());
    }
}
