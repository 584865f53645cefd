//! From a download to the files that go back to the platform.

use crate::fake::right;
use crate::support::{Desk, Ran, assert_has};

const HEAD: &str =
    "Student,ID,SIS User ID,SIS Login ID,Section,Huffman coding (7)\nPoints Possible,,,,,50\n";

#[test]
fn the_printed_command_adopts_a_grade_that_a_person_entered() {
    let desk = Desk::new();
    desk.fake_assignment("")
        .write("class/it's $me/notes.md", "");
    desk.write("roster.csv", "id,sid\nit's $me,0001\n");
    desk.write(
        "export.csv",
        format!("{HEAD}Student 01,101,0001,student01,A,42.50\n"),
    );
    let grade = || {
        desk.run("class -a hw --roster roster.csv --gradebook export.csv --out term")
            .exits(0)
    };

    let first = grade()
        .says("Read class as plain folders")
        .says("has 42.5")
        .says("no row got a grade");
    let command = first
        .stderr
        .lines()
        .find_map(|line| line.strip_prefix("  grader mark "));
    let mut shell = desk.program("sh", "-c");
    shell
        .arg(format!("\"$0\" mark {}", command.unwrap()))
        .arg(env!("CARGO_BIN_EXE_grader"));
    Ran::of(&mut shell).exits(0);

    let second = grade().says("ready to import");
    assert!(!second.stderr.contains("grader mark"), "{}", second.stderr);
    assert_eq!(desk.grades("term").of("it's $me").score(), Some(85.0));
    assert_has(&desk.read("term/gradebook.csv"), "student01,A,42.5");
}

#[test]
fn a_roster_gives_clones_their_rows_and_times_and_the_export_their_sections() {
    let desk = Desk::new();
    desk.fake_assignment(
        "[late]\ndeadline = 2026-10-01T12:00:00Z\npercent_per_day = 10\nplatform_time_zone = 'UTC'\n\
         sections.B = 2026-10-03T12:00:00Z",
    );
    desk.submit("hw3-one", &right()).submit("hw3-two", &right());
    desk.write("roster.csv", "identifier,github_username,submitted_at\n0001,one,2026-10-03 13:00\n0002,two,2026-10-03 13:00\n");
    desk.write(
        "export.csv",
        format!("{HEAD}S,101,0001,student01,A,\nS,102,0002,student02,B,\n"),
    );
    desk.grade("class -a hw --roster roster.csv --gradebook export.csv");
    assert_has(
        &desk.read("grades/gradebook.csv"),
        "student01,A,35\r\nS,102,0002,student02,B,45\r\n",
    );
}

#[test]
fn the_best_attempt_may_count_and_a_grades_folder_is_no_student() {
    let desk = Desk::new();
    desk.write(
        "dl/P3_student01_attempt_2026-10-01-11-00-00_lib.rs",
        right(),
    );
    desk.write(
        "dl/P3_student01_attempt_2026-10-03-11-00-00_lib.rs",
        right() + "// Again.\n",
    );
    for (attempt, score) in [("latest", 80.0), ("best", 100.0)] {
        desk.fake_assignment(&format!(
            "[late]\ndeadline = 2026-10-01T12:00:00Z\npercent_per_day = 10\nplatform_time_zone = 'UTC'\nattempt = '{attempt}'"
        ));
        desk.run("dl -a hw --out dl/reports")
            .exits(0)
            .says("a Blackboard download with 1 submission.");
        let scores: Vec<_> = desk
            .grades("dl/reports")
            .rows()
            .map(|row| row.score())
            .collect();
        assert_eq!(scores, [Some(score)]);
    }
}

#[test]
fn classroom_50_gets_its_feedback_in_a_file() {
    let desk = Desk::new();
    desk.fake_assignment("").submit("student01", "fails unzip");
    desk.run("class/student01 -a hw --student student01 --format classroom50")
        .exits(0);
    let feedback = desk.read("release-body.md");
    assert_has(&feedback, "60 / 100");
    assert_has(&feedback, "go go gophers");
    assert_has(&feedback, "| `unzip` | 0 / 40 | 0 of 2 |");
}

#[test]
fn new_work_on_moodle_keeps_its_other_files_and_asks_for_a_new_worksheet() {
    let desk = Desk::new();
    desk.fake_assignment(
        "other_files = ['notes.md']\n[late]\ndeadline = 2026-10-01T12:00:00Z\npercent_per_day = 10\nplatform_time_zone = 'UTC'",
    );
    let folder = "Student 01_201_assignsubmission_file";
    desk.write(&format!("week1/{folder}/lib.rs"), right())
        .write(&format!("week1/{folder}/notes.md"), "What I learnt")
        .write(&format!("week2/{folder}/lib.rs"), right() + "// Again.\n");
    let grade = |args: &str, day: u8| {
        let head = "Identifier,Full name,Status,Grade,Maximum Grade,Last modified (submission),Last modified (grade)";
        let row = format!(
            "Participant 201,Student 01,Submitted for grading,,100,\"{day} October 2026, 9:00 AM\",-"
        );
        desk.write("sheet.csv", format!("{head}\n{row}\n"));
        let grades = desk.grade(&format!("-a hw {args}"));
        let row = grades.of("201");
        assert_has(&row.0["other_files"].to_string(), "What I learnt");
        (row.score(), row.0["flags"].to_string().contains("old-time"))
    };
    assert_eq!(
        grade("week1 --gradebook sheet.csv", 1),
        (Some(100.0), false)
    );
    assert_eq!(grade("week1 week2", 1), (Some(100.0), true));
    assert_eq!(
        grade("week1 week2 --gradebook sheet.csv", 1),
        (Some(100.0), true)
    );
    assert_eq!(
        grade("week1 week2 --gradebook sheet.csv", 2),
        (Some(90.0), false)
    );
}
