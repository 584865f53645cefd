//! Checks what each mark does to a score.

use super::*;
use crate::assignment::Rubric;
use crate::intake::FoundFile;
use crate::model::Decision::{self, Adjust, Comment, Done, Exclude, Item, Score, SubmittedAt};
use crate::model::{Answer, LanguageId, Mark, Points, Submission};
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
    Mark {
        decision,
        reason: "why".into(),
        author: "ta01".into(),
        time: None,
        work: Some(work.into()),
        location: None,
    }
}

fn now(decision: Decision) -> Mark {
    on("now", decision)
}

/// Right work, two days late if `rubric` minds, with `marks`.
fn scored(rubric: &str, marks: &[Mark]) -> Submission {
    let rubric = Rubric::parse(rubric).unwrap();
    let mut plain = sample::right("student01");
    plain.work = "now".into();
    plain.student.submitted_at = Some("2026-10-03T11:00:00Z".into());
    if let Some(policy) = &rubric.late {
        policy.apply(&mut plain);
    }
    let mut marked = plain.clone();
    rescore(
        &mut marked,
        Some(&rubric),
        &[now(Score(1.0.into())), now(Exclude)],
    );
    rescore(&mut marked, Some(&rubric), marks);

    assert_eq!(marked.auto_score, Some(100.0.into()));
    let mut unmarked = marked.clone();
    remove_marks(&mut unmarked);
    assert_eq!(unmarked, plain);
    marked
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
