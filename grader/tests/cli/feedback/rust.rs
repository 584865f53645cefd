//! What the grader makes of faulty and unusual Rust answers.

use std::process::Command;

use crate::feedback::tables::grade_table;
use crate::support::{Desk, Ran, model_answer, read, repo};

#[test]
fn each_answer_gets_its_verdicts_diagnosis_and_a_test_to_paste() {
    let desk = Desk::new();
    let grades = grade_table(&desk, "rust.toml");
    crate::student::compare_rust(&desk, &grades);
    assert!(desk.feedback("prints-each-bit-boxes").len() < 2000);
    for row in grades.rows() {
        assert!(
            row.cases().all(|case| case["blocked"].is_null()),
            "{}",
            row.id()
        );
    }

    // Each pasted test must pass on the model answer, and fail on the answer it was made for.
    // A stack overflow would end the test run, so those are tried on the model alone.
    let model = model_answer();
    let (mut on_model, mut on_own, mut expected_failures) = (model, String::new(), 0);
    for (number, row) in grades.rows().enumerate() {
        let reproducers = row.0["reproducers"].as_array().into_iter().flatten();
        let tests: Vec<_> = reproducers.map(|r| r["test"].as_str().unwrap()).collect();
        on_model += &format!("mod m{number} {{ use super::*; {} }}\n", tests.concat());
        if !["stack-overflow", "exit-called"].contains(&&*row.failed("diagnosis"))
            && !tests.is_empty()
        {
            let source = row.0["sources"][0]["text"]
                .as_str()
                .unwrap()
                .replace("#[test]", "");
            on_own += &format!("mod m{number} {{\n{source}\n{} }}\n", tests.concat());
            expected_failures += tests.len();
        }
    }
    assert!(
        expected_failures > 30,
        "only {expected_failures} tests to paste"
    );
    run_tests(&desk, &on_model).exits(0);
    run_tests(&desk, &on_own).says(&format!(" 0 passed; {expected_failures} failed"));
}

#[test]
fn mistakes_are_named_from_general_signs() {
    let desk = Desk::new();
    let grades = grade_table(&desk, "signs-rust.toml");
    let flags = &grades.of("weight-that-no-case-catches").0["flags"];
    assert_eq!(flags[0]["label"], "probe-failed");
    crate::student::compare_rust(&desk, &grades);
}

fn run_tests(desk: &Desk, source: &str) -> Ran {
    desk.write("pasted.rs", source);
    let rustc = |args| desk.program("rustc", &format!("--edition 2024 --cap-lints allow {args}"));
    let support = repo("starter/rust/support/src/lib.rs");
    Ran::of(rustc("--crate-type lib --crate-name huffman_support").arg(support)).exits(0);
    Ran::of(&mut rustc("--test pasted.rs --extern huffman_support -L .")).exits(0);
    Ran::of(Command::new(desk.path("pasted")).env("RUST_BACKTRACE", "0"))
}

#[test]
fn exact_ties_can_be_demanded() {
    let desk = Desk::new();
    desk.write("hw/assignment.toml", "exact_ties = true");
    desk.submit("model", &model_answer());
    for (id, path) in [
        ("heap", "student02/huffman/src/lib.rs"),
        ("sort", "student04/lib.rs"),
    ] {
        desk.submit(id, &read(repo("testdata/submissions").join(path)));
    }
    let grades = desk.grade("class --assignment hw");
    grades.of("model").assert_full_marks();
    for id in ["heap", "sort"] {
        let row = grades.of(id);
        assert_eq!(
            [row.failed("operation"), row.failed("diagnosis")],
            ["build", "ties-differ"]
        );
    }
}
