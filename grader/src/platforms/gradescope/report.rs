//! Renders Gradescope's results.json.

use serde_json::{Value, json};

use crate::platforms::shares;
use crate::report::brief::{bounded, one_line};
use crate::report::terminal;
use crate::report::view::StudentView;
use crate::text::escape;

/// Gradescope states no limit; this keeps its page quick.
const MOST_OUTPUT_BYTES: usize = 100_000;

pub fn render(view: &StudentView) -> String {
    let Some(score) = view.score else {
        return failure("The grader's message is in this submission's autograder output.");
    };
    let shares = shares::of(view);
    let tests = view.cases.iter().zip(shares).map(|(case, share)| {
        json!({
            "name": case.name,
            "score": share.earned as f64 / 100.0,
            "max_score": share.max as f64 / 100.0,
            "status": if case.passed() { "passed" } else { "failed" },
            "output": if case.passed() { String::new() } else { one_line(view, case) },
            // A hidden case too: it shows nothing secret, and concealing it conceals the total.
            "visibility": "visible",
        })
    });
    let feedback = bounded(&terminal::feedback(view), MOST_OUTPUT_BYTES);
    let mut results = as_text(&feedback, tests.collect());
    // This overrides the tests' sum, which is the score before any late penalty.
    results["score"] = score.get().into();
    format!("{results:#}\n")
}

/// A results.json that has no score, with `message` where only staff can read it.
pub fn failure(message: &str) -> String {
    // While any test is concealed, Gradescope shows the student no total, and so no zero.
    let for_staff = json!({
        "name": "Grader error: fix it, then rerun the autograder",
        "status": "failed",
        "output": bounded(&escape::block(message), MOST_OUTPUT_BYTES),
        "visibility": "hidden",
    });
    format!("{:#}\n", as_text(StudentView::OUR_FAULT, vec![for_staff]))
}

/// By default Gradescope renders the top-level output as HTML.
fn as_text(output: &str, tests: Vec<Value>) -> Value {
    json!({
        "output": output,
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "tests": tests,
    })
}
