//! Reading an export, and writing it back.

use encoding_rs::WINDOWS_1252;

use super::*;

#[test]
fn a_gradebook_is_read_however_a_spreadsheet_saved_it() {
    let class = || [folder("101", 87.5), folder("102", 31.25)];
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
fn moodle_keeps_every_other_cell() {
    let (csv, _) = fill(MOODLE, [moodle("Student 03", "2003", 33.33)]);
    assert_eq!(csv, MOODLE.replace("Team A,,", "Team A,6.67,"));
}

#[test]
fn a_guessed_code_page_is_reported_where_text_is_imported() {
    let book = MOODLE.replace("Student", "Élève");
    assert!(
        fill(WINDOWS_1252.encode(&book).0, [])
            .1
            .contains("read as windows-1252")
    );
    assert!(!fill(book, []).1.contains("read as windows-1252"));
}

#[test]
fn a_translated_worksheet_needs_its_column_named() {
    let book = "ID;Name;Status;Bewertung;Bestwertung;Zuletzt geändert\nTeilnehmer/in2001;Student 01;;;7,50;-\n";
    assert!(error(book, None).contains("--column"));
    let (csv, _) = fill(book, [scored(Some("moodle"), "2001", 50.0)]);
    assert!(
        csv.ends_with("Teilnehmer/in2001,Student 01,,3.75,\"7,50\",-\n"),
        "{csv}"
    );
}

#[test]
fn cells_that_are_not_ours_are_never_altered() {
    for cell in ["Good work; -2 for style", "- one\n- two ", " =1+1;@A1"] {
        let (csv, warnings) = fill(MOODLE.replace("Student 01", &format!("\"{cell}\"")), []);
        assert_eq!(cells(&csv, 1, 1)[0], cell);
        assert_eq!(warnings.contains("formula"), cell.contains('='));
    }
    assert_eq!(fill(GERMAN, []).0, GERMAN);
}

#[test]
fn a_spreadsheets_decimal_comma_does_not_reach_an_english_moodle() {
    let european = MOODLE
        .replace(',', ";")
        .replace(".00", ",00")
        .replace(".50", ",50");
    assert_eq!(fill(european, []).0, MOODLE);
}

#[test]
fn canvas_may_give_names_in_two_columns_and_cells_that_take_no_grade() {
    let book = "LastName,FirstName,ID,Section,P3 (7)\n  Points Possible,,,,100\n01,Student,101,A,\n02,Student,102,A,N/A\n";
    let (csv, warnings) = fill(book, ["101", "102"].map(|id| canvas(id, 90.0)));
    assert_eq!(
        csv,
        "LastName,FirstName,ID,Section,P3 (7)\nPoints Possible,,,,100\n01,Student,101,A,90\n"
    );
    assert!(
        warnings.contains("Canvas ignores a grade, so left as they were: 02, Student (102)"),
        "{warnings}"
    );
}

#[test]
fn a_guessed_column_that_holds_grades_must_be_named() {
    let book = CANVAS.replace("Huffman coding", "Huffman quiz");
    assert!(error(&book, None).contains("already holds grades; give --column"));
    assert!(
        fill(book.replace("12.50", ""), [])
            .1
            .contains("\"Huffman quiz (555)\"")
    );
}

#[test]
fn an_unclear_column_must_be_named() {
    let book = CANVAS
        .replace("Quiz", "Huffman quiz")
        .replace(" coding", "");
    assert!(
        error(&book, None).ends_with(r#"--column one of "Huffman quiz (554)", "Huffman (555)""#)
    );
    for column in ["huffman", "555", "Huffman (555)"] {
        let export = crate::platforms::gradebook(book.as_bytes(), Some(column), "").unwrap();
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
