//! Nothing in a grades folder is lost.

use std::{fs, thread};

use super::{GRADE, graded_class, scores};
use crate::fake::{broken, right};
use crate::support::{Desk, Ran, assert_has, read, repo};

#[test]
fn trying_one_submission_leaves_the_class_alone() {
    let desk = graded_class("");
    let before = desk.read("grades/results.json");
    desk.run("class/student01/src/lib.rs -a hw")
        .exits(0)
        .says("Score: 100 / 100")
        .says("Nothing was written");
    assert_eq!(desk.read("grades/results.json"), before);
    assert!(desk.path("grades/feedback/student02.txt").exists());
}

#[test]
fn an_edited_or_foreign_file_is_kept_and_comes_back_with_its_state() {
    let desk = graded_class("");
    desk.write("grades/feedback/student02.txt", "See me.")
        .write("grades/notes.txt", "mine");
    let kept = "grades/history/edited/1/feedback/student02.txt";
    desk.run(GRADE).exits(0).says(kept).says("No score changed");
    assert_eq!(desk.read(kept), "See me.");
    assert_has(&desk.feedback("student02"), "Score: 0");
    desk.run("history")
        .exits(0)
        .says("Edited by hand, and kept: feedback/student02.txt");
    desk.run("restore").exits(0);
    assert_eq!(desk.feedback("student02"), "See me.");

    // A student who is gone loses their pages, but not what a person wrote in them.
    fs::remove_dir_all(desk.path("class/student02")).unwrap();
    desk.run(GRADE).exits(0).says("Gone: student02");
    assert!(!desk.path("grades/feedback/student02.html").exists());
    assert_eq!(
        desk.read("grades/history/edited/3/feedback/student02.txt"),
        "See me."
    );
    assert_eq!(desk.read("grades/notes.txt"), "mine");

    desk.write("site/index.html", "my page")
        .write("site/results.json", "{}");
    desk.run("class -a hw --out site")
        .exits(0)
        .says("site/history/edited/0");
    assert_eq!(desk.read("site/history/edited/0/index.html"), "my page");
    assert_eq!(desk.read("site/history/edited/0/results.json"), "{}");
}

#[test]
fn an_unchanged_regrade_adds_no_state_and_repairs_what_is_missing() {
    let desk = graded_class("");
    fs::remove_file(desk.path("grades/staff/student01.html")).unwrap();
    desk.run(GRADE).exits(0);
    assert!(desk.path("grades/staff/student01.html").exists());
    assert!(!desk.path("grades/history/states/2.zip").exists());
    desk.run("restore").exits(2).says("nothing to undo");
    desk.run("restore 7").exits(2).says("has no state 7");
}

#[test]
fn two_runs_of_only_at_once_lose_neither() {
    let desk = graded_class("");
    desk.submit("student01", &broken())
        .submit("student02", &right());
    thread::scope(|scope| {
        for id in ["student01", "student02"] {
            let desk = &desk;
            scope.spawn(move || desk.run(&format!("{GRADE} --only {id}")).exits(0));
        }
    });
    assert_eq!(scores(&desk, "grades"), "student01=0 student02=100");
}

#[test]
fn an_output_folder_that_cannot_be_written_is_found_before_grading() {
    let desk = Desk::with_empty_cache();
    desk.submit("student01", &right()).write("file", "");
    desk.run("class --out file/grades")
        .exits(2)
        .says("a file is in the way");
    if cfg!(target_os = "linux") {
        desk.run("class --out /proc/grades")
            .exits(3)
            .says("cannot write in /proc");
    }
    assert!(!desk.path("cache").exists());
}

#[test]
fn a_folder_from_the_first_release_takes_marks_and_keeps_its_files() {
    let desk = Desk::new();
    desk.write(
        "grades/results.json",
        read(repo("testdata/stored/v1/results.json")),
    );
    desk.write("grades/feedback/student03.txt", "With a note.");
    desk.run("show student03").exits(0);
    assert!(!desk.path("grades/history").exists());

    desk.run("mark student03 --adjust 4 --reason Effort")
        .exits(0)
        .says("student03: 4 / 10");
    assert_eq!(
        desk.read("grades/history/edited/1/feedback/student03.txt"),
        "With a note."
    );
    let mut fix = desk.command("mark student03 --reason Typo --source");
    Ran::of(fix.arg(repo("solutions/rust/src/lib.rs")))
        .exits(2)
        .says("does not hold its assignment");
    assert_eq!(desk.grades("grades").of("student03").score(), Some(4.0));
}

#[test]
fn a_folder_named_like_a_command_is_graded_by_its_path() {
    let desk = Desk::new();
    desk.write("history/student01/notes.pdf", "%PDF")
        .write("history/student02/notes.pdf", "%PDF");
    desk.run("history").exits(2).says("give it as ./history");
    desk.run("./history").exits(0).says("2 submissions");
}

#[test]
fn a_forgotten_roster_does_not_forgive_lateness() {
    let desk = graded_class("[late]\ndeadline = '2026-10-01T12:00:00Z'\npercent_per_day = 10");
    desk.write(
        "roster.csv",
        "id,email,submitted_at\nstudent01,student01@example.edu,2026-10-02T09:00:00Z\n",
    );
    desk.run("class -a hw --roster roster.csv")
        .exits(0)
        .says("student01 100 -> 90 lateness");
    desk.run(GRADE)
        .exits(0)
        .says("Using the roster of the last run");
    desk.run("show student01@example.edu")
        .exits(0)
        .says("Score: 90 / 100");
}

#[test]
fn a_restore_says_what_it_leaves_newer() {
    let rubric = |max| format!("[[sections]]\nname = 'quality'\nmax = {max}");
    let desk = graded_class(&rubric(10));
    for (name, grade) in [("old.csv", ""), ("new.csv", "77")] {
        let head = "Student,ID,SIS Login ID,Section,Huffman coding (7)\nPoints Possible,,,,100";
        desk.write(name, format!("{head}\nS,1,student01,A,{grade}\n"));
        let ran = desk.run(&format!("{GRADE} --gradebook {name}")).exits(0);
        assert!(!ran.stderr.contains("as an earlier run read it"));
    }
    desk.fake_assignment(&rubric(20));
    desk.run("restore")
        .exits(0)
        .says("first grade again with --gradebook new.csv")
        .says("from old.csv as an earlier run read it")
        .says("undo your edit in that file too");
}
