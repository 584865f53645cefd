//! The README's first command, and the two ends of the scale.

use crate::support::{Desk, Ran, assert_has, read, repo};

#[test]
fn the_sample_class_gets_the_grades_that_its_readme_describes() {
    let desk = Desk::new();
    let ran = Ran::of(desk.command("").arg(repo("testdata/submissions")));
    let ran = ran
        .exits(0)
        .says("12 submissions: 10 graded, 2 build-failed");
    let grades = desk.grades("grades");
    for id in [
        "student01",
        "student02",
        "student03",
        "student04",
        "student05",
    ] {
        grades.of(id).assert_full_marks();
    }
    for (id, status, score, diagnosis) in [
        ("student06", "graded", 62.35, "last-symbol-dropped"),
        ("student07", "graded", 88.24, "bytes-written-as-text"),
        ("student08", "graded", 97.65, "stack-overflow"),
        ("student09", "graded", 62.35, "heaviest-merged-first"),
        ("student10", "graded", 0.0, "not-implemented"),
        ("student11", "build-failed", 0.0, ""),
        ("student12", "build-failed", 0.0, "outside-crate"),
    ] {
        let row = grades.of(id);
        let got = (row.status(), row.score(), row.failed("diagnosis"));
        assert_eq!(got, (status, Some(score), diagnosis.into()), "{id}");
    }
    assert_has(&desk.feedback("student02"), "only in how ties are broken");
    assert_has(&desk.feedback("student11"), "src/lib.rs:20");
    assert_has(&desk.feedback("student12"), "the crate `itertools`");

    let csv = desk.read("grades/grades.csv");
    assert_eq!(csv.lines().count(), 13);
    for row in grades.rows() {
        let score = row.score().unwrap();
        let points: f64 = row
            .cases()
            .map(|case| case["points"].as_f64().unwrap())
            .sum();
        assert!((points - score).abs() < 0.005, "{}", row.id());
        assert_has(&ran.stdout, &format!("{} {score} ", row.id()));
        assert_has(&desk.feedback(row.id()), &format!("Score: {score} / 100"));
        let line = csv.lines().find(|line| line.starts_with(row.id())).unwrap();
        assert!(
            line.split(',').any(|cell| cell.parse() == Ok(score)),
            "{line}"
        );
    }

    // The README shows this very output.
    let readme = read(repo("README.md"));
    let shown = readme
        .split("```text\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    for line in shown.lines().filter(|line| line.trim() != "...") {
        assert_has(&ran.stdout, line);
    }
}

#[test]
fn the_model_answer_gets_everything_and_the_starter_nothing() {
    let desk = Desk::new();
    let grade = |path| Ran::of(desk.command("--fail-under 100").arg(repo(path)));
    grade("solutions/rust/src/lib.rs")
        .exits(0)
        .says("Score: 100 / 100");
    let grades = desk.grades("grades");
    let ties = |case: &serde_json::Value| case["differs_in_ties"] == true;
    assert!(!grades.rows().flat_map(|row| row.cases()).any(ties));
    grade("starter/rust").exits(1).says("Score: 0 / 100");
}
