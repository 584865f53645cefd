//! Checks gradebooks from the exported bytes to the bytes to import.

use encoding_rs::WINDOWS_1252;

use super::*;
use crate::model::Member;
use crate::report::tests::sample;

const CANVAS: &str = "\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (554),Huffman (555),Final Score
,,,,,,Manual Posting,
    Points Possible,,,,,10.00,40.00,(read only)
\"01, Élève\",101,0001,student01,A,9.50,,95.00
\"02, Student\",102,0002,student02,A,8.00,12.50,80.00
\"03, Student\",103,0003,student03,B,,EX,
";

const CANVAS_HEAD: &str =
    "Student,ID,SIS User ID,SIS Login ID,Section,Huffman (555)\nPoints Possible,,,,,40\n";

const MOODLE: &str = "\
Identifier,Full name,Email address,Group,Grade,Maximum Grade,Grade can be changed,Last modified (grade)
Participant 17,Student 01,student01@example.edu,Team B,,20.00,Yes,-
Participant 2002,Student 02,student02@example.edu,Team A,12.50,20.00,Yes,-
Participant 2003,Student 03,student03@example.edu,Team A,,20.00,Yes,-
Participant 2004,Student 04,student04@example.edu,Team A,3.00,20.00,No,-
";

fn scored(platform: Option<&str>, id: &str, score: f64) -> Submission {
    let mut submission = sample::graded(id, |_, _| None);
    submission.student.platform = platform.map(|name| serde_json::from_value(name.into()).unwrap());
    (submission.score, submission.raw_score) = (Some(score.into()), Some(score.into()));
    submission
}

fn named(name: &str, mut submission: Submission) -> Submission {
    submission.student.name = Some(name.into());
    submission
}

/// The CSV with plain line ends and no mark, and the warnings.
fn fill(
    book: impl AsRef<[u8]>,
    submissions: impl IntoIterator<Item = Submission>,
) -> (String, String) {
    let gradebook = crate::platforms::gradebook(book.as_ref(), None, "Huffman coding").unwrap();
    let Filled { csv, warnings, .. } = gradebook.fill(&sample::class(submissions));
    let csv = String::from_utf8(csv).unwrap();
    assert_eq!(
        csv.starts_with('\u{feff}'),
        !csv.trim_start_matches('\u{feff}').is_ascii()
    );
    (csv.replace(['\r', '\u{feff}'], ""), warnings.join("\n"))
}

/// The cells of `column` in the rows below the first `skip`.
fn cells(csv: &str, skip: usize, column: usize) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(csv.as_bytes());
    reader
        .records()
        .skip(skip)
        .map(|row| row.unwrap()[column].into())
        .collect()
}

fn error(book: &str, column: Option<&str>) -> String {
    format!(
        "{:#}",
        crate::platforms::gradebook(book.as_bytes(), column, "Huffman coding")
            .err()
            .unwrap()
    )
}

#[test]
fn canvas_gets_one_scaled_column_and_only_the_rows_that_were_graded() {
    let class = ["101", "103", "999"].map(|id| scored(Some("canvas"), id, 87.5));
    let (csv, warnings) = fill(CANVAS, class);
    assert_eq!(
        csv,
        format!("{CANVAS_HEAD}\"01, Élève\",101,0001,student01,A,35\n")
    );
    for listed in [
        "of the gradebook: 999",
        "no submission, so left as they were: 02, Student (102)",
        "locked, so left as they were: 03",
    ] {
        assert!(warnings.contains(listed), "{warnings}");
    }
}

#[test]
fn a_gradebook_is_read_however_a_spreadsheet_saved_it() {
    let class = || [scored(None, "101", 87.5), scored(None, "102", 31.25)];
    let european = CANVAS
        .replace(',', ";")
        .replace("; ", ", ")
        .replace('.', ",");
    let utf16 = "\u{feff}"
        .encode_utf16()
        .chain(european.replace(';', "\t").encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    for book in [
        format!("\u{feff}{}", CANVAS.replace('\n', "\r\n")).into_bytes(),
        format!("sep=;\nGrades; autumn\n;;;\n\n{european};;;\n").into_bytes(),
        CANVAS
            .replace("Student,ID,SIS User ID", "STUDENT, id ,sis user id")
            .into_bytes(),
        CANVAS
            .lines()
            .flat_map(|line| [",", line, ",,\n"])
            .collect::<String>()
            .into_bytes(),
        WINDOWS_1252.encode(CANVAS).0.into(),
        utf16,
    ] {
        assert_eq!(fill(book, class()), fill(CANVAS, class()));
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
            let (csv, warnings) = fill(
                CANVAS,
                [Submission {
                    status,
                    score: score.map(Points::from),
                    ..scored(None, id, 0.0)
                }],
            );
            assert_eq!(cells(&csv, 2, 5) == ["0"], is_written, "{status:?} {csv}");
            assert_eq!(
                warnings.contains("from 12.50 to 0"),
                is_written && id == "102"
            );
        }
    }
}

#[test]
fn a_folder_matches_an_id_a_student_number_or_a_login() {
    for id in ["102", "0102", "2", "0002", "Student02"] {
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
        member(Some("103"), "c@example.edu"),
    ];
    let (csv, warnings) = fill(CANVAS, [group]);
    assert_eq!(cells(&csv, 2, 1), ["101", "102"]);
    assert!(
        warnings.contains("c@example.edu in submission_1"),
        "{warnings}"
    );
}

#[test]
fn moodle_keeps_every_other_cell() {
    let (csv, _) = fill(
        MOODLE,
        [named("Student 03", scored(Some("moodle"), "2003", 33.33))],
    );
    assert_eq!(csv, MOODLE.replace("Team A,,", "Team A,6.67,"));
}

#[test]
fn a_guessed_code_page_is_reported_where_text_is_imported() {
    let book = MOODLE.replace("Student", "Élève");
    assert!(
        fill(WINDOWS_1252.encode(&book).0, [])
            .1
            .contains("read as Windows-1252")
    );
    assert!(!fill(book, []).1.contains("read as Windows-1252"));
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
fn a_translated_worksheet_needs_its_column_named() {
    let book = "ID;Name;Status;Bewertung;Bestwertung;Zuletzt geändert\nTeilnehmer/in2001;Student 01;;;7,50;-\n";
    assert!(error(book, None).contains("--column"));
    let gradebook = crate::platforms::gradebook(book.as_bytes(), Some("bewertung"), "").unwrap();
    let csv = gradebook
        .fill(&sample::class([scored(Some("moodle"), "2001", 50.0)]))
        .csv;
    assert!(csv.ends_with(b"Teilnehmer/in2001,Student 01,,3.75,7.5,-\r\n"));
}

#[test]
fn no_name_becomes_a_formula() {
    let (csv, _) = fill(MOODLE.replace("Student 01", "=1+1;@A1"), []);
    assert_eq!(cells(&csv, 1, 1)[0], "'=1+1;'@A1");
}

#[test]
fn an_unclear_column_must_be_named() {
    let book = CANVAS.replace("Quiz", "Huffman quiz");
    assert!(
        error(&book, None).ends_with(r#"--column one of "Huffman quiz (554)", "Huffman (555)""#)
    );
    for column in ["huffman", "555", "Huffman (555)"] {
        let Gradebook { export, .. } =
            crate::platforms::gradebook(book.as_bytes(), Some(column), "").unwrap();
        assert_eq!(export.head[0][5], "Huffman (555)");
    }
}

#[test]
fn an_unusable_gradebook_says_why() {
    for (book, column, why) in [
        (CANVAS, Some("Final Score"), "no column that takes grades"),
        (CANVAS, Some("Section"), "no column that takes grades"),
        (&CANVAS.replace("40.00", "0"), None, "above 0"),
        (&CANVAS.replace("40.00", "\"1,000\""), None, "thousands"),
        (CANVAS_HEAD, None, "no students"),
        (&MOODLE.replace("Maximum Grade", "Scale"), None, "Point"),
        (
            &MOODLE.replace(" (grade)", ""),
            None,
            "Last modified (grade)",
        ),
        (MOODLE, Some("Group"), "leave out --column"),
        ("name,score\nstudent01,3\n", None, "neither"),
        ("", None, "neither"),
        ("PK\x03\x04", None, "save it as CSV"),
    ] {
        let error = error(book, column);
        assert!(error.contains(why), "{error}");
    }
}
