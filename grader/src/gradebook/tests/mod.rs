//! Checks gradebooks from the exported bytes to the bytes to import.

mod grades;
mod matching;
mod moodle;
mod roster;
mod sheets;

use super::*;
use crate::model::{Member, Points, Status, Submission};
use crate::report::tests::sample;

const CANVAS: &str = "\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (554),Huffman coding (555),Final Score
,,,,,,Manual Posting,
    Points Possible,,,,,10.00,40.00,(read only)
\"01, Élève\",101,0001,student01,A,9.50,,95.00
\"02, Student\",102,0002,student02,A,8.00,12.50,80.00
\"03, Student\",103,0003,student03,B,,EX,
";

const CANVAS_HEAD: &str =
    "Student,ID,SIS User ID,SIS Login ID,Section,Huffman coding (555)\nPoints Possible,,,,,40\n";

const GERMAN: &str = "\
ID,Vollständiger Name,Status,Gruppe,Bewertung,Bestwertung,Bewertung kann geändert werden,Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung)
Teilnehmer/in17,Student 01,Entwurf (nicht abgegeben),Lab 1: R&D_B,,\"100,00\",Ja,\"Montag, 5. Oktober 2026, 02:00\",-
Teilnehmer/in18,Student 02,Abgegeben,Team A,,\"100,00\",Ja,-,-
Teilnehmer/in19,Student 03,Abgegeben,Team A,\"80,00\",\"100,00\",Nein,-,-
";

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

fn canvas(id: &str, score: f64) -> Submission {
    scored(Some("canvas"), id, score)
}

fn moodle(name: &str, number: &str, score: f64) -> Submission {
    named(name, scored(Some("moodle"), number, score))
}

/// Work that came through no platform.
fn folder(id: &str, score: f64) -> Submission {
    scored(None, id, score)
}

fn named(name: &str, mut submission: Submission) -> Submission {
    submission.student.name = Some(name.into());
    submission
}

/// The grades in the exports above, as if an earlier run had written them.
fn earlier() -> Written {
    ["102", "2002"]
        .map(|id| (id.into(), [12.5.into()].into()))
        .into()
}

fn open(book: impl AsRef<[u8]>) -> Export {
    let column = book.as_ref().starts_with(b"ID").then_some("Bewertung");
    crate::platforms::gradebook(book.as_ref(), column, "Huffman coding").unwrap()
}

fn filled(
    book: impl AsRef<[u8]>,
    submissions: impl IntoIterator<Item = Submission>,
    earlier: &Written,
) -> Filled {
    open(book).fill_in(&sample::class(submissions), earlier)
}

/// The CSV with plain line ends and no mark, and the warnings.
fn fill(
    book: impl AsRef<[u8]>,
    submissions: impl IntoIterator<Item = Submission>,
) -> (String, String) {
    let Filled { csv, warnings, .. } = filled(&book, submissions, &earlier());
    let csv = String::from_utf8(csv).unwrap();
    assert_eq!(
        csv.starts_with('\u{feff}'),
        book.as_ref().starts_with("\u{feff}".as_bytes())
            && !csv.trim_start_matches('\u{feff}').is_ascii()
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
    let read = crate::platforms::gradebook(book.as_bytes(), column, "Huffman coding");
    format!("{:#}", read.err().unwrap())
}
