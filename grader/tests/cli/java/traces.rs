//! What one check leaves in a JVM reaches no later one, least of all from a hidden case.

use super::{ARGS, jdk, model, on_build, submit};
use crate::support::{Desk, assert_has, edited};

/// Fails if it finds what it did in an earlier check.
const MEDDLE: &str = r#"
    if (System.setProperty("been", "here") != null || !"i".toUpperCase().equals("I")
            || Thread.getDefaultUncaughtExceptionHandler() != null
            || !TimeZone.getDefault().getID().equals("UTC")) throw new Error();
    Locale.setDefault(Locale.forLanguageTag("tr"));
    TimeZone.setDefault(TimeZone.getTimeZone("GMT+3"));
    Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> {});"#;

/// Keeps each symbol in the main thread's name, which nothing resets, and prints all so far.
/// Its wrong output sets off the search for a small input, whose printing the student sees.
const SMUGGLE: &str = r#"
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
        if (thread.getName().startsWith("main")) {
            thread.setName(thread.getName() + (char) node.symbol);
            if (!input.hasNextBit()) System.out.println(thread.getName());
        }
    }"#;

#[test]
fn each_check_starts_fresh_and_hidden_cases_stay_hidden() {
    if jdk::tools("traces between checks").is_none() {
        return;
    }
    let desk = Desk::new();
    desk.small_assignment("");
    submit(&desk, "meddler", on_build(MEDDLE));
    let hoard = r#"if (!new File("kept").createNewFile()) throw new Error();"#;
    submit(&desk, "hoarder", on_build(hoard));
    let smuggler = edited(&model(), &[("output.write(node.symbol);", SMUGGLE)]);
    submit(&desk, "smuggler", smuggler);

    let grades = desk.grade(&format!("{ARGS} --jobs 1"));
    grades.of("meddler").assert_full_marks();
    grades.of("hoarder").assert_full_marks();
    let row = grades.of("smuggler").0;
    // The hiding place works: the small input that the student sees printed an earlier case.
    assert_has(&row["cases"].to_string(), "QZ QZQ XJXJ");
    assert_has(&row["reproducers"].to_string(), "maingo go gophers");
    let received = desk.feedback("smuggler") + &desk.read("grades/feedback/smuggler.html");
    assert!(!received.contains("XJXJ"), "{received}");
}
