//! What a failure shows.

use huffman_judge::Operation::{Build, Load, Translate};

use super::*;
use crate::model::Evidence;

fn shown(operation: Operation, case: Case, outcome: Observed) -> Evidence {
    finding(operation, case, outcome).evidence.unwrap()
}

#[test]
fn a_wrong_code_is_told_which_rule_it_breaks() {
    for (output, summary) in [
        (file(""), "`save` wrote nothing."),
        (
            b"98\n0\nc\n1".into(),
            "Line 3 should be a number from 0 to 255, but is \"c\".",
        ),
        (
            b"98\n0\n99\n1\xff".into(),
            "Line 4 should be a path of 0s and 1s, but is \"1\\xff\".",
        ),
        (
            b"98\n0\n99".into(),
            "Line 4 should be a path of 0s and 1s, but the output ends there.",
        ),
        (file("b=0 b=1"), "Your code lists 98 (b) twice."),
        (
            file("b=0 a=1"),
            "Your code has no leaf for 32 (space), 99 (c), whose count is above 0.",
        ),
        (
            file("z=0"),
            "Your code has no leaf for 32 (space), 97 (a), 98 (b) and 1 more, whose count is above 0.",
        ),
        (
            file("b=0 c=100 _=101 a=110 z=111"),
            "Your code has a leaf for 122 (z), whose count is 0.",
        ),
        (
            file("b= c=100 _=101 a=11"),
            "Your code is not a prefix code: the path of 98 (b) at (an empty path) begins the path of 99 (c) at 100.",
        ),
        (
            file("b=0 _=101 c=100 a=11"),
            "Your leaves are not listed from left to right: 32 (space) at 101 comes before 99 (c) at 100.",
        ),
        (
            file("b=00 c=01 _=10 a=11"),
            "Your code is valid, but needs 24 bits where an optimal one needs 22.",
        ),
    ] {
        assert_eq!(shown(Build, case(EXAMPLE), wrote(output)).summary, summary);
    }
    let tie = findings(&[(Build, case(b"ab"), saved("b=0 a=1"))], true).remove(0);
    assert!(
        tie.evidence
            .unwrap()
            .summary
            .starts_with("Your code is optimal, but")
    );
}

#[test]
fn a_code_is_compared_by_symbol_and_a_malformed_one_by_line() {
    let evidence = shown(Load, case(EXAMPLE), saved("b=0 c=100 _=101"));
    assert_eq!(
        evidence.summary,
        "The code that was loaded is not the one saved: at line 7, 97 (a) at 11 became the end."
    );
    assert_eq!(evidence.input.unwrap(), "code: b=0, c=100, space=101, a=11");
    assert_eq!(
        evidence.diff.unwrap(),
        "  99 (c)       100\n  32 (space)   101\n- 97 (a)       11"
    );
    assert_eq!(
        shown(Load, case(b"ab"), wrote("a\n0\n98\n1")).diff.unwrap(),
        "- 97\n+ a\n  0\n  98"
    );
}

#[test]
fn a_costly_code_shows_a_rare_symbol_above_a_common_one_if_there_is_one() {
    let explained = |leaves| shown(Build, case(EXAMPLE), saved(leaves)).explanation;
    let expected = "\
your code:    30 bits
optimal code: 22 bits
The rarer of these two is nearer the root:
  99 (c)       count 1, depth 1
  98 (b)       count 5, depth 3";
    assert_eq!(explained("c=0 _=100 b=101 a=11").unwrap(), expected);
    assert_eq!(
        explained("b=00 c=01 _=10 a=11").unwrap(),
        "your code:    24 bits\noptimal code: 22 bits"
    );
    assert_eq!(explained("b=0 a=1"), None);

    // The pair is the one whose exchange saves most, not the one furthest apart in either way.
    let mut counts = [0; 256];
    counts[65..70].copy_from_slice(&[10, 1, 6, 7, 7]);
    let explanation = shown(Build, Case::from_counts("", &counts), saved(&spine(5)))
        .explanation
        .unwrap();
    assert!(
        explanation.contains("66 (B)       count 1, depth 2")
            && explanation.ends_with("count 7, depth 4")
    );
}

#[test]
fn only_small_trees_are_drawn() {
    let is_drawn = |golden: &str, actual: &str| {
        shown(Load, given(golden, b""), saved(actual))
            .trees
            .is_some()
    };
    let flat = |count: u8| String::from_iter((0..count).map(|n| format!("#{n}={n:04b} ")));
    assert!(is_drawn("a=0 b=1", &flat(12)) && is_drawn("a=0 b=1", &spine(9)));
    assert!(!is_drawn("a=0 b=1", &flat(13)) && !is_drawn("a=0 b=1", &spine(10)));
    assert!(!is_drawn(&spine(10), "a=0 b=1"));
    assert!(!is_drawn("a=0 b=1", "a=0 a=1") && !is_drawn("a=0 b=1", "a=0 b=01"));
}

#[test]
fn a_long_code_and_its_long_paths_are_cut_short() {
    let (golden, ones) = (spine(80), "1".repeat(24));
    let evidence = shown(
        Load,
        given(&golden, b""),
        saved(&golden.replace("#144=", "#200=")),
    );
    assert!(
        evidence
            .summary
            .ends_with(&format!("became 200 (0xC8) at {ones}…{ones} (79 bits)."))
    );
    assert!(evidence.input.unwrap().ends_with("H=11111110, and 72 more"));
    assert!(
        shown(Load, given(&spine(8), b""), saved(""))
            .input
            .unwrap()
            .ends_with("H=1111111")
    );

    let diff = |actual: String| {
        shown(Load, given(&spine(40), b""), saved(&actual))
            .diff
            .unwrap()
    };
    let lines = |actual| {
        Vec::from_iter(
            diff(actual)
                .lines()
                .map(|line| line.chars().take(6).collect::<String>()),
        )
    };
    assert_eq!(lines("z=0".into())[5..], ["- 70 (", "- … 34", "+ 122 "]);
    assert_eq!(
        diff(spine(40).split(' ').skip(6).collect::<Vec<_>>().join(" "))
            .lines()
            .count(),
        8
    );
    let renamed = |symbols: &[u8]| {
        symbols.iter().fold(spine(40), |all, n| {
            all.replace(&format!("#{n}="), &format!("#{}=", n + 100))
        })
    };
    assert_eq!(lines(renamed(&[65, 80]))[3..6], ["  67 (", "  …", "  78 ("]);
    assert_eq!(lines(renamed(&[65, 80, 104])).last().unwrap(), "+ 204 ");
    assert_eq!(lines(renamed(&[65, 80, 90]))[15..], ["+ 190 ", "  …"]);
}

#[test]
fn a_wrong_translation_shows_the_bits_around_the_first_wrong_symbol() {
    let evidence = shown(Translate, case(EXAMPLE), wrote(b"aba ab \xe9abbb"));
    assert_eq!(
        evidence.summary,
        "The first difference is at byte 8 (line 1, column 8): expected 99 (c), got 233 (0xE9)."
    );
    assert_eq!(
        evidence.input.unwrap(),
        "code: b=0, c=100, space=101, a=11\nbits: 1101110111010110011000"
    );
    assert_eq!(evidence.diff.unwrap(), "- aba ab cabbb\n+ aba ab \\xE9abbb");
    let expected = "\
bits      11  0  101    [100]   11  0  0
expected  a   b  space  [c]     a   b  b
yours     a   b  space  [0xE9]  a   b  b
From the root, 100 goes right, left, left to the leaf 99 (c).";
    assert_eq!(evidence.explanation.unwrap(), expected);

    let evidence = shown(Translate, given("a=0 b=1", b""), wrote(" "));
    assert!(evidence.input.unwrap().ends_with("bits: (none)"));
    assert_eq!(evidence.diff.unwrap(), "+ \\x20");
    let expected =
        "bits      [(none)]\nexpected  [(none)]\nyours     [space]\nThe bits have run out";
    assert!(evidence.explanation.unwrap().starts_with(expected));

    let evidence = shown(Translate, given(&spine(70), b"\x86"), wrote(""));
    assert!(evidence.input.unwrap().ends_with("1… (69 in all)"));
    assert!(
        evidence
            .explanation
            .unwrap()
            .contains(&format!("goes {}… to", "right, ".repeat(8)))
    );
}

#[test]
fn a_long_text_is_cut_around_its_first_difference() {
    let line = |middle: &str| format!("{}{middle}{}\n", "a".repeat(100), "b".repeat(100));
    let text = |middle| format!("1\n2\n3\n{}\n{}5\n", "4".repeat(60), line(middle));
    let evidence = shown(Translate, case(text("X").as_bytes()), wrote(text("Y")));
    assert!(
        evidence
            .summary
            .contains("at byte 168 (line 5, column 101)")
    );
    let cut = |middle| format!("…{}{middle}{}…", "a".repeat(24), "b".repeat(31));
    let expected = format!(
        "  3\\n\n  {}…\n- {}\n+ {}\n  5\\n",
        "4".repeat(56),
        cut("X"),
        cut("Y")
    );
    assert_eq!(evidence.diff.unwrap(), expected);

    let starts_whole = |column| {
        let text = |last| "a".repeat(column) + last;
        shown(Translate, case(text("X").as_bytes()), wrote(text("Y")))
            .diff
            .unwrap()
            .starts_with("- a")
    };
    assert!(starts_whole(47) && !starts_whole(48));
}

#[test]
fn a_crash_names_the_step_and_the_input() {
    let broke = || ended(Ending::Crashed(CrashKind::Other), b"");
    let evidence = shown(Build, case(EXAMPLE), before_construction(broke()));
    assert_eq!(evidence.summary, "Building the code broke");
    assert_eq!(evidence.input.unwrap(), "counts: space=2, a=4, b=5, c=1");
    assert_eq!(
        shown(Translate, case(EXAMPLE), before_construction(broke())).summary,
        "Loading the code broke"
    );
    assert_eq!(shown(Build, case(EXAMPLE), broke()).summary, "`save` broke");
}

#[test]
fn printing_is_cut_short_and_costs_nothing() {
    let printed = |text: &str| {
        let mut outcome = wrote("ab");
        outcome.outcome.printed = text.into();
        let evidence = shown(Translate, case(b"ab"), outcome);
        assert_eq!(evidence.summary, "");
        evidence.printed.unwrap()
    };
    assert_eq!(printed("one\n\x1b[2J\n"), "one\n\\x1b[2J");
    assert_eq!(printed(&"x\n".repeat(50)), "x\n".repeat(10) + "…");
    assert_eq!(printed(&"x".repeat(5000)).chars().count(), 400);
}

#[test]
fn a_limit_shows_where_the_code_was_last_seen() {
    let line = crate::model::Location {
        file: "HuffmanCode.java".into(),
        line: 7,
    };
    let mut outcome = ended(Ending::OutOfMemory, b"");
    outcome.details.location = Some(line.clone());
    assert_eq!(shown(Load, case(b"ab"), outcome).location, Some(line));
}
