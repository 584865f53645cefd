//! Renders Classroom 50's result.json and release-body.md.

use anyhow::{Result, bail};
use serde_json::json;

use crate::platforms::format::Context;
use crate::platforms::{github, shares};
use crate::report::brief::one_line;
use crate::report::view::StudentView;

/// What Classroom 50's runner sets, and wants to be told back.
pub const VARIABLES: [&str; 6] = [
    "CLASSROOM",
    "ASSIGNMENT",
    "SUBMISSION_TAG",
    "COMMIT_URL",
    "RELEASE_URL",
    "REVIEW_URL",
];

/// GitHub takes 125,000 characters as the text of a release.
const MOST_FEEDBACK_BYTES: usize = 100_000;

/// What the student reads. Without it they see only the cases' names and scores.
pub fn feedback(view: &StudentView) -> String {
    github::report::markdown(view, MOST_FEEDBACK_BYTES)
}

/// Scores must be integers, so they are in hundredths of a point: rounding would change a grade.
pub fn render(view: &StudentView, context: &Context) -> Result<String> {
    let Some(score) = view.score else {
        bail!(
            "no Classroom 50 result was written, because the grader failed through a fault of \
             its own and any result would count as a score; run the job again"
        );
    };
    let shares = shares::of(view);
    let tests = view.cases.iter().zip(shares).map(|(case, share)| {
        let mut test = json!({
            "test-name": case.name,
            "passed": case.passed(),
            "score": share.kept,
            "max-score": share.max,
        });
        if !case.passed() {
            test["message"] = one_line(view, case).into();
        }
        test
    });
    let [classroom, assignment, submission, commit, release, review] =
        VARIABLES.map(|name| context.variables.get(name).map_or("", String::as_str));
    let result = json!({
        "schema": "classroom50/result/v1",
        "classroom": classroom,
        "assignment": assignment,
        "submission": submission,
        "commit": commit,
        "release": release,
        "review": if review.is_empty() { commit } else { review },
        "datetime": context.now.strftime("%Y-%m-%dT%H:%M:%SZ").to_string(),
        "score": score.hundredths,
        "max-score": view.max_score.hundredths,
        "tests": tests.collect::<Vec<_>>(),
    });
    Ok(format!("{result:#}\n"))
}
