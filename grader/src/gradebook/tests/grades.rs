//! Which grades are written, and which are kept.

use super::*;
use crate::model::Decision;

#[test]
fn canvas_gets_one_scaled_column_and_only_the_rows_that_were_graded() {
    let class = ["101", "103", "999"].map(|id| canvas(id, 87.5));
    let (csv, warnings) = fill(CANVAS, class);
    assert_eq!(
        csv,
        format!("{CANVAS_HEAD}\"01, Élève\",101,0001,student01,A,35\n")
    );
    for listed in [
        "has no filter on): 999",
        "no submission, so left as they were: 02, Student (102)",
        "excused, so left as they were: 03",
    ] {
        assert!(warnings.contains(listed), "{warnings}");
    }
}

#[test]
fn only_a_grade_that_the_code_earned_replaces_another() {
    for (status, over_blank, over_grade) in [
        (Status::CompileFailed, true, true),
        (Status::Missing, true, false),
        (Status::Ambiguous, false, false),
        (Status::Refused, false, false),
        (Status::GraderError, false, false),
    ] {
        for (id, is_written) in [("101", over_blank), ("102", over_grade)] {
            let score = (status != Status::GraderError).then_some(0.0);
            let mut submission = folder(id, 0.0);
            (submission.status, submission.score) = (status, score.map(Points::from));
            let (csv, warnings) = fill(CANVAS, [submission]);
            assert_eq!(cells(&csv, 2, 5) == ["0"], is_written, "{status:?} {csv}");
            assert_eq!(
                warnings.contains("from 12.5 to 0"),
                is_written && id == "102"
            );
        }
    }
}

#[test]
fn a_grade_that_we_did_not_write_is_kept_until_a_mark_adopts_it() {
    let run = |book: &str, score, earlier: &Written| filled(book, [canvas("102", score)], earlier);
    let first = run(&CANVAS.replace("12.50", ""), 10.0, &Written::new());
    let kept = run(CANVAS, 10.0, &first.written);
    assert_eq!((kept.rows_filled, &kept.written), (0, &first.written));
    assert!(
        kept.warnings
            .concat()
            .contains("which is kept: 02, Student (102) has 12.5 where the grader has 4")
    );
    let HandGrade { id, score, .. } = &kept.hand_grades[0];
    assert_eq!((&**id, score.get()), ("102", 31.25));

    let adopted = run(CANVAS, 31.25, &kept.written);
    assert!(adopted.hand_grades.is_empty() && !adopted.warnings.concat().contains("(102)"));
}

#[test]
fn an_old_grade_is_ours_until_the_platform_has_had_a_newer_one() {
    let run = |cell: &str, score, earlier: &Written| {
        filled(
            CANVAS.replace("12.50", cell),
            [canvas("102", score)],
            earlier,
        )
    };
    let first = run("", 100.0, &Written::new());
    let second = run("", 70.0, &first.written);
    assert!(
        run("40", 70.0, &second.written)
            .warnings
            .concat()
            .contains("from 40 to 28")
    );

    let imported = run("28", 70.0, &second.written);
    assert_eq!(run("40", 70.0, &imported.written).hand_grades.len(), 1);
}

#[test]
fn adopting_a_grade_works_although_scaling_rounds() {
    let book = CANVAS.replace("40.00", "1000").replace("12.50", "873.33");
    let run = |score| filled(&book, [canvas("102", score)], &Written::new());
    let adopted = run(run(0.0).hand_grades[0].score.get());
    assert!(adopted.hand_grades.is_empty() && adopted.csv.ends_with(b",873.33\r\n"));
}

#[test]
fn a_letter_is_a_persons_grade() {
    let (csv, warnings) = fill(CANVAS.replace("12.50", "B+"), [canvas("102", 50.0)]);
    assert!(csv == CANVAS_HEAD && warnings.contains("(102) has B+"));
}

#[test]
fn marks_decide_who_gets_a_grade() {
    let base = || canvas("101", 50.0);
    let set = |status, applies: bool| {
        let mut mark = sample::marked(Decision::Score(50.0.into()), "");
        (mark.applies, mark.stale) = (applies, !applies);
        Submission {
            status,
            marks: vec![mark],
            ..base()
        }
    };
    for (submission, listed) in [
        (set(Status::Ambiguous, true), None),
        (set(Status::Refused, true), None),
        (
            set(Status::Refused, false),
            Some("left for you to grade: 01"),
        ),
        (
            Submission {
                excluded: true,
                ..base()
            },
            Some("excluded by a mark, so left as they were: 101"),
        ),
        (
            Submission {
                score: None,
                ..base()
            },
            Some("not marked yet, so left as they were: 01"),
        ),
    ] {
        let (csv, warnings) = fill(CANVAS, [submission]);
        assert_eq!(cells(&csv, 2, 5) == ["20"], listed.is_none());
        assert!(warnings.contains(listed.unwrap_or_default()), "{warnings}");
    }
    let duplicate = Submission {
        excluded: true,
        ..folder("student01", 10.0)
    };
    assert_eq!(cells(&fill(CANVAS, [base(), duplicate]).0, 2, 5), ["20"]);
}

#[test]
fn a_bonus_is_cut_only_for_moodle() {
    assert_eq!(cells(&fill(CANVAS, [folder("101", 110.0)]).0, 2, 5), ["44"]);
    let (csv, warnings) = fill(MOODLE, [folder("student01@example.edu", 110.0)]);
    assert!(cells(&csv, 1, 4)[0] == "20" && warnings.contains("given the maximum: Student 01"));
}

#[test]
fn in_moodle_the_zero_for_no_submission_waits_for_a_mark() {
    let mut absent = moodle("Student 01", "17", 0.0);
    (absent.student.absent, absent.status) = (true, Status::Missing);
    let (csv, warnings) = fill(MOODLE, [absent.clone()]);
    assert!(cells(&csv, 1, 4)[0].is_empty() && warnings.contains("--score 0"));
    absent.marks = vec![sample::marked(
        Decision::Score(Points::ZERO),
        "Nothing came",
    )];
    assert_eq!(cells(&fill(MOODLE, [absent]).0, 1, 4)[0], "0");
}

#[test]
fn what_canvas_may_have_written_is_kept_and_is_not_called_a_persons() {
    let ours = Written::from([("102".into(), vec![40.0.into()])]);
    for (cell, is_late, may_be_canvass) in [
        ("0.00", true, true),
        // An extension takes the late mark away, but not the 0.
        ("0.00", false, true),
        ("32", true, true),
        ("32", false, false),
        ("41", true, false),
    ] {
        let mut submission = canvas("102", 100.0);
        submission.student.marked_late = Some(is_late);
        let filled = filled(CANVAS.replace("12.50", cell), [submission], &ours);
        let warnings = filled.warnings.concat();
        assert_eq!(filled.rows_filled, 0);
        let offered = filled.hand_grades.first().map(|one| one.may_be_automatic);
        assert_eq!(offered, (cell != "0.00").then_some(may_be_canvass));
        for words in ["missing or late work", "empty that cell", "--score N"] {
            assert_eq!(warnings.contains(words), may_be_canvass, "{warnings}");
        }
    }
}

#[test]
fn a_zero_from_before_the_work_came_is_replaced() {
    let book = CANVAS.replace("12.50", "0.00");
    let mut absent = canvas("102", 0.0);
    (absent.student.absent, absent.status) = (true, Status::Missing);
    let first = filled(&book, [absent], &Written::new());
    let second = filled(&book, [canvas("102", 50.0)], &first.written);
    assert!(second.csv.ends_with(b",20\r\n"));
}

#[test]
fn one_members_own_grade_is_not_offered_for_the_group() {
    let book = MOODLE.replace("3.00,20.00,No", "12.50,20.00,Yes");
    let offered = |book: &str| {
        let team = moodle("Team A", "5", 100.0);
        filled(book, [team], &Written::new()).hand_grades.len()
    };
    assert_eq!(offered(&book), 0);
    assert_eq!(offered(&book.replace("Team A,,", "Team A,12.50,")), 1);
}
