//! What Moodle's worksheet says, and what Moodle does with the one that we write.

use super::*;
use crate::assignment::LatePolicy;

const ENGLISH: &str = "Identifier,Full name,Status,Allow submissions from,Due date,Cut-off date,Group,Grade,Maximum grade,Grade can be changed,Last modified (submission),Last modified (grade),Feedback comments";
/// No title but the grade's is one that the grader knows.
const TRANSLATED: &str = "ID,A,B,C,D,E,F,Bewertung,G,H,I (J),I (K),L";

const DUE: &str = "1 October 2026 23:59";
const LATER: &str = "5 October 2026 23:59";

/// Participant `number`, who handed in on 3 October.
fn row(number: u8, status: &str, due: &str, group: &str) -> String {
    format!(
        "\nParticipant {number},Student 0{number},{status} -  - ,,{due},,{group},,100.00,Yes,3 October 2026 09:00,-,Well done"
    )
}

fn student(number: u8, score: f64) -> Submission {
    moodle(&format!("Student 0{number}"), &number.to_string(), score)
}

#[test]
fn a_rows_own_due_date_and_state_are_read_in_any_language() {
    let policy: LatePolicy = toml::from_str(
        "deadline = '2026-10-01 23:59 UTC'\npercent_per_day = 10\nplatform_time_zone = 'UTC'",
    )
    .unwrap();
    let rows = [
        ("Submitted for grading", DUE),
        ("Remis pour évaluation", LATER),
        ("Erneut geöffnet", DUE),
        ("Ismeretlen - Eddig: 2026. nemtudom 9. 12:00", LATER),
        ("Entwurf", DUE),
        ("Enviado", ""),
    ];
    let rows = (1..)
        .zip(rows)
        .map(|(at, (status, due))| row(at, status, due, ""));
    let rows = String::from_iter(rows);
    for header in [ENGLISH, TRANSLATED] {
        let mut class = Vec::from_iter((1..=6).map(|number| student(number, 0.0).student));
        let book = open(format!("{header}{rows}"));
        let uploads = book.complete(&mut class, Some(&policy)).unwrap();
        assert_eq!(
            Vec::from_iter(class.iter().map(|one| one.extended_until.as_deref())),
            [
                None,
                Some("2026-10-05T23:59:00"),
                None,
                Some("Eddig: 2026. nemtudom 9. 12:00"),
                None,
                Some("no due date")
            ]
        );
        use UploadState::{Draft, Reopened, Submitted, Unknown};
        assert_eq!(
            Vec::from_iter(uploads.iter().map(|upload| upload.state)),
            [Submitted, Submitted, Reopened, Unknown, Draft, Submitted]
        );
    }
}

#[test]
fn comments_are_never_written_back() {
    for header in [ENGLISH, TRANSLATED] {
        let book = format!("{header}{}", row(1, "Submitted", DUE, ""));
        let (csv, _) = fill(book, [student(1, 50.0)]);
        assert!(
            csv.ends_with(",50,100.00,Yes,3 October 2026 09:00,-\n"),
            "{csv}"
        );
    }
    let moved = "Feedback comments,Identifier,Grade,Maximum grade,Last modified (grade)\nWell done,Participant 1,,100,-";
    assert_eq!(
        fill(moved, [student(1, 50.0)]).0,
        "Identifier,Grade,Maximum grade,Last modified (grade)\nParticipant 1,50,100,-\n"
    );
}

#[test]
fn a_group_is_found_as_moodle_writes_its_name() {
    for (group, folder) in [
        ("R&D's_team", "Ramp;Ds team"),
        ("Rd", "Rd"),
        ("a > b", "a gt; b"),
        ("Why? *", "Why_ _"),
        ("The `A`: 1/2", "The A 12"),
        ("R&D-1", "RD-1-Student 01"),
        ("R&D-1", "Ramp;D-1-01 Student"),
        ("Team A", "Team A-Participant"),
    ] {
        for header in [ENGLISH, TRANSLATED] {
            let rows = row(1, "Submitted", DUE, group) + &row(2, "Submitted", DUE, "RD");
            let submission = moodle(folder, "1", 50.0);
            let (csv, _) = fill(format!("{header}{rows}"), [submission]);
            assert_eq!(cells(&csv, 1, 7), ["50", ""], "{folder}");
        }
    }
}

#[test]
fn our_own_grade_is_known_when_it_comes_back_with_fewer_decimals() {
    let ours = Written::from([("1".into(), vec![88.25.into()])]);
    for (cell, maximum, score, written, is_replaced) in [
        ("88.3", "100.0", 93.25, "93.25", true),
        ("88", "100", 93.25, "93.25", true),
        ("88", "100", 88.4, "88.4", true),
        ("88.3", "100.0", 88.25, "88.25", false),
        // These are a person's.
        ("88.2", "100.0", 93.25, "88.2", false),
        ("88.30", "100.00", 93.25, "88.30", false),
        ("88", "100.00", 93.25, "88", false),
    ] {
        let book = format!(
            "Identifier,Grade,Maximum grade,Last modified (grade)\nParticipant 1,{cell},{maximum},-"
        );
        let filled = filled(book, [student(1, score)], &ours);
        let csv = String::from_utf8(filled.csv).unwrap();
        assert_eq!(cells(&csv, 1, 1), [written]);
        assert_eq!(filled.hand_grades.len(), usize::from(cell == written));
        assert_eq!(
            filled.warnings.concat().contains("is replaced"),
            is_replaced
        );
    }
}

#[test]
fn staff_are_told_of_each_row_that_moodle_would_skip() {
    let (by_hand, tick) = ("enter the 0 in Moodle by hand", "tick \"Allow updating");
    for (cell, saved, earlier, score, advice) in [
        ("", "-", None, 0.0, None),
        ("", LATER, None, 0.0, Some(by_hand)),
        ("", LATER, None, 50.0, Some(tick)),
        ("40.00", LATER, Some(40.0), 0.0, Some(tick)),
        ("40.00", LATER, Some(40.0), 40.0, None),
        // The 40 may have been imported since this worksheet was downloaded.
        ("", "-", Some(40.0), 50.0, Some(tick)),
    ] {
        let book = format!(
            "Identifier,Grade,Maximum grade,Last modified (grade)\nParticipant 1,{cell},100.00,{saved}"
        );
        let ours = Written::from_iter(earlier.map(|grade| ("1".into(), vec![Points::from(grade)])));
        let warnings = filled(book, [student(1, score)], &ours).warnings.concat();
        let given = [by_hand, tick]
            .into_iter()
            .find(|words| warnings.contains(words));
        assert_eq!(given, advice, "{warnings}");
    }
}

#[test]
fn team_mates_with_a_folder_each_share_an_extension() {
    let extended = format!("Submitted - Extension granted until: {LATER}");
    let rows = [
        (1, &*extended, "A"),
        (2, "Submitted", "A"),
        (3, "Submitted", "B"),
    ];
    let book = String::from_iter(rows.map(|(at, status, group)| row(at, status, DUE, group)));
    let mut class = rows
        .map(|(at, _, group)| named(&format!("{group}-Student 0{at}"), student(at, 0.0)).student);
    open(format!("{ENGLISH}{book}"))
        .complete(&mut class, None)
        .unwrap();
    assert_eq!(
        class.map(|one| one.extended_until.is_some()),
        [true, true, false]
    );
}

#[test]
fn commas_in_the_dates_of_a_translated_worksheet_are_not_its_separator() {
    let mut book = "ID;Name;Bewertung;Bestwertung;Fällig;A (B);A (C)".to_owned();
    let times = ["Montag, 5. Oktober 2026, 02:00"; 2].join(";");
    for number in 1..=2 {
        book += &format!("\nTeilnehmer/in{number};Student 0{number};;100,00;x;{times}");
    }
    assert_eq!(cells(&fill(book, [student(1, 50.0)]).0, 1, 2), ["50", ""]);
}
