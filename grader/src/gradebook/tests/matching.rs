//! Which rows a submission belongs to, and what those rows say about it.

use super::*;

#[test]
fn a_folder_matches_an_id_a_student_number_or_a_login() {
    for id in ["102", "2", "0002", "Student02"] {
        assert_eq!(
            cells(&fill(CANVAS, [scored(None, id, 50.0)]).0, 2, 1),
            ["102"],
            "{id}"
        );
    }
}

#[test]
fn a_doubtful_match_gets_no_grade() {
    let shared_number = CANVAS.replace("0002", "101");
    for (book, class) in [
        (CANVAS, vec![scored(Some("moodle"), "101", 50.0)]),
        (CANVAS, vec![scored(Some("canvas"), "1", 50.0)]),
        (
            CANVAS,
            vec![scored(None, "101", 50.0), scored(None, "student01", 60.0)],
        ),
        (CANVAS, vec![scored(None, "0101", 50.0)]),
        (CANVAS, vec![scored(Some("blackboard"), "0001", 50.0)]),
        (
            &CANVAS.replace("student01", "student01@example.org"),
            vec![scored(None, "student01", 50.0)],
        ),
        (
            &CANVAS.replace("student01", "student 01"),
            vec![scored(None, "student_01", 50.0)],
        ),
        (&shared_number, vec![scored(None, "101", 50.0)]),
    ] {
        assert_eq!(fill(book, class).0, CANVAS_HEAD);
    }
}

#[test]
fn every_member_of_a_gradescope_group_gets_its_score() {
    let member = |sid: Option<&str>, email: &str| Member {
        sid: sid.map(Into::into),
        email: Some(email.into()),
        ..Member::default()
    };
    let mut group = scored(Some("gradescope"), "submission_1", 50.0);
    group.student.members = vec![
        member(Some("1"), "a@example.edu"),
        member(None, "student02@example.edu"),
        member(Some("103"), "student03@example.org"),
    ];
    let (csv, warnings) = fill(
        CANVAS.replace("student02", "Student02@example.edu"),
        [group],
    );
    assert_eq!(cells(&csv, 2, 1), ["101", "102"]);
    assert!(warnings.contains("103 in submission_1"), "{warnings}");
}

#[test]
fn a_moodle_group_number_is_never_taken_for_a_participant() {
    let grades = |group| {
        cells(
            &fill(MOODLE, [named(group, scored(Some("moodle"), "17", 100.0))]).0,
            1,
            4,
        )
    };
    assert_eq!(grades("Team A"), ["", "20", "20", "3.00"]);
    assert_eq!(grades("Team C"), ["", "12.50", "", "3.00"]);
}

#[test]
fn moodle_groups_match_in_any_language_and_with_punctuation() {
    let group = |name, number, score| named(name, scored(Some("moodle"), number, score));
    for book in [GERMAN.into(), GERMAN.replace("Gruppe", "Csoport")] {
        let (csv, _) = fill(
            book,
            [group("Team A", "17", 100.0), group("Lab 1 RD B", "18", 5.0)],
        );
        assert_eq!(cells(&csv, 1, 4), ["5", "100", "80,00"]);
    }
    let namesakes = GERMAN.replace("Lab 1: R&D_B", "Team: A");
    let without_groups = MOODLE.replace("Group", "City");
    for (book, submission) in [
        (&*namesakes, group("Team A", "5", 100.0)),
        (&without_groups, group("Team C", "17", 100.0)),
        // What `grader unpack` calls a group's folder.
        (GERMAN, scored(None, "17", 100.0)),
    ] {
        assert_eq!(filled(book, [submission], &earlier()).rows_matched, 0);
    }
}

#[test]
fn a_moodle_participant_may_be_unnamed_or_spelled_differently() {
    let book = MOODLE.replace("Group", "City");
    let class = [
        ("Participant", "17"),
        ("02, Student", "2002"),
        ("Stud?nt 03", "2003"),
    ];
    let class = class.map(|(name, number)| named(name, scored(Some("moodle"), number, 50.0)));
    assert_eq!(
        cells(&fill(book, class).0, 1, 4),
        ["10", "10", "10", "3.00"]
    );
}

#[test]
fn an_anonymous_id_is_never_a_users() {
    let mut submission = scored(Some("canvas"), "101", 50.0);
    submission.student.anonymous = true;
    let filled = filled(CANVAS, [submission], &earlier());
    assert_eq!(filled.rows_matched, 0);
    assert!(filled.warnings[0].contains("anonymous ids cannot be matched"));
}

#[test]
fn moodles_worksheet_gives_times_drafts_and_extensions() {
    let english = "Identifier,Full name,Status,Grade,Maximum grade,Last modified (submission),Last modified (grade)\n\
        Participant 17,Student 01,\"Draft (not submitted) - Extension granted until: Friday, 9 October 2026, 1:00 PM\",,100,\"Monday, 5 October 2026, 2:00 AM\",-\n\
        Participant 18,Student 02,Submitted for grading,,100,-,-\n";
    for (book, extension) in [(english, Some("2026-10-09T13:00:00")), (GERMAN, None)] {
        let class = [("Student 01", "17"), ("Student 02", "18")];
        let mut class =
            class.map(|(name, number)| handin(named(name, scored(Some("moodle"), number, 0.0))));
        open(book).complete(&mut class);
        let [draft, other] = class;
        assert_eq!(
            draft.student.submitted_at.as_deref(),
            Some("2026-10-05T02:00:00")
        );
        assert_eq!(draft.student.extended_until.as_deref(), extension);
        assert_eq!(draft.flags[0].label, "draft");
        assert_eq!(
            (other.student.submitted_at, other.flags),
            (None, Vec::new())
        );
    }
}
