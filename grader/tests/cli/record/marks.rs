//! `grader mark`, and the marks of hand-marked sections.

use super::{GRADE, graded_class, scores};
use crate::fake::{broken, half_right, right};
use crate::support::{Desk, assert_has};

#[test]
fn a_mark_outlives_every_way_to_grade_again() {
    let desk = graded_class("");
    desk.run("mark student02 --score 85 --reason Close")
        .exits(0)
        .says("student02: 85 / 100 (it was 0)");
    assert_has(&desk.feedback("student02"), "Close");
    assert_eq!(desk.grades("grades").of("student02").0["auto_score"], 0.0);
    for part in [1, 2] {
        desk.run(&format!("{GRADE} --shard {part}/2 --out part{part}"))
            .exits(0);
    }
    for again in [
        GRADE,
        "class -a hw --only student02",
        "report grades",
        "report part1 part2",
        "restore 1",
    ] {
        desk.run(again).exits(0);
        assert_eq!(
            scores(&desk, "grades"),
            "student01=100 student02=85",
            "{again}"
        );
    }

    // Marks travel with their folder, and are never read back from a report.
    desk.write("copy/results.json", desk.read("grades/results.json"));
    desk.run("report copy --out elsewhere")
        .exits(2)
        .says("copy the whole grades folder");
    desk.run("report grades --out elsewhere").exits(0);
    desk.run("mark student02 --clear --out elsewhere")
        .exits(0)
        .says("student02: 0 / 100 (it was 85)");
    desk.write("elsewhere/results.json", desk.read("grades/results.json"));
    desk.run("report elsewhere").exits(0);
    assert_eq!(scores(&desk, "elsewhere"), "student01=100 student02=0");

    desk.submit("student02", &(broken() + "// again\n"));
    desk.run(GRADE)
        .exits(0)
        .says("stale-mark")
        .says("student02 85 -> 0 new work, a mark");
}

#[test]
fn staff_choose_between_two_answers() {
    let desk = graded_class("");
    desk.write("class/student03/one/lib.rs", broken())
        .write("class/student03/two/lib.rs", right());
    assert_eq!(desk.grade(GRADE).of("student03").status(), "ambiguous");
    desk.run("mark student03 --answer lib.rs --reason Asked")
        .exits(2)
        .says("one/lib.rs");
    desk.run("mark student03 --answer class/student03/two --reason Asked")
        .exits(0);
    assert_eq!(desk.grade(GRADE).of("student03").score(), Some(100.0));
    desk.run("mark student03 --clear")
        .exits(0)
        .says("cleared-marks");
    assert_eq!(desk.grades("grades").of("student03").status(), "ambiguous");
}

#[test]
fn a_wrong_mark_writes_nothing_and_a_bad_file_stops_the_run() {
    let desk = graded_class("");
    for (args, why) in [
        (
            "student01 student09 --adjust 1 --reason R",
            "no student has the id student09",
        ),
        ("student01 --score 850 --reason R", "from 0 to 100"),
        ("student01 --score nan --reason R", "a number of points"),
        ("student01 --score 5", "--reason"),
        ("student01 --reason R", "--score"),
        ("student01 --submitted-at Friday --reason R", "Friday"),
        ("student01 --adjust 1 --note N", "--reason"),
        (
            "student01 --extend 2026-10-09T10:00:00Z",
            "needs a deadline",
        ),
        ("student01 --source hw --reason R", "must hold one answer"),
    ] {
        desk.run(&format!("mark {args}")).exits(2).says(why);
    }
    assert!(!desk.path("grades/marks/student01.toml").exists());

    desk.write(
        "grades/marks/student01.toml",
        "[[mark]]\nadjust = -3\nreason = 'By hand'\n",
    );
    desk.run("show student01").exits(0).says("Score: 97 / 100");
    desk.write("grades/marks/student01.toml", "[[mark]]\nadjust = three\n");
    desk.run(GRADE)
        .exits(2)
        .says("marks/student01.toml")
        .says("line 2");
    assert_eq!(scores(&desk, "grades"), "student01=97 student02=0");
}

#[test]
fn changing_an_item_rescores_with_no_code_run() {
    let rubric = |points| {
        format!(
            "[[sections]]\nname = 'quality'\nmax = 50\nitems = [{{ name = 'long', text = 'Long', points = {points} }}]"
        )
    };
    let desk = graded_class(&rubric(-5));
    assert_eq!(scores(&desk, "grades"), "student01=- student02=-");
    desk.write(
        "grades/marks/student01.toml",
        "[[mark]]\nitem = 'long'\n[[mark]]\ndone = 'quality'\n",
    );
    desk.run(GRADE).exits(0).says("2 from the cache");
    assert_eq!(scores(&desk, "grades"), "student01=145 student02=-");

    desk.fake_assignment(&rubric(-8));
    let mut report = desk.command("report grades");
    crate::support::Ran::of(report.env("PATH", "").env("RUSTC", "none"))
        .exits(0)
        .says("student01 145 -> 142 the rubric");

    let hosted = desk
        .run("class -a hw --only student01 --format gradescope --fail-under 100")
        .exits(0);
    let hosted: serde_json::Value = serde_json::from_str(&hosted.stdout).unwrap();
    assert_eq!(hosted["score"], 100.0);
}

#[test]
fn a_broken_rule_costs_points_only_if_the_rubric_says_so() {
    let desk = graded_class("[rules]\nmax_line_length = 40");
    let grades = desk.grades("grades");
    assert_eq!(
        grades.of("student01").0["rules_broken"][0]["rule"],
        "max_line_length"
    );
    assert_eq!(grades.of("student01").score(), Some(100.0));
    desk.fake_assignment("[rules]\nmax_line_length = 40\npoints_each = 2.5");
    desk.run(GRADE)
        .exits(0)
        .says("student01 100 -> 97.5 the rubric")
        .says("2 from the cache");
}

#[test]
fn a_student_is_told_what_a_rule_costs_while_hidden_results_are_held_back() {
    for (points, told) in [
        (2, "rules cost 2 points"),
        (99, "rules costs up to 99 points"),
    ] {
        graded_class(&format!(
            "hold_back_hidden_results = true\n[rules]\nmax_line_length = 40\npoints_each = {points}"
        ))
        .run("class/student01 --format gradescope")
        .exits(0)
        .says(told);
    }
}

#[test]
fn slips_with_marks_are_pointed_out() {
    let desk = graded_class("[late]\ndeadline = '2026-10-01T12:00:00Z'\npercent_per_day = 10");
    let mark = || {
        desk.run("mark student01 --adjust -5 --reason Fixed")
            .exits(0)
    };
    assert!(!mark().stderr.contains("both count"));
    mark().says("student01: 90 / 100").says("both count");

    desk.write("grades/marks/student02.toml", "[[mark]]\nadjust = 3\n");
    desk.run("mark student01 --submitted-at 2026-10-01T09:00:00Z --reason Mail")
        .says("student02 0 -> 3 a mark");
    desk.run(GRADE).says("1 of 2 submissions have no time");

    desk.run("grades")
        .exits(2)
        .says("holds grades, not submissions");
    desk.fake_assignment("title = 'The next one'");
    desk.run(GRADE)
        .says("The marks that were made for \"Huffman coding\" count here too");
}

#[test]
fn an_extension_and_a_note_can_be_given_before_the_work_comes() {
    let desk = graded_class("[late]\ndeadline = '2026-10-01 23:59 UTC'\npercent_per_day = 10");
    let roster = "id,submitted_at\nstudent01,\nstudent02,\nstudent03,";
    desk.write("roster.csv", roster)
        .grade("regrade --roster roster.csv");
    assert_eq!(
        scores(&desk, "grades"),
        "student01=100 student02=0 student03=0"
    );
    desk.run("mark student03 --extend 2026-09-30T23:59Z")
        .exits(2)
        .says("not after the deadline");
    desk.run("mark student03 --extend 2062-10-03T23:59Z")
        .exits(2)
        .says("check the year");
    let marked = desk
        .run("mark student03 --extend 2026-10-03T23:59Z --note Hospital")
        .exits(0);
    assert_eq!(
        (marked.stdout.lines().count(), marked.stderr.lines().count()),
        (1, 0)
    );

    desk.write("mail/student03/lib.rs", right())
        .write("roster.csv", format!("{roster}2026-10-03T23:59:30Z"));
    let grades = desk.grade("regrade mail");
    assert_eq!(grades.of("student03").score(), Some(100.0));
    desk.run("show student03").says("Hospital");
    assert_has(&desk.feedback("student03"), "extended to 2026-10-03 23:59");
    for file in [
        "feedback/student03.txt",
        "feedback/student03.html",
        "grades.csv",
    ] {
        assert!(!desk.read(&format!("grades/{file}")).contains("Hospital"));
    }
}

#[test]
fn a_mark_that_is_saved_says_so_when_the_reports_fail() {
    let desk = graded_class("");
    std::fs::remove_dir_all(desk.path("grades/staff")).unwrap();
    desk.write("grades/staff", "");
    desk.run("mark student01 --adjust -5 --reason R")
        .says("is saved, so do not repeat it");
}

#[test]
fn a_changed_reflection_asks_for_another_look() {
    let desk =
        graded_class("other_files = ['reflection.pdf']\n[[sections]]\nname = 'words'\nmax = 10");
    let finish = || {
        let work = desk.grades("grades").of("student01").0["work"].clone();
        desk.write(
            "grades/marks/student01.toml",
            format!("[[mark]]\ndone = 'words'\nwork = {work}"),
        );
        assert_eq!(desk.grade("regrade").of("student01").score(), Some(110.0));
    };
    for text in ["%PDF one", "%PDF two"] {
        finish();
        desk.write("class/student01/reflection.pdf", text);
        desk.run("regrade")
            .says("student01 110 -> no grade new work");
    }
    desk.submit("student02", &right());
    desk.run("regrade")
        .says("student02 0 -> 100 new work (the automatic score)");
}

#[test]
fn marks_stay_with_the_answer_that_they_were_made_on() {
    let desk = Desk::new();
    desk.fake_assignment("")
        .write("class/student01/one/lib.rs", right())
        .write("class/student01/two/lib.rs", half_right())
        .submit("student02", &broken())
        .grade(GRADE);
    for (flags, score) in [
        ("--answer one --score 90", 90.0),
        ("--answer two", 60.0),
        ("--answer one", 90.0),
        ("--answer two --score 70", 70.0),
    ] {
        desk.run(&format!("mark student01 {flags} --reason Why"))
            .exits(0);
        assert_eq!(desk.grades("grades").of("student01").score(), Some(score));
    }
}
