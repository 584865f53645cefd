//! Renders JUnit XML, with a suite for each student.

use anyhow::Result;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::brief::{bounded, one_line};
use crate::model::Results;
use crate::report::terminal;
use crate::report::view::{ShownCase, StudentView};
use crate::text::escape;

/// The class's evidence in all. Escaped, it leaves a large class under GitLab's 30 MB.
const MOST_EVIDENCE_BYTES: usize = 3_000_000;
/// Jenkins keeps about this much of a failure.
const MOST_BYTES_EACH: usize = 100_000;

pub fn render(results: &Results) -> Result<String> {
    let views = (results.submissions.iter()).map(|one| StudentView::new(results, one));
    let pieces = |view: StudentView| view.problems.len() + usize::from(view.marking.says_more());
    let problems: usize = views.clone().map(pieces).sum();
    let most_bytes = (MOST_EVIDENCE_BYTES / problems.max(1)).min(MOST_BYTES_EACH);
    let mut report = Report::new(escape::line(&results.assignment.title));
    report.add_test_suites(views.map(|view| suite(&view, most_bytes)));
    Ok(report.to_string()?)
}

fn suite(view: &StudentView, most_bytes: usize) -> TestSuite {
    let mut suite = TestSuite::new(&view.id);
    suite.add_property(("status", view.status.name()));
    let marking = bounded(&terminal::marking(&view.marking), most_bytes);
    if !marking.is_empty() {
        suite.set_system_out(marking.replace('\t', "    "));
    }
    let mut add_case = |name: &str, status| {
        let mut test = TestCase::new(escape::line(name), status);
        // GitLab drops a test whose class and name it has seen, so each student is a class.
        test.set_classname(&view.id);
        suite.add_test_case(test);
    };
    for case in &view.cases {
        add_case(case.name, status(view, case, most_bytes));
    }
    if let Some(awaiting) = &view.awaiting {
        suite.add_property(("no_final_grade", &*escape::line(awaiting)));
        return suite;
    }
    let Some(score) = view.score else {
        let mut error = TestCaseStatus::non_success(NonSuccessKind::Error);
        error
            .set_message("not graded")
            .set_description(StudentView::OUR_FAULT);
        add_case("grader", error);
        return suite;
    };
    suite.add_property(("score", &*score.to_string()));
    suite.add_property(("max_score", &*view.max_score.to_string()));
    if let Some(letter) = view.letter {
        suite.add_property(("letter", &*escape::line(letter)));
    }
    suite
}

/// A skipped case is a failure here: it loses its points, and CI shows skips as harmless.
fn status(view: &StudentView, case: &ShownCase, most_bytes: usize) -> TestCaseStatus {
    if case.passed() {
        return TestCaseStatus::success();
    }
    let message = one_line(view, case);
    let body = match view.problem_of(case) {
        Some(problem) if problem.cases[0].name == case.name => {
            bounded(&terminal::problem(problem), most_bytes)
        }
        Some(problem) => escape::line(&format!("{message} (see {})", problem.cases[0].name)),
        None => message.clone(),
    };
    let mut failure = TestCaseStatus::non_success(NonSuccessKind::Failure);
    failure.set_type(case.verdict.name());
    // The XML writer would drop tabs.
    failure
        .set_message(message)
        .set_description(body.replace('\t', "    "));
    failure
}
