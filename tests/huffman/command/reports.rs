//! What `explain`, `check`, `completions` and `--help` print.

use serde_json::{Value, json};

use super::folder::Folder;

const MANUAL: &str = include_str!("../../../docs/staff/huffman.md");

#[test]
fn the_manuals_sessions_are_real() {
    let folder = Folder::new();
    let sessions: Vec<_> = MANUAL.split("```console\n$ ").skip(1).collect();
    assert!(!sessions.is_empty());
    for session in sessions {
        for exchange in session.split_once("```").unwrap().0.split("\n$ ") {
            let (line, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let printed = folder.run(&format!("exec 2>&1; {line}")).stdout;
            assert_eq!(
                String::from_utf8(printed).unwrap().trim_end(),
                expected.trim_end(),
                "{line}"
            );
        }
    }
}

#[test]
fn json_has_the_figures() {
    let figures = |source: &str| -> Value {
        serde_json::from_str(&Folder::new().ok(&format!("huffman explain {source} --json")))
            .unwrap()
    };
    let fano = figures("--weights A=15,B=7,C=6,D=6,E=5 --two-queues");
    let bits = [
        "huffman_bits",
        "shannon_fano_bits",
        "fixed_bits",
        "ascii_bits",
    ]
    .map(|key| &fano[key]);
    assert_eq!(bits, [87, 89, 117, 312]);
    assert_eq!(
        fano["formats"][3],
        json!({"format": "algs4", "header_bits": 81, "file_bytes": 21, "code_file_bytes": 0, "pays": true})
    );
    assert_eq!(fano["formats"][5]["pays"], false);

    let halves = figures("--weights A=0.5,B=0.25,C=0.25");
    assert_eq!(
        ["huffman_bits", "average_length", "entropy"].map(|key| &halves[key]),
        [1.5; 3]
    );
    assert_eq!(figures("a.txt"), figures("- < a.txt"));
    assert_eq!(
        figures("a.txt --steps")["steps"][2],
        "Step 1: merge c:1 and space:2"
    );
}

#[test]
fn a_picture_can_be_printed() {
    assert_eq!(
        Folder::new().ok("huffman explain a.txt --svg -"),
        include_str!("../../../specs/tree.svg")
    );
}

#[test]
fn check_passes_only_a_sound_code() {
    for (lines, text, status, expected) in [
        (
            "97 0 98 1",
            "ab",
            0,
            "optimal      yes: the text takes 2 bits",
        ),
        ("97 0", "aa", 0, "complete     does not apply"),
        ("", "", 0, "complete     does not apply"),
        (
            "97 0 98 10",
            "ab",
            1,
            "complete     no: no path begins with 11",
        ),
        ("98 1 97 0", "ab", 1, "in preorder  no: a belongs before"),
        ("97 0 98 0", "ab", 1, "a and b both have the path 0"),
        (
            "97 0 98 01 99 11",
            "ab",
            1,
            "no string of up to 64 bits has two readings",
        ),
        (
            "97 0 98 10 99 11",
            "abccc",
            1,
            "takes 9 bits, but an optimal code needs only 7",
        ),
        ("97 0 98 1", "abc", 1, "no path for symbol 99 (c)"),
        (
            "97 0 98 1",
            "ab\n",
            1,
            "CSE 123 does not count a final newline",
        ),
    ] {
        let folder = Folder::new();
        folder.write("c", lines.replace(' ', "\n"));
        folder.write("t", text);
        let output = folder.run("huffman check c --for t");
        let report = String::from_utf8(output.stdout).unwrap();
        assert!(
            output.status.code() == Some(status) && report.contains(expected),
            "{report}"
        );
    }
}

#[test]
fn help_has_examples_and_completions_know_the_formats() {
    let folder = Folder::new();
    for command in [
        "",
        "code",
        "compress",
        "decompress",
        "explain",
        "check",
        "completions",
    ] {
        assert!(
            folder
                .ok(&format!("huffman {command} --help"))
                .contains("Example"),
            "{command}"
        );
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            folder
                .ok(&format!("huffman completions {shell}"))
                .contains("duke-counts")
        );
    }
}
