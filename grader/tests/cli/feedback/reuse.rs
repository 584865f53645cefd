//! The operation `reuse`, where the rubric gives it points.

use crate::feedback::tables::named;
use crate::support::{Desk, edited, model_answer, read, repo};

#[test]
fn a_code_that_works_only_once_loses_the_points_for_reuse() {
    let desk = Desk::new();
    desk.small_assignment("[points]\nbuild = 30\nload = 20\ntranslate = 40\nreuse = 10");
    let with = |old, new| edited(&model_answer(), &[(old, new)]);
    let once = "static CALLS: std::sync::Mutex<u8> = std::sync::Mutex::new(0);
        *CALLS.lock().unwrap() += 1;
        while input.has_next_bit() && *CALLS.lock().unwrap() == 1 {";
    desk.submit("once", &with("while input.has_next_bit() {", once));
    desk.submit(
        "numbers",
        &with("out.write_all(&[*byte])?;", "write!(out, \"{byte}\")?;"),
    );
    let other_ties = read(repo("testdata/submissions/student04/lib.rs"));
    desk.submit("other-ties", &other_ties);
    let grades = desk.grade("class --assignment hw");

    grades.of("other-ties").assert_full_marks();
    for (id, score, faults) in [
        ("once", 90.0, "translate:code-changed-by-use"),
        ("numbers", 50.0, "translate:symbols-written-as-numbers"),
    ] {
        let row = grades.of(id);
        assert_eq!(
            (row.score(), &*named(&row.0["faults"])),
            (Some(score), faults)
        );
        assert_eq!(row.0["faults"][0]["points"], 100.0 - score);
        assert_eq!(named(&row.0["remarks"]), "");
    }
}

#[test]
fn a_missing_method_behind_another_is_a_fault_and_not_a_free_remark() {
    let desk = Desk::new();
    let renames = [("fn load(", "fn read("), ("fn translate(", "fn decode(")];
    let part_a = crate::support::edited(&crate::support::model_answer(), &renames);
    let grades = desk
        .small_assignment("")
        .submit("student01", &part_a)
        .grade("class -a hw");
    let row = grades.of("student01");
    assert_eq!(row.score(), Some(40.0));
    assert_eq!(
        named(&row.0["faults"]),
        "load:wrong-signature translate:wrong-signature"
    );
    assert!(!desk.feedback("student01").contains("costs no points"));
}
