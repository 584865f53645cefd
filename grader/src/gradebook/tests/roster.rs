//! Rosters, from their bytes to the rows of a gradebook.

use super::*;
use crate::model::Student;

fn completed(roster: impl AsRef<[u8]>, ids: &[&str]) -> (Vec<Student>, String) {
    let mut class = Vec::from_iter(ids.iter().map(|id| folder(id, 0.0).student));
    let roster = Roster::parse(roster.as_ref()).unwrap();
    let listing = roster.complete(&mut class, None).unwrap();
    for (student, time) in class.iter_mut().zip(listing.times) {
        if let RosterTime::At(time) = time {
            student.submitted_at = Some(time);
        }
    }
    (class, listing.warnings.join("\n"))
}

/// The Canvas ids of the rows that get a grade, each with the place of its student.
fn rows(students: Vec<Student>) -> Vec<(String, String)> {
    let graded = (1..).zip(students).map(|(place, student)| Submission {
        student,
        ..folder("", f64::from(place) * 2.5)
    });
    let (csv, _) = fill(CANVAS.replace("EX", ""), graded);
    cells(&csv, 2, 1)
        .into_iter()
        .zip(cells(&csv, 2, 5))
        .collect()
}

const ROSTER: &str = "id,name,sid,email,section,submitted_at,extended_until,free_days
007,Élève 01,0002,a@example.edu,A,2026-10-15 14:05,2026-10-16 23:59 UTC,2
student02,Student 02,0001,,B,,,
gone,,,,,,,
";

#[test]
fn a_roster_says_who_and_when() {
    let (students, warnings) = completed(ROSTER, &["007", "student02", "extra"]);
    let Student {
        name,
        section,
        submitted_at,
        extended_until,
        free_days,
        ..
    } = students[0].clone();
    let texts = [name, section, submitted_at, extended_until].map(Option::unwrap);
    assert_eq!(
        (texts.join("|"), free_days),
        (
            "Élève 01|A|2026-10-15T14:05:00|2026-10-16T23:59:00Z".into(),
            Some(2)
        )
    );
    assert_eq!(
        warnings,
        "1 handed in, but not in the roster: `extra`\n1 in the roster with no submission: `gone`"
    );
    // The folder `student02` has the login of 102, but the roster says that it is 101's.
    assert_eq!(
        rows(students),
        [("101".into(), "2".into()), ("102".into(), "1".into())]
    );
}

#[test]
fn a_roster_is_read_however_a_spreadsheet_saved_it() {
    let ids = ["007", "student02"];
    for roster in [
        format!(
            "\u{feff}Class list\r\n\r\n{}",
            ROSTER.replace(',', " ; ").replace('\n', "\r\n")
        )
        .into_bytes(),
        ROSTER
            .replace("id,name,sid,email", "ID,Full name,Student ID,Email address")
            .into_bytes(),
        ROSTER
            .replace("007", "7")
            .replace("2026-10-15 14:05", "10/15/26 2:05 PM")
            .into_bytes(),
        ROSTER.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(ROSTER).0.into(),
    ] {
        assert_eq!(completed(roster, &ids).0, completed(ROSTER, &ids).0);
    }
}

#[test]
fn github_classrooms_roster_maps_clones_to_rows() {
    let roster = "identifier,github_username,github_id,name\n0001,b,11,\nstudent02,A-b,12,\n103,c,13,\nlate joiner,,,\n";
    let expected =
        [("101", "2"), ("102", "1"), ("103", "3")].map(|(id, place)| (id.into(), place.into()));
    for clones in [["hw-3-a-b", "hw-3-b", "hw-3-c"], ["a-b", "b", "c"]] {
        let (students, warnings) = completed(roster, &clones);
        assert_eq!((rows(students), &*warnings), (expected.to_vec(), ""));
    }
    let groups = "identifier,github_username,group_name\n0001,a,Team A!\n0003,c,Team A!\n";
    assert_eq!(
        rows(completed(groups, &["hw3-team-a"]).0),
        ["101", "103"].map(|id| (id.into(), "1".into()))
    );
}

#[test]
fn the_repository_that_classroom_names_is_the_one_that_counts() {
    let roster = "github_username,roster_identifier,student_repository_name\na,0001,hw3-a-1\nb,0002,hw3-b\nc,0003,renamed\n";
    for (clones, expected) in [
        (&["hw3-a", "hw3-a-1", "hw3-b"][..], "101=2 102=3"),
        (&["hw3-a", "hw3-b", "renamed"], "102=2 103=3"),
        (&["hw3-a-1"], "101=1"),
        // Some tools name each clone after its student.
        (&["a", "b"], "101=1 102=2"),
    ] {
        let rows = rows(completed(roster, clones).0);
        let rows = Vec::from_iter(rows.iter().map(|(id, place)| format!("{id}={place}")));
        assert_eq!(rows.join(" "), expected);
    }
}

#[test]
fn a_student_has_the_sections_of_all_their_rows() {
    let (students, _) = completed("id,section\na,Lecture\na,Lab B\n", &["a"]);
    assert_eq!(students[0].section.as_deref(), Some("Lab B and Lecture"));
}

#[test]
fn an_unusable_roster_says_why() {
    for (roster, why) in [
        ("name,email\na,b\n", "no column called `id`"),
        ("id,name\n", "no students"),
        (
            "id,submitted_at\na,01/02/2026 10:00\n",
            "submitted_at of a is \"01/02/2026 10:00\", which could have the day or",
        ),
        ("id,submitted_at\na,2026-10-01\n", "with a time of day"),
        ("id,free_days\na,two\n", "whole number"),
    ] {
        let error = Roster::parse(roster.as_bytes()).err().unwrap().to_string();
        assert!(error.contains(why), "{error}");
    }
    assert!(
        completed("id,submited\na,1\n", &["a"])
            .1
            .contains("`submited` are not used")
    );
}

#[test]
fn an_open_quote_is_refused_and_a_note_may_have_lines() {
    for rows in [
        "a,\"One,1,\nb,Two,2,\n",
        "a,\"One,1,\nb,\"Two\",2,\n",
        "a,One,1,\"note\nb,Two,2,\n",
        "a,One,1,\nb,\"Two,2,",
    ] {
        let error = Roster::parse(format!("id,name,sid,notes\n{rows}").as_bytes()).err();
        assert!(
            error.unwrap().to_string().contains("close its quote"),
            "{rows}"
        );
    }
    assert!(Roster::parse(b"id,name,sid,notes\na,One,1,\"ill,\nthen well\"\n").is_ok());
}
