//! What users stored with each release still opens whole.

use std::fs;

use crate::support::{Desk, Ran, assert_has, read, repo};

#[test]
fn the_stored_files_of_version_1_still_open_whole() {
    let desk = Desk::new();
    let stored = repo("testdata/stored/v1");
    Ran::of(desk.command("report").arg(&stored)).exits(0);
    let old = serde_json::from_str(&read(stored.join("results.json"))).unwrap();
    assert_within(&old, &desk.grades("grades").0);

    let mut regrade = desk.command("--out regraded --assignment");
    Ran::of(
        regrade
            .arg(stored.join("assignment.toml"))
            .arg(stored.join("download")),
    )
    .exits(0);
    let scores = |folder| Vec::from_iter(desk.grades(folder).rows().map(|row| row.score()));
    assert_eq!(scores("regraded"), scores("grades"));
    // So `--only` still works on its folders, and a regrade is not told of another assignment.
    assert_eq!(
        desk.grades("regraded").0["assignment"]["fingerprint"],
        old["assignment"]["fingerprint"]
    );
}

#[test]
fn the_stored_files_of_version_2_still_open_whole() {
    let (desk, stored) = (Desk::new(), repo("testdata/stored/v2"));
    desk.copy(&stored, "");
    let old = desk.grades("grades").0;
    let scores = || Vec::from_iter(desk.grades("grades").rows().map(|row| row.score()));
    let old_scores = scores();
    Ran::of(
        desk.command("report --out alone")
            .arg(stored.join("grades/results.json")),
    )
    .exits(0);
    assert_within(&old, &desk.grades("alone").0);

    // The history and the marks alone give the same results.
    fs::remove_file(desk.path("grades/results.json")).unwrap();
    desk.run("history").exits(0).says("--gradebook export.csv");
    assert_eq!(scores(), old_scores);
    assert_has(&desk.read("grades/gradebook.csv"), "student02");
    desk.run("restore 1").exits(0).says("Gone: student04");
    assert_eq!(desk.feedback("student01"), "Edited by hand.\n");

    let regrade = desk
        .run("download --assignment assignment.toml --roster roster.csv")
        .exits(0);
    assert!(
        !regrade.stdout.contains("different assignment"),
        "{}",
        regrade.stdout
    );
    assert_eq!(scores(), old_scores);
}

#[test]
fn a_folder_from_before_settings_is_regraded_with_no_flag_and_its_marks_stand() {
    for (reflection, score) in [(None, Some(13.2)), (Some("Written again."), None)] {
        let desk = Desk::new();
        desk.copy(&repo("testdata/stored/v2"), "");
        let work = &desk.grades("grades").0["submissions"][0]["work"];
        let marks = desk.read("grades/marks/student01.toml");
        desk.write(
            "grades/marks/student01.toml",
            format!("{marks}work = {work}\n"),
        );
        fs::remove_file(desk.path("export.csv")).unwrap();
        if let Some(text) = reflection {
            desk.write("download/student01/reflection.md", text);
        }
        assert_eq!(desk.grade("regrade").of("student01").score(), score);
        assert_has(
            &desk.read("grades/settings.toml"),
            r#"roster = "../roster.csv""#,
        );
        assert_has(&desk.read("grades/gradebook.csv"), "student02");
        desk.write("download/student01/reflection.md", "And once more.");
        assert_eq!(desk.grade("regrade").of("student01").score(), None);
    }
}

#[test]
fn the_results_of_version_2_bring_their_marks_when_they_come_alone() {
    let desk = Desk::new();
    let old = read(repo("testdata/stored/v2/grades/results.json"));
    desk.write("old.json", &old).run("report old.json").exits(0);
    assert_within(
        &serde_json::from_str(&old).unwrap(),
        &desk.grades("grades").0,
    );
}

#[test]
fn a_part_that_version_2_merged_brings_only_its_newer_marks() {
    // The history of the sample has the command `grader report grades`.
    let (desk, stored) = (Desk::new(), repo("testdata/stored/v2"));
    desk.copy(&stored, "")
        .copy(&stored.join("grades"), "merged");
    desk.run("mark student01 --clear --out merged").exits(0);
    desk.run("mark student02 --adjust 1 --reason Later")
        .exits(0);
    desk.run("report grades --out merged")
        .exits(0)
        .says("Took 1 mark from");
    assert!(!desk.path("merged/marks/student01.toml").exists());
}

#[test]
fn the_stored_files_of_version_3_still_open_whole() {
    let desk = Desk::new();
    desk.copy(&repo("testdata/stored/v3"), "");
    let old = desk.grades("grades").0;
    fs::remove_file(desk.path("grades/results.json")).unwrap();
    assert_within(&old, &desk.grade("report grades").0);

    // What git keeps is enough for the same scores.
    let scores = || Vec::from_iter(desk.grades("grades").rows().map(|row| row.score()));
    let old_scores = scores();
    fs::remove_dir_all(desk.path("grades/history")).unwrap();
    fs::remove_file(desk.path("grades/results.json")).unwrap();
    desk.run("regrade").exits(0);
    assert_eq!(scores(), old_scores);
}

/// Every field of `old` is in `new`, which may have more.
fn assert_within(old: &serde_json::Value, new: &serde_json::Value) {
    match old {
        serde_json::Value::Object(fields) => fields
            .iter()
            .for_each(|(key, old)| assert_within(old, &new[key])),
        serde_json::Value::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(i, old)| assert_within(old, &new[i])),
        _ => assert_eq!(old, new),
    }
}
