//! From Moodle's downloads and worksheets to the files that go back.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use crate::fake::right;
use crate::support::{Desk, assert_has};

const LATE: &str =
    "[late]\ndeadline = 2026-10-01T12:00:00Z\npercent_per_day = 10\nplatform_time_zone = 'UTC'";
const HEAD: &str = "Identifier,Full name,Status,Group,Grade,Maximum grade,Last modified (submission),Last modified (grade)\n";

/// Each file of return.zip, by its name.
fn returned(desk: &Desk) -> Vec<(String, String)> {
    let zip = File::open(desk.path("grades/return.zip")).unwrap();
    let mut zip = zip::ZipArchive::new(zip).unwrap();
    let mut files = Vec::new();
    for index in 0..zip.len() {
        let file = zip.by_index(index).unwrap();
        files.push((file.name().into(), io::read_to_string(file).unwrap()));
    }
    files.sort();
    files
}

/// The grades in gradebook.csv, such as `1=100 2=62.35`, in the order of the participants' numbers.
fn grades_to_import(desk: &Desk) -> String {
    let mut reader = csv::Reader::from_path(desk.path("grades/gradebook.csv")).unwrap();
    let mut titles = reader.headers().unwrap().iter();
    let column = titles.position(|title| ["Grade", "Bewertung"].contains(&title));
    let mut grades = Vec::new();
    for row in reader.records().flatten() {
        let number = row[0].trim_start_matches(|c: char| !c.is_ascii_digit());
        grades.push((
            number.parse::<u32>().unwrap(),
            row[column.unwrap()].to_owned(),
        ));
    }
    grades.retain(|(_, grade)| !grade.is_empty());
    grades.sort();
    Vec::from_iter(grades.iter().map(|(id, grade)| format!("{id}={grade}"))).join(" ")
}

#[test]
fn each_member_of_a_group_may_have_a_folder() {
    let desk = Desk::new();
    let folders = [
        "Team A-Student 01_1",
        "Team A-Student 02_2",
        "Team B-Student 03_3",
    ];
    let mut sheet = HEAD.to_owned();
    for (number, folder) in (1..).zip(folders) {
        desk.write(
            &format!("d/{folder}_assignsubmission_file_/lib.rs"),
            right(),
        );
        sheet += &format!(
            "Participant {number},Student 0{number},Submitted,{},,20,-,-\n",
            &folder[..6]
        );
    }
    desk.fake_assignment("").write("sheet.csv", sheet);
    desk.grade("d -a hw --gradebook sheet.csv");
    assert_eq!(grades_to_import(&desk), "1=20 2=20 3=20");
    desk.run("show 1")
        .says("Same sources as 3 (Team B-Student 03).");
    let pages = returned(&desk);
    assert_eq!(pages.len(), 3);
    for ((name, page), folder) in pages.iter().zip(folders) {
        assert_eq!(
            *name,
            format!("{folder}_assignsubmission_file_/feedback.html")
        );
        assert_has(page, "scale, that is 20 / 20.");
    }
}

#[test]
fn a_reopened_row_has_no_time_and_a_status_that_cannot_be_read_is_flagged() {
    let desk = Desk::new();
    desk.fake_assignment(LATE)
        .write("d/Student 01_1_assignsubmission_file/lib.rs", right());
    let grade = |status: &str, day: u8| {
        let row = format!("Participant 1,Student 01,{status},,,100,{day} October 2026 09:00,-\n");
        desk.write("sheet.csv", HEAD.to_owned() + &row);
        let grades = desk.grade("d -a hw --gradebook sheet.csv");
        let row = grades.of("1");
        let flag = row.0["flags"][0]["label"].as_str().unwrap_or("none");
        format!("{} {flag}", row.score().unwrap())
    };
    assert_eq!(grade("Reopened - 8 days late", 9), "100 reopened");
    // There is no such day, so the time cannot be read.
    assert_eq!(grade("Submitted for grading", 99), "100 unread-time");
    assert_eq!(grade("Submitted for grading", 2), "90 none");
    assert_eq!(grade("Reopened - 8 days late", 9), "90 none");
    assert_eq!(grade("Ismeretlen", 2), "90 unread-status");
    assert_eq!(grade("Ismeretlen - 2 October 2026 23:00", 2), "100 none");
    assert_eq!(
        grade("Submitted - Extension granted until: soon", 2),
        "100 none"
    );
    desk.run("show 1").says("Needs a person (late)");
}

#[test]
fn the_marks_of_an_absent_participant_never_go_to_the_group_with_their_number() {
    let desk = Desk::new();
    let sheet = |time: &str| {
        format!(
            "{HEAD}Participant 1,Student 01,Submitted,A,,100,1 October 2026 09:00,-\n\
             Participant 7,Student 02,Submitted,B,,100,{time},-\n\
             Participant 8,Student 03,Submitted,C,,100,{time},-\n"
        )
        .replace("(grade)", "(grade),Username")
        .replace(
            "B,,100,3 October 2026 09:00,-",
            "B,,100,3 October 2026 09:00,-,student02",
        )
        .replace("B,,100,-,-", "B,,100,-,-,student02")
    };
    desk.fake_assignment(LATE)
        .write("d/A_5_assignsubmission_file/lib.rs", right())
        .write("sheet.csv", sheet("-"))
        .grade("d -a hw --gradebook sheet.csv");
    desk.run("mark student02 --extend 2026-10-05T12:00:00Z")
        .exits(0);
    desk.run("mark participant-8 --score 0 --reason Nothing")
        .exits(0);
    assert_eq!(grades_to_import(&desk), "1=100 8=0");

    desk.write("d/B_6_assignsubmission_file/lib.rs", right())
        .write("d/C_7_assignsubmission_file/lib.rs", right())
        .write("sheet.csv", sheet("3 October 2026 09:00"))
        .grade("d --gradebook sheet.csv");
    assert_eq!(grades_to_import(&desk), "1=100 7=100 8=80");
    // A report that changes nothing still warns about the zip.
    desk.run("report grades").exits(0).says("after April 2023");
}

/// Runs the grader beside a copy of the corpus's `moodle/`, and returns its warnings.
fn grade_corpus(desk: &Desk, args: &str) -> String {
    let corpus = PathBuf::from(std::env::var_os("HUFFMAN_CORPUS").unwrap());
    if !desk.path("moodle").exists() {
        desk.copy(&corpus.join("moodle"), "moodle");
    }
    desk.run(&format!("{args} -a moodle/assignment.toml"))
        .exits(0)
        .stderr
}

/// Grades the zip in the corpus's folder `name` afresh, with the worksheet beside it.
fn grade_folder(desk: &Desk, name: &str, zip: &str) -> String {
    let _ = std::fs::remove_dir_all(desk.path("grades"));
    let column = if name == "de" { "Bewertung" } else { "Grade" };
    let sheet = format!("--gradebook moodle/{name}/worksheet.csv --column {column}");
    grade_corpus(desk, &format!("moodle/{name}/{zip}.zip {sheet}"))
}

#[test]
#[ignore = "needs HUFFMAN_CORPUS"]
fn the_corpus_from_a_real_moodle_gets_its_grades_and_its_pages() {
    let desk = Desk::new();
    let individual = "1=62.35 3=100 4=0 5=100 6=97.65 7=80 8=100 9=97.65";
    let groups = "11=97.65 12=0 13=97.65 14=62.35 15=62.35 16=90 17=90 18=100 19=100 20=0";
    let pairs = "31=0 32=62.35 33=62.35 34=100 35=0 36=100 37=97.65 38=100 39=100 40=97.65";
    let blind = "22=0 26=12.47 29=17.53 30=20";
    // Each folder of return.zip, with the score on its page.
    let of_groups = &[
        "Ramp;Ds team_3=97.65",
        "Team A_1=100",
        "Team B_2=62.35",
        "Équipe 4_4=90",
    ][..];
    let of_pairs = &[
        "Pair 1_31=100",
        "Pair 2_32=62.35",
        "Pair 3_33=97.65",
        "Pair 4_34=0",
        "Pair 5_35=100",
    ];
    let of_blind = &[
        "Participant_22=0",
        "Participant_26=62.35",
        "Participant_29=87.65",
        "Participant_30=100",
    ][..];
    for (name, zip, grades, pages) in [
        ("individual", "folders", individual, None),
        ("individual", "flat", individual, None),
        ("groups", "folders", groups, Some(of_groups)),
        ("groups", "flat", groups, Some(of_groups)),
        ("pairs", "folders", pairs, Some(of_pairs)),
        ("de", "folders", "44=80 45=100 48=97.65 49=62.35", None),
        ("workflow", "folders", "73=100 74=62.35", None),
        ("blind", "flat", blind, Some(of_blind)),
        ("blind", "folders", blind, Some(of_blind)),
    ] {
        grade_folder(&desk, name, zip);
        assert_eq!(grades_to_import(&desk), grades, "{name}/{zip}");
        let mut found = Vec::new();
        for (path, page) in returned(&desk) {
            let (folder, _) = path.split_once("_assignsubmission_file").unwrap();
            let (_, score) = page.split_once("class=\"score\">").unwrap();
            found.push(format!("{folder}={}", score.split(' ').next().unwrap()));
        }
        assert!(pages.is_none_or(|pages| found == pages), "{found:?}");
    }
    assert_has(&desk.feedback("26"), "12.47 / 20");

    let said = grade_folder(&desk, "comment-first", "folders");
    assert_eq!(grades_to_import(&desk), "86=62.35 88=0");
    assert_has(&said, "by hand): Student O'Three (Participant 88)");

    let rubric = desk.read("moodle/assignment.toml");
    desk.write(
        "moodle/assignment.toml",
        rubric.replace("zone = \"America/Los_Angeles", "zone = \"Pacific/Honolulu"),
    );
    grade_folder(&desk, "tz", "folders");
    assert_eq!(grades_to_import(&desk), "65=62.35 68=97.65 69=100 70=80");
}

#[test]
#[ignore = "needs HUFFMAN_CORPUS"]
fn the_corpus_from_a_real_moodle_is_graded_again_later_in_the_term() {
    let desk = Desk::new();
    let both = "moodle/individual/folders.zip moodle/round2/folders.zip --gradebook moodle/round2/worksheet.csv";
    grade_corpus(&desk, both);
    assert_eq!(desk.grades("grades").of("3").score(), Some(100.0));

    grade_folder(&desk, "individual", "folders");
    let said = grade_corpus(&desk, both);
    // A person gave 1 their grade, and 9 is locked. This folder never wrote the 70 of 8.
    let grades = "1=85.00 2=52.35 3=100 4=90 5=100 6=97.65 7=100 8=70.00 9=97.65";
    assert_eq!(grades_to_import(&desk), grades);
    assert_has(
        &said,
        "in the spreadsheet\"): Student O'Three (Participant 7)",
    );
    assert!(!desk.read("grades/gradebook.csv").contains("omment"));
    assert!(desk.grades("grades").of("3").0["flags"].is_null());
}
