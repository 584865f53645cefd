//! Checks what each mark does to a score.

use super::*;
use crate::intake::FoundFile;
use crate::model::Decision::{
    self, Adjust, Comment, Done, Exclude, Extend, Item, Score, SubmittedAt,
};
use crate::model::{Answer, Graded, LanguageId, Mark, Points, Status, StudentWork, Submission};
use crate::record::graded_of;
use crate::report::tests::sample;

const LATE: &str = "[late]\ndeadline = '2026-10-01T12:00:00Z'\npercent_per_day = 10\n";
const QUALITY: &str = r#"
    letters = { E = 90, S = 70, U = 0 }
    [[sections]]
    name = "quality"
    max = 50
    letters = { E = 90, U = 0 }
    items = [
        { name = "long", text = "A long method", points = -10 },
        { name = "neat", text = "Neat", points = 2 },
        { name = "chaos", text = "No structure", points = -60 },
    ]
"#;

fn on(work: &str, decision: Decision) -> Mark {
    let mut mark = sample::marked(decision, "why").mark;
    mark.work = Some(work.into());
    mark
}

fn now(decision: Decision) -> Mark {
    on("now", decision)
}

/// An attempt that earned `points`, and came on this `day` of October.
fn attempt(work: &str, points: f64, day: u32) -> Graded {
    let mut graded = graded_of(&sample::right("student01"));
    (graded.work, graded.auto_score) = (work.into(), Some(points.into()));
    graded.student.submitted_at = Some(format!("2026-10-{day:02}T11:00:00Z"));
    graded
}

fn result(attempts: &[Graded], rubric: &str, marks: &[Mark], scope: Scope) -> Submission {
    let rubric = crate::kinds::rubric(rubric).unwrap();
    let work = StudentWork::new(attempts.into());
    super::score(&work, Some(&rubric), marks, &[], scope)
}

/// The result where the best of `attempts` counts.
fn best_of(attempts: &[Graded], rubric: &str, marks: &[Mark]) -> Submission {
    let rubric = format!("{rubric}{LATE}attempt = 'best'");
    result(attempts, &rubric, marks, Scope::All)
}

/// Right work, two days late if `rubric` minds, with `marks`.
fn scored(rubric: &str, marks: &[Mark]) -> Submission {
    result(&[attempt("now", 100.0, 3)], rubric, marks, Scope::All)
}

fn score(rubric: &str, marks: &[Mark]) -> Option<f64> {
    scored(rubric, marks).score.map(Points::get)
}

#[test]
fn adjustments_add_up_after_the_late_penalty_and_never_go_below_zero() {
    assert_eq!(score(LATE, &[]), Some(80.0));
    assert_eq!(
        score(LATE, &[now(Adjust(5.0.into())), now(Adjust((-1.5).into()))]),
        Some(83.5)
    );
    assert_eq!(score(LATE, &[now(Adjust((-200.0).into()))]), Some(0.0));
    assert_eq!(score("", &[now(Adjust(5.0.into()))]), Some(105.0));
}

#[test]
fn the_latest_set_score_is_final() {
    let marks = [
        now(Score(50.0.into())),
        now(Adjust(5.0.into())),
        now(Score(85.0.into())),
    ];
    let marked = scored(LATE, &marks);
    assert_eq!(marked.score, Some(85.0.into()));
    assert_eq!(
        Vec::from_iter(marked.marks.iter().map(|mark| mark.applies)),
        [false, false, true]
    );
    assert_eq!(marked.late.unwrap().penalty, Points::ZERO);
}

#[test]
fn a_time_moves_the_penalty() {
    assert_eq!(
        score(LATE, &[now(SubmittedAt("2026-10-02T11:00:00Z".into()))]),
        Some(90.0)
    );
    assert_eq!(
        score(LATE, &[now(SubmittedAt("2026-10-01T11:00:00Z".into()))]),
        Some(100.0)
    );
}

#[test]
fn each_mark_meets_new_work_in_its_own_way() {
    let fixed = Answer {
        language: LanguageId::Rust,
        sources: sample::right("other").sources,
        untouched_starter: false,
    };
    for (decision, applies, stale, points) in [
        (Score(5.0.into()), false, true, 80.0),
        (Decision::Source(fixed), false, true, 80.0),
        (Decision::Answer("a/lib.rs".into()), false, true, 80.0),
        (Adjust(5.0.into()), true, true, 85.0),
        (
            SubmittedAt("2026-09-01T00:00:00Z".into()),
            true,
            true,
            100.0,
        ),
        (Exclude, true, false, 80.0),
        (Comment, false, true, 80.0),
    ] {
        let marked = scored(LATE, &[on("before", decision.clone())]);
        let got = (marked.marks[0].applies, marked.marks[0].stale, marked.score);
        assert_eq!(got, (applies, stale, Some(points.into())), "{decision:?}");
    }
}

#[test]
fn there_is_no_final_score_until_every_section_is_marked() {
    let (long, done) = (now(Item("long".into())), now(Done("quality".into())));
    assert_eq!(score(QUALITY, std::slice::from_ref(&long)), None);
    assert_eq!(
        score(
            QUALITY,
            &[long.clone(), on("before", Done("quality".into()))]
        ),
        None
    );
    assert_eq!(score(QUALITY, &[now(Score(120.0.into()))]), Some(120.0));

    let marked = scored(QUALITY, &[long.clone(), long, done]);
    assert_eq!(
        (marked.score, marked.max_score),
        (Some(140.0.into()), 150.0.into())
    );
    assert_eq!(marked.letter.as_deref(), Some("E"));
    assert_eq!(marked.sections[0].letter.as_deref(), Some("U"));
}

#[test]
fn a_section_takes_bonuses_and_stops_at_zero() {
    let with = |item: &str| [now(Item(item.into())), now(Done("quality".into()))];
    assert_eq!(score(QUALITY, &with("neat")), Some(152.0));
    assert_eq!(score(QUALITY, &with("chaos")), Some(100.0));
    assert_eq!(
        score(&format!("{QUALITY}{LATE}"), &with("long")),
        Some(110.0)
    );

    let renamed = scored(QUALITY, &with("gone"));
    assert!(!renamed.marks[0].applies && renamed.flags[0].detail.contains("`gone`"));
}

#[test]
fn a_secret_message_is_decoded_and_a_missing_file_is_said() {
    let names = ["m.code", "m.short", "reflection.md"].map(String::from);
    let file = |name: &str, bytes: &[u8]| FoundFile {
        name: name.into(),
        bytes: Ok(bytes.into()),
    };
    let read = |short: &[u8]| {
        other_files::read(
            crate::kinds::DEFAULT,
            &names,
            &[
                file("m.code", b"104\r\n0\r\n105\r\n1\r\n"),
                file("m.short", short),
            ],
        )
    };
    let [message, reflection] = &read(&[6, 0b10])[..] else {
        panic!()
    };
    assert_eq!(message.text.as_deref(), Some("hi"));
    assert_eq!(
        reflection.problem.as_deref(),
        Some("`reflection.md` was not handed in.")
    );
    assert!(
        read(&[9])[0]
            .problem
            .as_ref()
            .unwrap()
            .contains("cannot be decoded")
    );
}

#[test]
fn the_latest_extension_counts() {
    let until = |day: u32| now(Extend(format!("2026-10-{day:02} 12:00:00 +00:00")));
    assert_eq!(score(LATE, &[until(2)]), Some(90.0));
    assert_eq!(score(LATE, &[until(3), until(2)]), Some(100.0));
    let in_rubric = format!("{LATE}extensions.student01 = '2026-10-03 12:00 UTC'");
    let longer = scored(&in_rubric, &[until(2)]);
    assert!(longer.score == Some(100.0.into()) && !longer.marks[0].applies);
}

#[test]
fn work_after_the_last_day_earns_nothing_and_needs_no_marking() {
    let rubric = |last| format!("{QUALITY}{LATE}last_day = {last}");
    assert_eq!(score(&rubric(1), &[]), Some(0.0));
    let visible = result(&[attempt("now", 100.0, 3)], &rubric(1), &[], Scope::Visible);
    assert_eq!(visible.score, Some(Points::ZERO));
    assert_eq!(score(&rubric(2), &[]), None);
    assert_eq!(
        score(&rubric(2), &[now(Done("quality".into()))]),
        Some(120.0)
    );
}

#[test]
fn missing_work_and_the_starter_get_no_section_points() {
    let starter = Graded {
        untouched_starter: true,
        ..attempt("now", 0.0, 1)
    };
    let missing = Graded {
        status: Status::Missing,
        ..attempt("now", 0.0, 1)
    };
    for graded in [starter, missing] {
        for marks in [vec![], vec![now(Done("quality".into()))]] {
            let scored = result(std::slice::from_ref(&graded), QUALITY, &marks, Scope::All);
            assert_eq!(scored.score, Some(Points::ZERO));
        }
    }
}

#[test]
fn the_best_attempt_is_chosen_after_marks_and_sections() {
    let best = |rubric: &str, marks: &[Mark]| {
        let attempts = [attempt("first", 70.0, 1), attempt("now", 100.0, 3)];
        let scored = best_of(&attempts, rubric, marks);
        (scored.work, scored.score.map(Points::get))
    };
    let (done, long) = (Done("quality".into()), Item("long".into()));
    for (rubric, marks, work, score) in [
        ("", vec![], "now", Some(80.0)),
        (
            "",
            vec![now(SubmittedAt("2026-10-06T11:00:00Z".into()))],
            "first",
            Some(70.0),
        ),
        ("", vec![now(Score(5.0.into()))], "now", Some(5.0)),
        (
            "",
            vec![on("first", Score(90.0.into()))],
            "first",
            Some(90.0),
        ),
        ("", vec![on("first", Score(5.0.into()))], "now", Some(80.0)),
        // Both can reach 120, so the later is marked first. If it loses points, so is the earlier.
        (QUALITY, vec![], "now", None),
        (QUALITY, vec![now(done.clone())], "now", Some(120.0)),
        (
            QUALITY,
            vec![now(long.clone()), now(done.clone())],
            "first",
            None,
        ),
        (
            QUALITY,
            vec![
                now(long.clone()),
                now(done.clone()),
                on("first", done.clone()),
            ],
            "first",
            Some(120.0),
        ),
        (
            QUALITY,
            vec![on("first", long), on("first", done.clone()), now(done)],
            "now",
            Some(120.0),
        ),
    ] {
        assert_eq!(best(rubric, &marks), (work.into(), score), "{marks:?}");
    }
}

#[test]
fn another_file_asks_for_another_look_but_keeps_decisions_on_the_code() {
    let with = |mark| {
        result(
            &[attempt("code-new", 100.0, 1)],
            QUALITY,
            &[mark],
            Scope::All,
        )
    };
    assert_eq!(with(on("code-old", Done("quality".into()))).score, None);
    let set = with(on("code-old", Score(5.0.into())));
    assert!(set.score == Some(5.0.into()) && set.marks[0].stale);
    // An earlier release hashed the code alone.
    assert_eq!(
        with(on("code", Done("quality".into()))).score,
        Some(150.0.into())
    );
}

#[test]
fn an_autograder_takes_off_the_same_points_as_staff() {
    let rubric = format!("{QUALITY}{LATE}");
    for (scope, score) in [(Scope::All, 120.0), (Scope::Automatic, 70.0)] {
        let scored = result(
            &[attempt("now", 100.0, 3)],
            &rubric,
            &[now(Done("quality".into()))],
            scope,
        );
        assert_eq!(
            (scored.score, scored.late.unwrap().penalty),
            (Some(score.into()), 30.0.into())
        );
    }
}

#[test]
fn an_excuse_for_the_latest_attempt_covers_those_before_it() {
    let attempts = [attempt("first", 100.0, 3), attempt("now", 60.0, 5)];
    let excuse = now(SubmittedAt("2026-10-01T11:00:00Z".into()));
    let scored = best_of(&attempts, "", &[excuse]);
    assert_eq!(scored.score, Some(100.0.into()));
}
