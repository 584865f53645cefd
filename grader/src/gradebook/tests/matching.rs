//! Which rows a submission belongs to, and what those rows say about it.

use super::*;

#[test]
fn a_folder_matches_an_id_a_student_number_or_a_login() {
    for id in ["102", "2", "0002", "Student02"] {
        assert_eq!(
            cells(&fill(CANVAS, [folder(id, 50.0)]).0, 2, 1),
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
        (CANVAS, vec![canvas("1", 50.0)]),
        (CANVAS, vec![folder("101", 50.0), folder("student01", 60.0)]),
        (CANVAS, vec![folder("0101", 50.0)]),
        (CANVAS, vec![scored(Some("blackboard"), "0001", 50.0)]),
        (
            &CANVAS.replace("student01", "student01@example.org"),
            vec![folder("student01", 50.0)],
        ),
        (
            &CANVAS.replace("student01", "student 01"),
            vec![folder("student_01", 50.0)],
        ),
        (&shared_number, vec![folder("101", 50.0)]),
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
    let grades = |group| cells(&fill(MOODLE, [moodle(group, "17", 100.0)]).0, 1, 4);
    assert_eq!(grades("Team A"), ["", "20", "20", "3.00"]);
    assert_eq!(grades("Team C"), ["", "12.50", "", "3.00"]);
}

#[test]
fn moodle_groups_match_in_any_language_and_with_punctuation() {
    for book in [GERMAN.into(), GERMAN.replace("Gruppe", "Csoport")] {
        let (csv, _) = fill(
            book,
            [
                moodle("Team A", "17", 100.0),
                moodle("Lab 1 Ramp;D B", "18", 5.0),
            ],
        );
        assert_eq!(cells(&csv, 1, 4), ["5", "100", "80,00"]);
    }
    let namesakes = GERMAN.replace("Lab 1: R&D_B", "Team: A");
    let without_groups = MOODLE.replace("Group", "City");
    for (book, submission) in [
        (&*namesakes, moodle("Team A", "5", 100.0)),
        (&without_groups, moodle("Team C", "17", 100.0)),
        // What `grader unpack` calls a group's folder.
        (GERMAN, folder("17", 100.0)),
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
    let class = class.map(|(name, number)| moodle(name, number, 50.0));
    assert_eq!(
        cells(&fill(book, class).0, 1, 4),
        ["10", "10", "10", "3.00"]
    );
}

#[test]
fn an_anonymous_id_is_never_a_users() {
    let mut submission = canvas("101", 50.0);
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
        let mut class = class.map(|(name, number)| moodle(name, number, 0.0).student);
        class[1].extended_until = Some("2026-10-04T10:00:00Z".into());
        let uploads = open(book).complete(&mut class, None).unwrap();
        assert_eq!(uploads[0].time.as_deref(), Some("2026-10-05T02:00:00"));
        assert_eq!(class[0].extended_until.as_deref(), extension);
        let states = [uploads[0].state, uploads[1].state];
        assert_eq!(states, [UploadState::Draft, UploadState::Submitted]);
        assert!(uploads[1].time.is_none());
        assert!(class[1].extended_until.is_some());
    }
}

#[test]
fn the_latest_extension_counts_whichever_sheet_has_it() {
    let book = "Identifier,Full name,Status,Grade,Maximum grade,Last modified (grade)\n\
        Participant 17,Student 01,\"Extension granted until: Friday, 9 October 2026, 1:00 PM\",,100,-\n";
    for (own, latest) in [
        ("2026-10-05T10:00:00Z", "2026-10-09T13:00:00"),
        ("2026-10-12T10:00:00Z", "2026-10-12T10:00:00Z"),
    ] {
        let mut class = [moodle("Student 01", "17", 0.0).student];
        let roster = Roster::parse(format!("id,extended_until\n17,{own}\n").as_bytes());
        roster.unwrap().complete(&mut class, None).unwrap();
        open(book).complete(&mut class, None).unwrap();
        assert_eq!(class[0].extended_until.as_deref(), Some(latest));
    }
}

#[test]
fn an_identifier_that_fits_two_people_is_an_error() {
    let mut class = [folder("102", 0.0).student];
    let book = open(CANVAS.replace("0001", "102"));
    let error = book.complete(&mut class, None).err().unwrap();
    assert!(error.to_string().contains("more than one person"));

    let mut class = ["7", "submission_1"].map(|id| folder(id, 0.0).student);
    class[1].members = vec![Member {
        sid: Some("7".into()),
        ..Member::default()
    }];
    let roster = Roster::parse(b"id,free_days\n7,3\n").unwrap();
    let error = roster.complete(&mut class, None).err().unwrap();
    assert!(error.to_string().contains("fits both 7 and submission_1"));
}

#[test]
fn nobody_is_absent_while_some_work_may_be_theirs() {
    let absent = |book: &str, class: &[Submission]| {
        let class = Vec::from_iter(class.iter().map(|one| one.student.clone()));
        let found = absent_students(&class, Vec::new(), Some(&open(book))).ok()?;
        Some(Vec::from_iter(found.into_iter().map(|student| student.id)).join(" "))
    };
    let upload = |name, id| named(name, canvas(id, 0.0));
    let plain = |id| folder(id, 0.0);
    for (class, expected) in [
        // 103 is excused. Each has the id that their own upload would have.
        (vec![upload("01eleve", "101")], Some("102")),
        (
            vec![upload("01eleve", "101"), upload("left", "999")],
            Some("102"),
        ),
        (vec![plain("student01")], Some("student02")),
        (vec![plain("0001")], Some("0002")),
        (vec![plain("student01"), plain("studnet02")], None),
        (vec![upload("redpandas", "101")], None),
        (vec![upload("other", "999")], None),
    ] {
        assert_eq!(
            absent(CANVAS, &class).as_deref(),
            expected,
            "{}",
            class[0].student.id
        );
    }
    let rows = String::from_iter((1..=12).map(|n| format!("S,{n},,s{n},A,\n")));
    assert_eq!(
        absent(&format!("{CANVAS_HEAD}{rows}"), &[plain("s1")]),
        None
    );
    // The worksheet has a time for 17, so it is the download that lacks their work.
    let team = moodle("Team A", "5", 0.0);
    assert_eq!(
        absent(GERMAN, std::slice::from_ref(&team)).as_deref(),
        Some("")
    );
    assert_eq!(absent(MOODLE, &[team]).as_deref(), Some("participant-17"));
}
