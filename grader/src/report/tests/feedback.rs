//! What a student's page says, and in what order.

use super::sample::{self, dropped, failure};
use crate::model::{Evidence, Finding, Status, Submission, Trees, Verdict};
use crate::report::{Pages, plain_feedback};

/// The feedback with its lines joined, so that wrapping does not matter.
fn told(submission: Submission) -> String {
    let results = sample::class([submission]);
    let text = plain_feedback(&results, &results.submissions[0]);
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_once(text: &str, parts: &[&str]) {
    for part in parts {
        assert_eq!(text.matches(part).count(), 1, "{part:?} in {text}");
    }
}

fn problems_in(text: &str) -> usize {
    text.matches("(worth ").count()
}

#[test]
fn leads_with_the_score_and_tells_one_cause_once() {
    let results = sample::class([sample::drops_last_symbol("student01")]);
    let expected = "\
Huffman coding: student01
Score: 66.67 / 100

Fix this first (worth 33.33 points)
  The last symbol is dropped
  When does `translate` look for a leaf?
  In the handout, see \"Part B\".

  Seen in 3 visible cases: translate/tiny, translate/gophers and
  translate/prose.
  Seen in 1 hidden case: translate/unseen.

  Case translate/tiny
    tiny ends early

Points
  build      33.33 / 33.33  4 of 4 cases pass
  load       33.33 / 33.33  4 of 4 cases pass
  translate      0 / 33.33  0 of 4 cases pass

Inputs with a failure
  input            build  load  translate
  tiny             pass   pass  wrong
  gophers          pass   pass  wrong
  prose            pass   pass  wrong
  unseen (hidden)  pass   pass  wrong

Graded: p3/lib-2.rs
";
    assert_eq!(plain_feedback(&results, &results.submissions[0]), expected);
}

#[test]
fn a_failure_that_follows_from_another_is_told_with_it() {
    let text = told(sample::graded(
        "student01",
        |operation, stem| match operation {
            "build" => (stem == "tiny").then(|| failure(Verdict::Wrong, "not optimal", None)),
            "load" => Some(failure(Verdict::Crash, "unwrapped None", Some(2))),
            _ => Some(Finding {
                follows_from: Some("load".into()),
                ..Finding::plain(Verdict::Crash)
            }),
        },
    ));
    assert_eq!(problems_in(&text), 2, "{text}");
    assert_once(
        &text,
        &[
            "Then (worth 66.67 points) `load` crashes",
            "`translate` fails here because `load` failed before it",
            "unwrapped None At p3/lib-2.rs:2 | let node = next.unwrap();",
            "Fix this first (worth 8.33 points) `build` gives a wrong result",
        ],
    );
}

#[test]
fn a_blocked_attempt_is_told_with_its_failure() {
    let mut crash = failure(Verdict::Crash, "denied", Some(2));
    crash.blocked = Some("using a file".into());
    let text = told(sample::graded("student01", |operation, _| {
        (operation == "load").then(|| crash.clone())
    }));
    assert_once(
        &text,
        &[
            "`load` crashes The grader stopped your code",
            "using a file",
        ],
    );
}

#[test]
fn the_smallest_input_is_the_evidence_only_for_the_same_diagnosis() {
    let with = |finding| {
        let mut submission = sample::drops_last_symbol("student01");
        submission.reproducers.push(sample::reproducer(finding));
        told(submission)
    };
    let same = with(dropped("ab ends early"));
    assert_once(&same, &["ab ends early", "ends early", "fn smallest()"]);
    let other = with(failure(Verdict::Crash, "another fault", None));
    assert_once(
        &other,
        &[
            "tiny ends early",
            "fn smallest()",
            "(counted under another problem) `translate` crashes",
        ],
    );
}

#[test]
fn a_visible_problem_comes_before_a_hidden_one() {
    let text = told(sample::graded("student01", |operation, stem| {
        match (operation, stem) {
            ("translate", "tiny") => Some(failure(Verdict::Wrong, "too short", None)),
            ("build", "unseen") => Some(dropped("secret")),
            _ => None,
        }
    }));
    assert_once(
        &text,
        &[
            "Fix this first (worth 8.33 points) `translate`",
            "Then (worth 8.33 points) The last symbol is dropped When does",
            "A hidden case's input and output are not shown.",
        ],
    );
}

#[test]
fn cases_skipped_after_a_hang_are_told_with_the_hang() {
    let text = told(sample::graded("student01", |operation, stem| {
        let verdict = if stem == "tiny" {
            Verdict::Timeout
        } else {
            Verdict::Skipped
        };
        (operation == "translate").then(|| Finding::plain(verdict))
    }));
    assert_eq!(problems_in(&text), 1, "{text}");
    assert_once(
        &text,
        &[
            "`translate` does not finish in time",
            "3 cases skipped, because",
        ],
    );
}

#[test]
fn ties_printing_and_blocked_attempts_are_each_noted_once() {
    let text = told(sample::graded("student01", |operation, _| {
        let printed = Some("debug 1\ndebug 2\ndebug 3\ndebug 4".into());
        Some(Finding {
            differs_in_ties: operation == "build",
            blocked: Some("opening a socket".into()),
            evidence: Some(Evidence {
                printed,
                ..Evidence::default()
            }),
            ..Finding::plain(Verdict::Pass)
        })
    }));
    assert_once(
        &text,
        &[
            "Score: 100 / 100 Every case passes.",
            "In 3 visible cases your code differs from the expected one only in how ties",
            "stopped your code from opening a socket",
            "| debug 1 | debug 2 | debug 3 | …",
        ],
    );
}

#[test]
fn a_build_failure_is_one_problem_at_the_students_own_line() {
    let text = told(sample::stopped(
        "student01",
        Status::CompileFailed,
        "Fix it.",
    ));
    assert_once(
        &text,
        &[
            "Score: 0 / 100 Fix this first (worth 100 points) Your code does not compile Fix it.",
            "At p3/lib-2.rs:2",
            "| error[E0308]: expected Vec<u8>",
            "skipped",
        ],
    );
}

#[test]
fn an_untouched_starter_may_be_the_wrong_file() {
    let mut submission = sample::drops_last_symbol("student01");
    assert!(!told(submission.clone()).contains("right file"));
    submission.untouched_starter = true;
    assert_once(
        &told(submission),
        &["is the starter, with no gap filled in", "right file"],
    );
}

#[test]
fn a_late_penalty_is_shown_with_the_score_before_it() {
    let text = told(sample::late(sample::right("student01"), 10.0));
    assert_once(
        &text,
        &[
            "Score: 90 / 100 Handed in 1 day late. Before the penalty of 10 points, the score was 100.",
        ],
    );
}

#[test]
fn our_own_error_is_not_a_zero() {
    let text = told(sample::stopped(
        "student01",
        Status::GraderError,
        "disk full",
    ));
    assert_once(&text, &["Score: not graded", "This is not a zero."]);
    assert_eq!(problems_in(&text), 0);
}

#[test]
fn the_page_draws_both_trees_and_marks_where_they_differ() {
    let leaves = |paths: [&str; 3]| (b'a'..).zip(paths.map(String::from)).collect();
    let page_with = |actual| {
        let results = sample::class([sample::graded("student01", |_, _| {
            let mut finding = failure(Verdict::Wrong, "not optimal", None);
            let expected = leaves(["0", "10", "11"]);
            finding.evidence.as_mut()?.trees = Some(Trees {
                expected,
                actual: leaves(actual),
            });
            Some(finding)
        })]);
        Pages::new(&results)
            .unwrap()
            .feedback(&results.submissions[0])
            .unwrap()
    };
    let page = page_with(["10", "0", "11"]);
    assert!(
        page.contains("a is 0 (marked), b is 10 (marked), c is 11<"),
        "{page}"
    );
    assert!(page.contains("b is 0 (marked), a is 10 (marked), c is 11<"));
    assert!(!page_with(["0", "0", "<b>"]).contains("<svg"));
}
