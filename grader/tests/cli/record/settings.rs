//! The grades folder remembers its course, and takes no other's.

use std::fs;

use super::{GRADE, graded_class, scores};
use crate::support::{Desk, GRADER, Ran, assert_has};

const LATE: &str = "[late]\ndeadline = '2026-10-01T12:00:00Z'\npercent_per_day = 10";
const SCORES: &str = "student01=90 student02=0";

/// student01 is one day late, by the roster.
fn course() -> Desk {
    let desk = graded_class(LATE);
    desk.write(
        "roster.csv",
        "id,submitted_at\nstudent01,2026-10-02T09:00:00Z\nstudent02,\n",
    )
    .write(
        "export.csv",
        "Student,ID,SIS Login ID,Quiz (6),P3 (7)\nS,1,student01,,\nT,2,student02,,\n",
    )
    .grade("regrade --roster roster.csv --gradebook export.csv --column P3 --platform folders");
    desk
}

#[test]
fn a_copied_course_uses_only_its_own_files() {
    let (desk, copy) = (course(), Desk::new());
    assert_has(
        &desk.read("grades/settings.toml"),
        r#"downloads = ["../class"] assignment = "../hw" roster = "../roster.csv"
           gradebook = "../export.csv" platform = "folders" column = "P3""#,
    );
    desk.run(&format!(
        "regrade --roster {}",
        desk.path("roster.csv").display()
    ))
    .exits(0);
    copy.copy(&desk.path(""), "moved").write(
        "moved/roster.csv",
        "id,submitted_at\nstudent01,2026-10-03T09:00:00Z\n",
    );
    copy.run("regrade --out moved/grades").exits(0);
    assert_has(&copy.read("moved/grades/gradebook.csv"), "student01,,80");

    // The try of one answer has the folder's assignment, and is not read as a class.
    desk.run("class/student01")
        .exits(0)
        .says("2 of 2 cases pass");
    assert_eq!(scores(&desk, "grades"), SCORES);
}

#[test]
fn an_edited_setting_waits_for_a_regrade_and_keeps_its_comments() {
    let desk = course();
    let edited = desk
        .read("grades/settings.toml")
        .replace("\nroster =", "\n# roster =");
    desk.write("grades/settings.toml", edited);
    desk.run("report grades")
        .exits(0)
        .says("`grader regrade` applies the change");
    desk.run("regrade --column Quiz")
        .exits(0)
        .says("student01 90 -> 100 lateness");
    assert_has(&desk.read("grades/settings.toml"), "# roster =");
    desk.write("grades/settings.toml", "rooster = 'roster.csv'");
    desk.run("regrade")
        .exits(2)
        .says("settings.toml is not valid");
}

#[test]
fn a_seed_is_kept() {
    let desk = course();
    desk.grade(&format!("regrade --seed {}", u64::MAX));
    assert_eq!(
        desk.grade("regrade --only student01").0["assignment"]["seed"],
        u64::MAX
    );
    desk.write("grades/attempts.toml", "")
        .run("regrade")
        .exits(2)
        .says("attempts.toml is not valid");
}

#[test]
fn a_missing_or_damaged_input_stops_the_run() {
    let desk = course();
    for name in [
        "roster.csv",
        "export.csv",
        "grades/history/states/1.zip",
        "grades/history/states/2.zip",
    ] {
        let whole = fs::read(desk.path(name)).unwrap();
        fs::remove_file(desk.path(name)).unwrap();
        desk.run(GRADE).exits(2).says(name);
        desk.write(name, &whole[..2])
            .run("regrade")
            .exits(2)
            .says(name);
        desk.write(name, whole);
    }
    desk.write(
        "roster.csv",
        "id,submitted_at\nstudent01,2025-10-02T09:00:00Z\n",
    );
    desk.run("regrade")
        .exits(2)
        .says("the time of student01 is 2025");
    assert_eq!(scores(&desk, "grades"), SCORES);

    fs::remove_file(desk.path("grades/.lock")).unwrap();
    std::os::unix::fs::symlink("nowhere/lock", desk.path("grades/.lock")).unwrap();
    desk.run("report grades").exits(3).says(".lock");
}

#[test]
fn with_a_new_history_only_keeps_the_others() {
    let desk = course();
    fs::remove_dir_all(desk.path("grades/history/states")).unwrap();
    desk.run("class --only student02").exits(0);
    assert_eq!(scores(&desk, "grades"), SCORES);
    assert_has(&desk.read("grades/gradebook.csv"), "student01,,90");
}

#[test]
fn another_assignment_needs_out() {
    let desk = course();
    desk.copy(&desk.path("hw"), "hw4")
        .write("hw4/assignment.toml", "title = 'HW4'\nkind = 'fake'");
    desk.run("class -a hw4")
        .exits(2)
        .says("give --out a new folder");
    desk.run("class -a hw4 --out next").exits(0);
    desk.run("mark student01 --adjust -40 --reason Copied --out next")
        .exits(0);
    desk.run("report next")
        .exits(0)
        .says("The reports are in next");
    desk.run("class -a hw4 --shard 1/1 --out part").exits(0);
    desk.run("report part")
        .exits(2)
        .says("give --out a new folder");
    assert_eq!(scores(&desk, "grades"), SCORES);
    assert!(!desk.path("grades/marks").exists());
    desk.run("report next --out grades")
        .exits(0)
        .says("Took 1 mark");
}

#[test]
fn two_tas_share_a_course_in_git() {
    let (first, second) = (course(), Desk::new());
    let git = |desk: &Desk, args: &str| {
        let args = format!("-c user.name=ta01 -c user.email=ta01@example.edu {args}");
        Ran::of(&mut desk.program("git", &args)).exits(0);
    };
    let origin = first.path("").display().to_string();
    git(&first, "init -b main");
    git(&first, "add class hw grades roster.csv export.csv");
    git(&first, "commit -m Start");
    git(&second, "init -b main");
    git(&second, "config core.autocrlf true");
    git(&second, &format!("pull {origin}"));
    for (desk, id) in [(&first, "student01"), (&second, "student02")] {
        desk.run(&format!("mark {id} --adjust 2 --reason Effort"))
            .exits(0);
        desk.run("regrade").exits(0);
        git(desk, "add grades");
        git(desk, "commit -m Marks");
    }
    git(&second, &format!("pull --no-rebase --no-edit {origin}"));
    second.run("report grades").exits(0);
    assert_eq!(scores(&second, "grades"), "student01=92 student02=2");
}

#[test]
fn a_long_history_needs_few_open_files() {
    let desk = Desk::new();
    desk.fake_assignment("")
        .write("class/student01/notes.pdf", "%PDF")
        .write("class/student02/notes.pdf", "%PDF");
    desk.grade(GRADE);
    for number in 2..=80 {
        let states = desk.path("grades/history/states");
        fs::copy(states.join("1.zip"), states.join(format!("{number}.zip"))).unwrap();
    }
    let script = format!("ulimit -n 40 && exec {GRADER} history");
    Ran::of(desk.program("sh", "-c").arg(script))
        .exits(0)
        .says("80 ");
}
