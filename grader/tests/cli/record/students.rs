//! A student stays the same student, and an attempt keeps its time.

use super::scores;
use crate::fake::{half_right, right};
use crate::support::{Desk, assert_has};

const LATE: &str =
    "[late]\ndeadline = '2026-10-01 23:59 UTC'\nplatform_time_zone = 'UTC'\npercent_per_day = 10\n";

/// Writes a Gradescope export with one submission of each of these numbers, times and members.
fn export(desk: &Desk, name: &str, submissions: &[(u32, u32, &str)]) {
    let _ = std::fs::remove_dir_all(desk.path(name));
    let mut metadata = String::new();
    for (number, day, members) in submissions {
        metadata += &format!(
            "submission_{number}:\n  :created_at: 2026-10-0{day} 10:00:00 Z\n  :submitters:\n"
        );
        for member in members.split(' ') {
            metadata += &format!("  - :email: {member}@example.edu\n");
        }
        desk.write(&format!("{name}/submission_{number}/lib.rs"), right());
    }
    desk.write(&format!("{name}/submission_metadata.yml"), metadata);
}

#[test]
fn on_gradescope_a_new_partner_or_a_new_upload_keeps_the_id_and_the_marks() {
    let desk = Desk::new();
    desk.fake_assignment("");
    export(&desk, "week1", &[(1, 1, "student01"), (2, 1, "student02")]);
    desk.grade("week1 -a hw");
    desk.run("mark submission_1 submission_2 --adjust -5 --reason Style")
        .exits(0);
    let newer = [(1, 1, "student01 student03"), (9, 2, "student02 student04")];
    export(&desk, "week2", &newer);
    for args in ["regrade week2", "week2"] {
        desk.grade(args);
        assert_eq!(scores(&desk, "grades"), "submission_1=95 submission_2=95");
    }
    desk.run("mark student04@example.edu --adjust 1 --reason Tests")
        .says("the whole group: student02@example.edu and student04@example.edu");
}

#[test]
fn a_worksheet_does_not_change_the_time_of_work_that_was_seen() {
    let desk = Desk::new();
    let worksheet = |day: u32| {
        let head =
            "Identifier,Grade,Maximum grade,Last modified (grade),Last modified (submission)";
        desk.write(
            "sheet.csv",
            format!("{head}\nParticipant 11,,100,-,2026-10-0{day} 10:00\n"),
        );
    };
    worksheet(1);
    desk.fake_assignment(LATE)
        .write("week1/A_11_assignsubmission_file/lib.rs", half_right());
    desk.grade("week1 -a hw --gradebook sheet.csv");
    worksheet(3);
    desk.run("regrade").exits(0).says("other-time");
    assert_eq!(scores(&desk, "grades"), "11=60");

    // Nor does an old worksheet fix the time of new work.
    worksheet(1);
    desk.write("week2/B_11_assignsubmission_file/lib.rs", right());
    desk.run("regrade week2").exits(0).says("old-time");
    worksheet(3);
    desk.grade("regrade");
    assert_eq!(scores(&desk, "grades"), "11=80");
    assert_has(&desk.read("grades/gradebook.csv"), "Participant 11,80");
}

#[test]
fn any_path_can_be_a_later_download() {
    let desk = Desk::new();
    desk.fake_assignment("");
    for number in 1..=3 {
        desk.write(
            &format!("week1/s{number}_10{number}_900{number}_lib.rs"),
            half_right(),
        );
    }
    desk.grade("week1 -a hw --platform canvas");
    desk.write("mail/101.rs", right())
        .write("102/p3-rust/src/lib.rs", right())
        .write("student04.rs", right());
    desk.grade("regrade mail 102 student04.rs");
    // The first command, repeated from habit, keeps them.
    desk.grade("week1");
    // So does a new download of the whole class.
    desk.copy(&desk.path("week1"), "week2")
        .grade("week1 mail 102 student04.rs week2");
    assert_eq!(
        scores(&desk, "grades"),
        "101=100 102=100 103=60 student04=100"
    );
    assert_eq!(desk.grades("grades").of("101").0["platform"], "canvas");
    std::fs::remove_file(desk.path("student04.rs")).unwrap();
    desk.run("regrade").exits(2).says("student04.rs is gone");
}

#[test]
fn a_reflection_that_comes_alone_leaves_the_code_its_time() {
    for attempt in ["latest", "best"] {
        let desk = Desk::new();
        desk.fake_assignment(&format!(
            "other_files = ['reflection.md']\n{LATE}attempt = '{attempt}'"
        ))
        .submit("student01", &right())
        .write(
            "roster.csv",
            "id,submitted_at\nstudent01,2026-10-02 10:00\n",
        )
        .grade("class -a hw --roster roster.csv");
        desk.write("late/student01/reflection.md", "It was hard.")
            .write(
                "roster.csv",
                "id,submitted_at\nstudent01,2026-10-06 10:00\n",
            )
            .grade("regrade late");
        assert_eq!(scores(&desk, "grades"), "student01=90");
        let feedback = desk.feedback("student01");
        assert!(
            feedback.contains("`reflection.md` was received") && !feedback.contains("best of"),
            "{feedback}"
        );
    }
}

#[test]
fn those_who_pair_up_get_one_grade_and_the_latest_extension() {
    let desk = Desk::new();
    export(
        &desk,
        "week1",
        &[
            (1, 1, "student01"),
            (2, 1, "student02"),
            (3, 1, "student03"),
        ],
    );
    let roster = String::from_iter((1..=4).map(|n| format!("student0{n}@example.edu\n")));
    desk.fake_assignment(LATE)
        .write("roster.csv", format!("id\n{roster}"))
        .grade("week1 -a hw --roster roster.csv");
    desk.run("mark submission_2 student04@example.edu --extend 2026-10-05T23:59Z")
        .exits(0);
    export(
        &desk,
        "week2",
        &[(7, 3, "student01 student02"), (8, 3, "student03 student04")],
    );
    desk.run("mark submission_2 --adjust -5 --reason Style")
        .exits(0);
    let grades = desk.grade("regrade week2");
    assert_eq!(scores(&desk, "grades"), "submission_1=100 submission_3=100");
    assert!(
        !grades
            .of("submission_3")
            .0
            .to_string()
            .contains("earlier-marks")
    );
    desk.run("show submission_1")
        .says("marks/submission_2.toml");
    assert!(!desk.feedback("submission_1").contains("submission_2"));
}

#[test]
fn an_upload_with_no_answer_may_be_saved_over_the_download_that_had_one() {
    let desk = Desk::new();
    desk.fake_assignment("")
        .write("d/s1_101_9001_lib.rs", right())
        .write("d/s2_102_9002_lib.rs", half_right())
        .grade("d -a hw");
    std::fs::remove_file(desk.path("d/s1_101_9001_lib.rs")).unwrap();
    desk.write("d/s1_101_9011_report.pdf", "%PDF");
    for args in ["regrade", "regrade --only 102"] {
        desk.grade(args);
        assert_eq!(scores(&desk, "grades"), "101=100 102=60");
        assert_has(&desk.feedback("101"), "so an earlier one was graded");
    }
}

#[test]
fn a_rosters_later_time_is_a_correction_unless_the_best_attempt_counts() {
    for (attempt, score) in [("latest", 70.0), ("best", 100.0)] {
        let desk = Desk::new();
        desk.fake_assignment(&format!("{LATE}attempt = '{attempt}'"))
            .submit("student01", &right());
        for day in [1, 4] {
            desk.write(
                "roster.csv",
                format!("id,submitted_at\nstudent01,2026-10-0{day} 10:00\n"),
            );
            desk.grade("class -a hw --roster roster.csv");
        }
        assert_eq!(desk.grades("grades").of("student01").score(), Some(score));
        assert_eq!(
            desk.read("grades/grades.csv").contains("other-time"),
            attempt == "best"
        );
        desk.run("mark student01 --submitted-at 2026-10-04T10:00Z --reason Pushed")
            .says("70 / 100");
        assert!(!desk.read("grades/grades.csv").contains("other-time"));
    }
}

#[test]
fn new_work_with_the_rosters_old_time_is_flagged() {
    let desk = Desk::new();
    desk.fake_assignment(LATE)
        .submit("student01", &half_right())
        .write(
            "roster.csv",
            "id,submitted_at\nstudent01,2026-10-01 10:00\n",
        )
        .grade("class -a hw --roster roster.csv");
    desk.write("late/student01/lib.rs", right())
        .run("regrade late")
        .says("old-time");
    desk.run("class -a hw --shard 1/1 --out part").exits(0);
    desk.run("report part")
        .exits(2)
        .says("later downloads that these results lack");
}

#[test]
fn marks_follow_an_upload_whose_id_no_longer_needs_its_folder() {
    let desk = Desk::new();
    desk.fake_assignment("")
        .write("d/Team_5_assignsubmission_file/lib.rs", half_right())
        .write("d/Student_5_assignsubmission_file/lib.rs", right())
        .grade("d -a hw");
    desk.run("mark Student --adjust -2 --reason Style").exits(0);
    let namesake = desk.path("d/Team_5_assignsubmission_file");
    std::fs::remove_dir_all(namesake).unwrap();
    desk.grade("regrade");
    assert_eq!(scores(&desk, "grades"), "5=98");
}
