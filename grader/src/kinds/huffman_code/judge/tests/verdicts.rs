//! Which outcomes pass.

use huffman_judge::Operation::{Build, Load, Translate};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::model::Verdict;

#[test]
fn any_optimal_code_passes_build_unless_ties_must_be_exact() {
    let runs = [
        (Build, case(EXAMPLE), saved("b=0 c=100 _=101 a=11")),
        (Build, case(EXAMPLE), saved("a=00 _=010 c=011 b=1")),
        (Load, case(EXAMPLE), saved("a=00 _=010 c=011 b=1")),
    ];
    let told = |exact| {
        Vec::from_iter(
            findings(&runs, exact)
                .into_iter()
                .map(|f| (f.verdict, f.differs_in_ties)),
        )
    };
    assert_eq!(
        told(false),
        [
            (Verdict::Pass, false),
            (Verdict::Pass, true),
            (Verdict::Wrong, false)
        ]
    );
    assert_eq!(
        told(true),
        [
            (Verdict::Pass, false),
            (Verdict::Wrong, false),
            (Verdict::Wrong, false)
        ]
    );
}

#[test]
fn white_space_at_the_ends_of_lines_and_of_the_file_is_forgiven() {
    for (output, verdict) in [
        ("97\r\n0\r\n98\r\n1", Verdict::Pass),
        ("97 \n0\t\n98\n1\n\n\n", Verdict::Pass),
        (" 97\n0\n98\n1\n", Verdict::Wrong),
        ("97\n0\n\n98\n1\n", Verdict::Wrong),
        ("097\n0\n98\n1\n", Verdict::Wrong),
        ("+97\n0\n98\n1\n", Verdict::Wrong),
        ("353\n0\n98\n1\n", Verdict::Wrong),
        ("97\n0\n98\n2\n", Verdict::Wrong),
        ("97\n0\n98\n1\n99", Verdict::Wrong),
        ("97 0\n98 1\n", Verdict::Wrong),
        ("", Verdict::Wrong),
    ] {
        for operation in [Build, Load] {
            assert_eq!(
                finding(operation, case(b"ab"), wrote(output)).verdict,
                verdict,
                "{output:?}"
            );
        }
    }
}

#[test]
fn a_translation_is_compared_byte_for_byte() {
    assert_eq!(
        finding(Translate, case(b"ab"), wrote("ab")),
        Finding::plain(Verdict::Pass)
    );
    assert_eq!(
        finding(Translate, case(b"ab"), wrote("ab\n")).verdict,
        Verdict::Wrong
    );
}

#[test]
fn the_right_output_does_not_excuse_a_bad_ending() {
    for (ending, verdict) in [
        (Ending::Crashed(CrashKind::Other), Verdict::Crash),
        (Ending::Timeout, Verdict::Timeout),
        (Ending::OutOfMemory, Verdict::Memory),
        (Ending::TooMuchOutput, Verdict::OutputLimit),
    ] {
        let mut observed = ended(ending, b"ab");
        observed.details.message += "\x1b";
        let finding = finding(Translate, case(b"ab"), observed);
        assert_eq!(
            (finding.verdict, &*finding.evidence.unwrap().summary),
            (verdict, "`translate` broke\\x1b")
        );
    }
}

#[test]
fn reuse_passes_only_if_each_of_its_four_calls_is_right() {
    let (code, other_ties) = ("97\n0\n98\n1\n", "98\n0\n97\n1\n");
    for (calls, summary) in [
        (vec![code, "ab", "ab", code], ""),
        (vec![other_ties, "ab", "ab", other_ties], ""),
        (vec!["97\n0\n"], "The saved code cannot encode"),
        (vec![code, "a", "ab", code], "The first call of `translate`"),
        (vec![code, "ab", "", code], "The second call of `translate`"),
        (
            vec![code, "ab", "ab", other_ties],
            "The second call of `save`",
        ),
    ] {
        let (last, earlier) = calls.split_last().unwrap();
        let mut outcome = wrote(last);
        outcome.outcome.earlier = earlier
            .iter()
            .map(|output| output.as_bytes().into())
            .collect();
        let finding = finding(Operation::Reuse, case(b"ab"), outcome);
        assert_eq!(finding.verdict == Verdict::Pass, summary.is_empty());
        let said = finding.evidence.unwrap_or_default().summary;
        assert!(said.starts_with(summary), "{said}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 64, ..ProptestConfig::default() })]

    #[test]
    fn no_output_makes_the_judge_panic_or_its_evidence_long(
        text in "[ab\n é]{0,200}",
        output in prop::collection::vec(prop::sample::select(&b"0011979\n\n ab\xff"[..]), 0..400),
    ) {
        for operation in [Build, Load, Translate] {
            let case = case(format!("{text}xy").as_bytes());
            let finding = finding(operation, case, wrote(&output));
            prop_assert_eq!(finding.verdict, Verdict::Wrong);
            prop_assert!(serde_json::to_string(&finding).unwrap().len() < 4000);
        }
    }
}
