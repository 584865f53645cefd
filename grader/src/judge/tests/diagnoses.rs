//! Each recogniser on what it must name, and on near misses that it must leave alone.

use super::*;
use crate::files::embedded;
use crate::model::Operation::{Build, Load, Translate};

const NOTHING: &str = "";

/// The diagnosis of the first run, in the light of all of them.
fn named(runs: &[Run]) -> String {
    findings(runs, false)
        .remove(0)
        .diagnosis
        .unwrap_or_default()
}

#[test]
fn every_hint_points_to_a_heading_of_the_handout() {
    let advice = crate::judge::advice();
    assert!(advice.len() >= 15);
    for (id, advice) in advice {
        let heading = format!("\n## {}\n", advice.section);
        assert!(
            embedded::text("specs/handout.md").contains(&heading),
            "{id}"
        );
    }
}

#[test]
fn translations() {
    let rows: &[(&[u8], &[u8], &str)] = &[
        (b"abab", b"aba", "last-symbol-dropped"),
        (b"abab", b"ab", NOTHING),
        (b"abab", b"abab\r\n", "extra-output-at-end"),
        (b"abab", b"ababdone", NOTHING),
        (b"\xe9a\xe9", "éaé".as_bytes(), "bytes-written-as-text"),
        (
            b"\xc3\x83a\xc3",
            b"\xc3\x83a\xc3\x83\xc2",
            "extra-output-at-end",
        ),
        (b"\xe9a\xe9", b"\xe9a\xc3\xa9", "bytes-written-as-text"),
        (b"\xe9a", "\u{ffe9}a".as_bytes(), "bytes-written-as-text"),
        (b"\xe9a", b"?a", "bytes-written-as-text"),
        (
            b"\xe2\x82a",
            "\u{fffd}a".as_bytes(),
            "bytes-written-as-text",
        ),
        (b"\xe9a", b"\xe9?", NOTHING),
        (b"\xe9a", "éaaaaa".as_bytes(), NOTHING),
        (b"a\xe9", b"97233", "symbols-written-as-numbers"),
        (b"a\xe9", b"[97, -23]\n", "symbols-written-as-numbers"),
        (b"a\xe9", b"97 234", NOTHING),
        (b"abbb", b"baaa", "branches-swapped"),
        (b"abbb", b"baab", NOTHING),
        (b"abbb", b"", NOTHING),
    ];
    for &(text, output, diagnosis) in rows {
        assert_eq!(
            named(&[(Translate, case(text), wrote(output))]),
            diagnosis,
            "{output:?}"
        );
    }
    let on = |text: &[u8], output: &str| {
        named(&[(Translate, given("a=0 b=10 c=11", text), wrote(output))])
    };
    assert_eq!(
        [on(b"", "\0"), on(b"", "\n\n\n\n"), on(b"a", "")],
        ["extra-output-at-end", NOTHING, NOTHING]
    );
}

#[test]
fn crashes() {
    for (kind, text, output, diagnosis) in [
        (
            CrashKind::NotImplemented,
            &b"ab"[..],
            &b""[..],
            "not-implemented",
        ),
        (CrashKind::StackOverflow, b"ab", b"", "stack-overflow"),
        (CrashKind::Exit, b"ab", b"", "exit-called"),
        (CrashKind::ReadPastEnd, b"ab", b"", "read-past-end"),
        (CrashKind::ReadPastEnd, b"ab", b"ab", "read-past-end"),
        (CrashKind::ReadPastEnd, b"ab", b"ba", "branches-swapped"),
        (CrashKind::ReadPastEnd, b"ab", b"zz", NOTHING),
        (CrashKind::NotText, b"a\xe9", b"", "bytes-written-as-text"),
        (CrashKind::NotText, b"ab", b"", NOTHING),
        (CrashKind::Overflow, b"ab", b"", NOTHING),
        (CrashKind::Other, b"ab", b"ba", NOTHING),
        (CrashKind::Other, b"ab", b"a", NOTHING),
    ] {
        assert_eq!(
            named(&[(Translate, case(text), crashed(kind, output))]),
            diagnosis,
            "{kind:?} {output:?}"
        );
    }
    assert_eq!(
        named(&[(Load, case(b"a\xe9"), crashed(CrashKind::NotText, b""))]),
        NOTHING
    );
}

#[test]
fn saved_codes() {
    let unused = |count: u8| String::from_iter((32..32 + count).map(|n| format!("#{n}={n:08b} ")));
    for (operation, leaves, diagnosis) in [
        (Load, "b=1 c=011 _=010 a=00", "branches-swapped"),
        (Load, "a=00 _=010 c=011 b=1", "branches-swapped"),
        (Load, "b=0 c=001 _=101 a=11", "paths-reversed"),
        (Build, "b=0 c=001 a=11 _=101", "paths-reversed"),
        (Load, "_=101 a=11 b=0 c=100", "not-in-preorder"),
        (Build, "b=1 a=01 _=000 c=001", "not-in-preorder"),
        (Load, "_=100 a=11 b=0 c=101", NOTHING),
        (Build, &unused(95), "unused-symbols-included"),
        (Build, &unused(94), NOTHING),
        (Build, &unused(100).replace("#97=", "#200="), NOTHING),
        (Build, "b=0 c=10 a=11", "symbols-missing"),
        (Build, "b=0 c=100 a=11", NOTHING),
        (Build, "b=0 c=10 z=11", NOTHING),
        (Load, "b=0 c=10 a=11", NOTHING),
        (Build, "c=0 _=10 a=110 b=111", "heaviest-merged-first"),
        (Build, "_=0 c=10 a=110 b=111", "code-not-optimal"),
        (Build, "b=00 c=01 _=10 a=11", "code-not-optimal"),
    ] {
        assert_eq!(
            named(&[(operation, case(EXAMPLE), saved(leaves))]),
            diagnosis,
            "{leaves}"
        );
    }
    let characters = || wrote("a\r\n0\r\nb\r\n1\r\n");
    assert_eq!(
        named(&[(Load, case(b"ab"), characters())]),
        "symbols-saved-as-characters"
    );
    assert_eq!(named(&[(Load, case(b"ac"), characters())]), NOTHING);
    assert_eq!(named(&[(Load, case(b"12"), characters())]), NOTHING);
    assert_eq!(named(&[(Translate, case(b"ab"), characters())]), NOTHING);
    let tie = findings(&[(Build, case(b"abc"), saved("a=0 b=10 c=11"))], true).remove(0);
    assert_eq!(tie.diagnosis.unwrap(), "ties-differ");
}

#[test]
fn a_match_by_chance_is_not_a_diagnosis() {
    let garbled = |operation| (operation, case(b"xyz"), wrote("?"));
    let broke = |operation| (operation, case(b"xyz"), crashed(CrashKind::Other, b""));
    for (run, diagnosis) in [
        (
            (Translate, case(b"abab"), wrote("aba")),
            "last-symbol-dropped",
        ),
        ((Translate, case(b"ab"), wrote("ba")), "branches-swapped"),
        (
            (Load, case(EXAMPLE), saved("b=0 c=001 _=101 a=11")),
            "paths-reversed",
        ),
        ((Load, case(b"ab"), saved("b=1 a=0")), "not-in-preorder"),
    ] {
        let operation = run.0;
        let passed = right(operation, case(b"xyz"));
        let others = [
            garbled(operation),
            broke(operation),
            passed,
            garbled(Build),
            garbled(Build),
        ];
        assert_eq!(
            named(&[std::slice::from_ref(&run), &others].concat()),
            diagnosis
        );
        // Only the operation's own cases bear it out, and passes count for nothing.
        let outvoted = [
            run.clone(),
            garbled(operation),
            garbled(operation),
            right(Build, case(b"xy")),
        ];
        assert_eq!(named(&outvoted), NOTHING);
        assert_eq!(
            named(&[run, garbled(operation), garbled(operation)]),
            NOTHING
        );
    }

    let dropped = (Translate, case(b"abab"), wrote("aba"));
    let elsewhere = [Build, Build, Load, Load].map(garbled);
    assert_eq!(
        named(&[std::slice::from_ref(&dropped), &elsewhere].concat()),
        "last-symbol-dropped"
    );
    let (passed, no_bits) = (
        right(Translate, case(b"xy")),
        right(Translate, given("a=0 b=1", b"")),
    );
    assert_eq!(
        named(&[
            dropped.clone(),
            passed.clone(),
            no_bits,
            right(Load, case(b"xy"))
        ]),
        "last-symbol-dropped"
    );
    assert_eq!(named(&[dropped, passed.clone(), passed]), NOTHING);

    let extra = (Translate, case(b"ab"), wrote("abb"));
    let whole = |count| {
        [
            vec![extra.clone(), garbled(Translate)],
            vec![right(Translate, case(b"xy")); count],
        ]
        .concat()
    };
    assert_eq!(
        [named(&whole(4)), named(&whole(3))],
        ["extra-output-at-end", NOTHING]
    );

    let lacks_space = (Build, case(b"ab "), saved("a=0 b=1"));
    assert_eq!(
        named(&[lacks_space.clone(), right(Load, case(b"a "))]),
        "symbols-missing"
    );
    assert_eq!(named(&[lacks_space, right(Build, case(b"a "))]), NOTHING);
}

#[test]
fn the_other_cases_decide_between_two_readings() {
    let spine = (Build, case(EXAMPLE), saved("c=0 _=10 a=110 b=111"));
    let flat = (Build, case(EXAMPLE), saved("b=00 c=01 _=10 a=11"));
    assert_eq!(
        named(&[spine.clone(), right(Build, case(b"ab"))]),
        "heaviest-merged-first"
    );
    assert_eq!(named(&[spine, flat]), "code-not-optimal");

    let backwards = (Build, case(EXAMPLE), saved("b=1 _=011 c=010 a=00"));
    let mirrored = (Load, case(b"ab"), saved("a=1 b=0"));
    assert_eq!(
        named(&[backwards.clone(), right(Load, case(b"ab"))]),
        "not-in-preorder"
    );
    assert_eq!(named(&[backwards, mirrored]), NOTHING);

    // Listed by symbol, or with each path reversed?
    let either = (
        Load,
        given("a=00 c=01 b=10 d=11", b""),
        saved("a=00 b=10 c=01 d=11"),
    );
    let both = (Build, case(b"abcd"), saved("a=00 b=10 c=01 d=11"));
    assert_eq!(named(&[both.clone(), either]), "not-in-preorder");
    assert_eq!(
        named(&[both, (Load, case(EXAMPLE), saved("b=0 c=001 _=101 a=11"))]),
        "paths-reversed"
    );
}

#[test]
fn an_overflow_is_a_narrow_weight_only_if_counts_are_large_and_other_builds_survive() {
    let overflow = || crashed(CrashKind::Overflow, b"");
    let with_total = |total: usize| case(&[&b"a".repeat(total - 1)[..], b"b"].concat());
    let heavy = with_total(1 << 15);
    let building = |case| (Build, case, before_construction(overflow()));
    let passed = right(Build, case(b"xy"));
    assert_eq!(
        named(&[building(heavy.clone()), passed.clone()]),
        "code-not-optimal"
    );
    assert_eq!(
        named(&[building(with_total((1 << 15) - 1)), passed.clone()]),
        NOTHING
    );
    assert_eq!(
        named(&[building(heavy.clone()), right(Load, case(b"xy"))]),
        NOTHING
    );
    assert_eq!(
        named(&[(Build, heavy.clone(), overflow()), passed.clone()]),
        NOTHING
    );
    assert_eq!(
        named(&[(Load, heavy, before_construction(overflow())), passed]),
        NOTHING
    );
}

#[test]
fn an_answer_on_the_console() {
    let printing = |operation, text: &[u8], printed: &str, outcome| {
        let outcome = Outcome {
            printed: printed.into(),
            ..outcome
        };
        named(&[(operation, case(text), outcome)]) == "printed-to-console"
    };
    assert!(
        printing(Translate, EXAMPLE, "aba a", wrote(""))
            && printing(Translate, b"ab", "ab\n", wrote(""))
    );
    assert!(printing(Build, EXAMPLE, "98\n0\n99\n100\n3", wrote("")));
    assert!(!printing(Translate, EXAMPLE, "abandoned", wrote("")));
    assert!(!printing(Translate, EXAMPLE, "aba a", wrote("?")));
    assert!(!printing(
        Translate,
        EXAMPLE,
        "aba a",
        crashed(CrashKind::Other, b"")
    ));
    assert!(
        !printing(Build, EXAMPLE, "98\n0\n", wrote("")) && !printing(Build, EXAMPLE, "", wrote(""))
    );
}

#[test]
fn negative_symbols() {
    let on = |operation, output| named(&[(operation, case(b"a\xe9"), wrote(output))]);
    assert_eq!(on(Load, "97\n0\n-23\n1"), "symbols-saved-as-negative");
    assert_eq!(
        [on(Load, "97\n0\n-1\n1"), on(Translate, "-23")],
        [NOTHING; 2]
    );
}

#[test]
fn a_fault_is_put_down_to_what_only_the_failed_cases_share() {
    let among = |operation, failing: &[Case], passing: usize| {
        let failed = failing
            .iter()
            .map(|case| (operation, case.clone(), wrote("?????")));
        let passed = vec![right(operation, case(b"xy")); passing];
        named(&failed.chain(passed).collect::<Vec<_>>())
    };
    let (zero, zero_and_high) = (case(b"a\0"), case(b"\xe9\0"));
    for operation in Operation::graded(false).into_iter() {
        assert_eq!(
            among(operation, &[zero.clone(), zero_and_high.clone()], 2),
            "zero-byte-mishandled"
        );
    }
    assert_eq!(
        among(Load, &[zero.clone(), zero_and_high.clone()], 1),
        NOTHING
    );
    assert_eq!(among(Load, std::slice::from_ref(&zero), 2), NOTHING);
    let fails = |operation| (operation, zero.clone(), wrote("?????"));
    let passes = || right(Load, case(b"xy"));
    assert_eq!(
        named(&[fails(Load), fails(Build), passes(), passes()]),
        NOTHING
    );
    assert_eq!(
        among(Load, &[zero.clone(), zero.clone(), case(b"ab")], 2),
        NOTHING
    );
    assert_eq!(
        among(Load, &[zero_and_high.clone(), zero_and_high], 2),
        NOTHING
    );
    let zero_unsent = given("#0=0 a=1", b"aa");
    assert_eq!(
        among(Load, &[zero_unsent.clone(), zero.clone()], 2),
        "zero-byte-mishandled"
    );
    assert_eq!(among(Translate, &[zero_unsent, zero], 2), NOTHING);

    let deep = |bits: usize| given(&spine(bits + 1), b"");
    assert_eq!(
        among(Load, &[deep(32), deep(70)], 2),
        "long-paths-mishandled"
    );
    assert_eq!(among(Load, &[deep(31), deep(70)], 2), NOTHING);
}
