//! Answers that hang, that are near a limit, or that do not always do the same.

use crate::feedback::tables::named;
use crate::support::{Desk, Row, assert_has, edited, model_answer};

/// The model answer, with `code` at the start of `translate`.
fn on_translate(code: &str) -> String {
    let first = "let mut node = &self.root;";
    edited(&model_answer(), &[(first, &format!("{code}\n{first}"))])
}

/// Spins for far longer than any limit here, and then stops by itself.
const SPIN: &str = "for turn in 0..20_000_000_000_u64 { std::hint::black_box(turn); }";

fn desk_with_five_sizes(rubric: &str) -> Desk {
    let desk = Desk::new();
    desk.small_assignment(&format!(
        "{rubric}\n[limits]\ncpu_seconds = 0.3\nidle_seconds = 0.3"
    ));
    for text in ["ab", "abc", "abcde"] {
        desk.write(&format!("hw/cases/visible/{text}.txt"), text);
    }
    desk
}

fn verdicts_of_translate(row: Row) -> String {
    let cases = row.cases().filter(|case| case["operation"] == "translate");
    Vec::from_iter(cases.map(|case| case["verdict"].as_str().unwrap())).join(" ")
}

fn flags(row: Row<'_>) -> Vec<&str> {
    let flags = row.0["flags"].as_array().into_iter().flatten();
    Vec::from_iter(flags.map(|flag| flag["label"].as_str().unwrap()))
}

#[test]
fn a_hang_is_given_up_only_if_nothing_finishes() {
    let desk = desk_with_five_sizes("");
    desk.submit("always", &on_translate(SPIN));
    // The other cases take longer than a brief try would allow.
    let once = "let mut saved = Vec::new(); self.save(&mut saved)?;
        let millis = if saved.len() < 12 { 5000 } else { 100 };
        std::thread::sleep(std::time::Duration::from_millis(millis));";
    desk.submit("once", &on_translate(once));
    let grades = desk.grade("class --assignment hw");

    let always = grades.of("always");
    assert_eq!(
        verdicts_of_translate(always),
        "timeout skipped timeout timeout skipped"
    );
    assert_eq!(named(&always.0["faults"]), "translate:never-finishes");
    assert_eq!(always.0["faults"][0]["points"], 40.0);
    assert_has(&desk.feedback("always"), "for turn in 0..");
    assert_eq!(
        verdicts_of_translate(grades.of("once")),
        "timeout pass pass pass pass"
    );
    assert!(flags(always).is_empty() && flags(grades.of("once")).is_empty());
}

#[test]
fn the_rubric_can_have_every_hang_waited_out() {
    let desk = desk_with_five_sizes("give_up_on_hangs = false");
    desk.submit("always", &on_translate(SPIN));
    let grades = desk.grade("class --assignment hw");
    assert_eq!(
        verdicts_of_translate(grades.of("always")),
        ["timeout"; 5].join(" ")
    );
}

#[test]
fn a_score_that_may_differ_next_time_is_flagged() {
    let desk = Desk::new();
    desk.small_assignment("[limits]\ncpu_seconds = 1");
    let near = "#[repr(C)] struct Time(i64, i64);
        unsafe extern \"C\" { fn clock_gettime(clock: i32, time: *mut Time) -> i32; }
        let used = || { let mut time = Time(0, 0); unsafe { clock_gettime(3, &mut time) };
            time.0 * 1000 + time.1 / 1_000_000 };
        let (start, mut saved) = (used(), Vec::new());
        self.save(&mut saved)?;
        while saved.starts_with(b\"103\") && used() - start < 850 {}";
    desk.submit("near", &on_translate(near));
    let random = "write!(out, \"{:?}\", std::time::SystemTime::now())?;";
    desk.submit("unsteady", &on_translate(random));
    desk.submit("steady", &on_translate("write!(out, \"!\")?;"));
    let grades = desk.grade("class --assignment hw");

    grades.of("near").assert_full_marks();
    assert_eq!(flags(grades.of("near")), ["near-limit"]);
    assert_eq!(flags(grades.of("unsteady")), ["unsteady"]);
    assert!(flags(grades.of("steady")).is_empty());
}
