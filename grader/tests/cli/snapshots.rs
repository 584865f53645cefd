//! Whole reports, rendered from stored results, so that a change of wording is a diff to read.
//!
//! `INSTA_UPDATE=always cargo test --test cli snapshots` rewrites the files in `snapshots/`.

use insta::assert_snapshot;
use serde_json::Value;

use crate::support::{Desk, Ran, read, repo};

/// Has faults, marks, sections and lateness.
const CLASS: &str = "testdata/snapshots";
const FIRST_RELEASE: &str = "testdata/stored/v1";

/// Renders the stored results of `only` that student, or of everyone.
fn report(stored: &str, only: Option<&str>, args: &str) -> (Desk, String) {
    let stored = repo(stored);
    let mut results: Value = serde_json::from_str(&read(stored.join("results.json"))).unwrap();
    let submissions = results["submissions"].as_array_mut().unwrap();
    submissions.retain(|submission| only.is_none_or(|id| submission["id"] == id));
    let desk = Desk::new();
    desk.copy(&stored, "stored")
        .write("stored/results.json", results.to_string());
    let mut command = desk.command(&format!("report stored {args}"));
    for variable in ["CLASSROOM", "ASSIGNMENT", "SUBMISSION_TAG"] {
        command.env(variable, variable.to_lowercase());
    }
    let printed = Ran::of(&mut command).exits(0).stdout;
    (desk, printed)
}

/// Without the style sheet and the script, which are files of their own.
fn body(page: &str) -> &str {
    let (_, body) = page.split_once("<body>").unwrap();
    body.split("<script>").next().unwrap()
}

/// Without the lines that hold `word`, which differ from run to run.
fn without(word: &str, text: &str) -> String {
    let lines = text.split_inclusive('\n');
    lines.filter(|line| !line.contains(word)).collect()
}

#[test]
fn the_class() {
    let (desk, table) = report(CLASS, None, "");
    assert_snapshot!("class_table", table);
    assert_snapshot!("grades_csv", desk.read("grades/grades.csv"));
    assert_snapshot!("index_html", body(&desk.read("grades/index.html")));
}

#[test]
fn each_students_feedback() {
    let (desk, _) = report(CLASS, None, "");
    for row in desk.grades("grades").rows() {
        assert_snapshot!(format!("{}_txt", row.id()), desk.feedback(row.id()));
    }
    for id in ["student06", "student09"] {
        let page = desk.read(&format!("grades/feedback/{id}.html"));
        assert_snapshot!(format!("{id}_html"), body(&page));
    }
}

#[test]
fn the_gradebook() {
    let exports = Desk::new();
    exports.write(
        "export.csv",
        "Student,ID,SIS Login ID,Section,Huffman (5)\nPoints Possible,,,,20\n\
         Student 01,1,student01,A,\nStudent 02,2,student02,A,\nStudent 06,6,student06,A,\n",
    );
    let args = format!("--gradebook {}", exports.path("export.csv").display());
    let (desk, _) = report(CLASS, None, &args);
    assert_snapshot!("gradebook_csv", desk.read("grades/gradebook.csv"));
}

#[test]
fn a_staff_page() {
    let (desk, _) = report(CLASS, None, "");
    let page = desk.read("grades/staff/student06.html");
    assert_snapshot!("staff_html", body(&page));
    assert_snapshot!("show", desk.run("show student06").exits(0).stdout);
}

#[test]
fn results_of_the_first_release() {
    let (desk, table) = report(FIRST_RELEASE, None, "");
    assert_snapshot!("first_release_table", table);
    assert_snapshot!("first_release_txt", desk.feedback("student02"));
}

#[test]
fn every_format() {
    let printed = |format| report(CLASS, Some("student06"), &format!("--format {format}")).1;
    assert_snapshot!("json", printed("json"));
    assert_snapshot!("junit", printed("junit"));
    assert_snapshot!("gradescope", printed("gradescope"));
    assert_snapshot!("github", without("::end-", &printed("github")));
    assert_snapshot!("classroom50", without("datetime", &printed("classroom50")));
}
