//! Renders Gradescope's results.json.

use serde_json::{Value, json};

use crate::model::{Results, Submission};
use crate::platforms::shares;
use crate::report::brief::{bounded, one_line};
use crate::report::terminal;
use crate::report::view::StudentView;
use crate::text::escape;

/// Gradescope states no limit; this keeps its page quick.
const MOST_OUTPUT_BYTES: usize = 100_000;

const VISIBLE: &str = "visible";
/// While any test is concealed, Gradescope shows the student no total.
const AFTER_PUBLISHED: &str = "after_published";
const STAFF_ONLY: &str = "hidden";

const HELD_BACK: &str = "This feedback and its score cover only the visible cases. You will see \
    the hidden cases and your total\nwhen the grades are published.\n\n";

/// `visible` is the part of `submission` that the student sees while hidden results are held back.
pub fn render(results: &Results, submission: &Submission, visible: &Submission) -> String {
    let view = StudentView::new(results, submission);
    let Some(score) = view.score else {
        return failure("The grader's message is in this submission's autograder output.");
    };
    let (output, tests) = match results.assignment.hold_back_hidden_results {
        false => (feedback(&view), tests(&view, VISIBLE, |_| true)),
        true => {
            let mut early = StudentView::new(results, visible);
            early.all_clear = early.all_clear.and(Some("Every visible case passes."));
            let mut all = tests(&early, VISIBLE, |_| true);
            all.extend(tests(&view, AFTER_PUBLISHED, |is_hidden| is_hidden));
            all.push(json!({
                "name": "Feedback on all cases",
                "output": feedback(&view),
                "visibility": AFTER_PUBLISHED,
            }));
            (format!("{HELD_BACK}{}", feedback(&early)), all)
        }
    };
    // This overrides the tests' sum, which is the score before any penalty.
    as_text(score.get(), &output, tests)
}

fn feedback(view: &StudentView) -> String {
    bounded(&terminal::feedback(view), MOST_OUTPUT_BYTES)
}

/// One for each case that is `wanted`, by whether it is hidden.
fn tests(view: &StudentView, visibility: &str, wanted: fn(bool) -> bool) -> Vec<Value> {
    let cases = view.cases.iter().zip(shares::of(view));
    let tests = cases
        .filter(|(case, _)| wanted(case.is_hidden()))
        .map(|(case, share)| {
            json!({
                "name": case.name,
                "score": share.earned as f64 / 100.0,
                "max_score": share.max as f64 / 100.0,
                "status": if case.passed() { "passed" } else { "failed" },
                "output": if case.passed() { String::new() } else { one_line(view, case) },
                "visibility": visibility,
            })
        });
    tests.collect()
}

/// A results.json for a failure of our own, with `message` where only staff can read it.
///
/// Gradescope needs a score, so this has 0. The student does not see it, because a test is concealed.
pub fn failure(message: &str) -> String {
    let for_staff = json!({
        "name": "Grader error: the 0 is not a grade. Fix the error, then rerun the autograder",
        "status": "failed",
        "output": bounded(&escape::block(message), MOST_OUTPUT_BYTES),
        "visibility": STAFF_ONLY,
    });
    as_text(0.0, StudentView::OUR_FAULT, vec![for_staff])
}

/// By default Gradescope renders the top-level output as HTML.
fn as_text(score: f64, output: &str, tests: Vec<Value>) -> String {
    let results = json!({
        "score": score,
        "output": output,
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "visibility": VISIBLE,
        "stdout_visibility": STAFF_ONLY,
        "tests": tests,
    });
    format!("{results:#}\n")
}
