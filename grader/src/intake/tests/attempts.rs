//! Several attempts, in one download or in several.

use super::*;

fn text(handin: &Handin) -> &[u8] {
    handin.answer.as_ref().unwrap().sources[0].text.as_bytes()
}

#[test]
fn on_canvas_the_newer_upload_counts_whichever_download_is_named_first() {
    let disk = Disk::new(&[
        ("week1/a_101_9001_lib.rs", A),
        ("week1/b_102_9002_lib.rs", A),
        ("week2/a_101_9001_lib.rs", A),
        ("week2/b_LATE_102_9007_p3.zip", &zip(&[("lib.rs", B)])),
    ]);
    for paths in [&["week1", "week2"][..], &["week2", "week1"], &[""]] {
        let class = disk.read(paths).unwrap();
        assert_eq!(summary(&class), "class: 101=lib.rs 102=p3.zip/lib.rs");
        let [same, again] = &class.handins[..] else {
            panic!()
        };
        assert!(same.earlier.is_empty() && same.notes.is_empty() && class.warnings.is_empty());
        assert_eq!(
            again.student.return_prefix.as_deref(),
            Some("b_LATE_102_9007_")
        );
        let attempts = [again, &again.earlier[0]].map(|one| (text(one), one.student.marked_late));
        assert_eq!(attempts, [(B, Some(true)), (A, Some(false))]);
    }
}

#[test]
fn on_moodle_the_download_named_last_counts_and_staff_are_told() {
    let disk = Disk::new(&[
        ("x/S_11_assignsubmission_file/lib.rs", A),
        ("y/S_11_assignsubmission_file/lib.rs", B),
    ]);
    for (paths, newest) in [(["x", "y"], B), (["y", "x"], A)] {
        let class = disk.read(&paths).unwrap();
        assert!(matches!(&class.handins[..], [one] if text(one) == newest));
        assert!(class.warnings[0].contains("named last"));
    }
}

#[test]
fn on_gradescope_the_same_people_keep_their_first_id() {
    let metadata = |id, day| {
        format!(
            "submission_{id}:\n  :submitters:\n  - :email: a@example.edu\n  :created_at: 2026-10-0{day} 18:30:00 Z\n"
        )
    };
    let disk = Disk::new(&[
        ("x/submission_metadata.yml", metadata(1, 1).as_bytes()),
        ("x/submission_1/lib.rs", A),
        ("y/submission_metadata.yml", metadata(9, 3).as_bytes()),
        ("y/submission_9/lib.rs", B),
    ]);
    let class = disk.read(&["y", "x"]).unwrap();
    assert_eq!(summary(&class), "class: submission_1=lib.rs");
    assert_eq!(text(&class.handins[0]), B);
}

#[test]
fn an_attempt_with_no_answer_does_not_replace_one_that_has_it() {
    for (name, bytes) in [
        ("notes.pdf", PDF),
        ("lib.rs", starter()),
        ("extra.rs", b"fn helper() {}"),
        ("p3.zip", b"PK"),
    ] {
        let later = format!("P3_a_attempt_2026-10-02-18-30-00_{name}");
        let class = read_folder(&[
            ("P3_a_attempt_2026-10-01-18-30-00_lib.rs", A),
            (&later, bytes),
        ]);
        let [handin] = &class.handins[..] else {
            panic!()
        };
        assert_eq!(text(handin), A, "{name}");
        assert_eq!(
            handin.student.submitted_at.as_deref(),
            Some("2026-10-01T18:30:00")
        );
        assert!(handin.earlier.is_empty() && handin.flags[0].label == EARLIER_ATTEMPT);
    }
}
