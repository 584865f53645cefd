//! Turns failures into a short list of things to fix, in the order to fix them.

use std::collections::HashSet;

use serde::Serialize;

use super::example::Example;
use super::redacted::{Redacted, ShownCase};
use crate::model::{Advice, Fault, KindSummary, Points, Status, Verdict};
use crate::text::words;

/// How many cases a problem names before it only counts them.
const MOST_NAMED: usize = 3;

/// One thing to fix.
#[derive(Serialize)]
pub struct Problem<'a> {
    pub title: String,
    pub advice: Option<&'a Advice>,
    /// Paragraphs on what it touches and why.
    pub remarks: Vec<String>,
    /// The points that hang on it.
    pub lost: Points,
    /// Those points in words, such as `worth 40 points`.
    pub worth: String,
    pub example: Option<Example<'a>>,
    pub test: Option<Test<'a>>,
    /// Empty if every case that shows it belongs to another problem.
    #[serde(skip)]
    pub cases: Vec<ShownCase<'a>>,
}

/// A failing test that the student can run at home.
#[derive(Serialize)]
pub struct Test<'a> {
    pub instructions: &'a str,
    pub code: &'a str,
}

/// Empty for a full score, and for a grader error, which is not the student's problem.
pub fn problems<'a>(work: &Redacted<'a>) -> Vec<Problem<'a>> {
    let title = match work.status {
        Status::Graded => return of_cases(work),
        Status::GraderError => return Vec::new(),
        Status::CompileFailed => "Your code does not compile",
        Status::Missing => "There is nothing to grade",
        Status::Ambiguous => "You handed in more than one answer",
        Status::Refused => "What you handed in is past a limit",
    };
    vec![of_whole_submission(title, work)]
}

fn of_whole_submission<'a>(title: &str, work: &Redacted<'a>) -> Problem<'a> {
    let (failure, advice) = work.build_failure.unzip();
    let mut problem = Problem::new(title.to_owned(), advice.flatten(), work.cases.clone());
    problem.example = failure.map(|failure| Example::of_build(failure, work.sources));
    let blocked = failure.and_then(|failure| failure.blocked.as_deref());
    let remarks = &mut problem.remarks;
    remarks.extend(work.message.map(str::to_owned));
    remarks.extend(
        blocked.map(|attempt| explain_blocked(attempt, "while it was compiled", work.kind)),
    );
    remarks.push("No case could be run, so every case is skipped.".to_owned());
    problem
}

fn of_cases<'a>(work: &Redacted<'a>) -> Vec<Problem<'a>> {
    let mut problems = Vec::from_iter(work.faults.iter().map(|fault| of_fault(fault, work)));
    for problem in &mut problems {
        match problem.cases.first() {
            None => problem.remarks.push(BEHIND_ANOTHER.to_owned()),
            Some(first) if first.is_hidden() && problem.example.is_none() => {
                problem.remarks.push(ONLY_HIDDEN.to_owned());
            }
            Some(_) => {}
        }
    }
    if let Some(first) = problems.first_mut().filter(|_| work.untouched_starter) {
        first.title = "What you handed in is the starter, with no gap filled in".to_owned();
        let advice = "If you have written more than this, hand in the right file.";
        first.remarks.insert(0, advice.to_owned());
    }
    problems
}

const ONLY_HIDDEN: &str = "A hidden case's input and output are not shown. Try inputs of your \
    own that are unlike the visible ones: longer, more lopsided, or with other bytes.";

const BEHIND_ANOTHER: &str = "Every case that shows this mistake is counted under another \
    problem, but cannot pass until both are fixed.";

const NOT_GRADED: &str = "No graded case shows this mistake, so it costs you nothing.";

/// The mistakes that cost nothing.
pub fn remarks<'a>(work: &Redacted<'a>) -> Vec<Problem<'a>> {
    let remark = |fault: &&'a Fault| Problem {
        remarks: vec![NOT_GRADED.to_owned()],
        worth: "costs no points".into(),
        ..of_fault(fault, work)
    };
    work.remarks.iter().map(remark).collect()
}

fn of_fault<'a>(fault: &'a Fault, work: &Redacted<'a>) -> Problem<'a> {
    let mut cases = work.cases.clone();
    cases.retain(|case| fault.cases.iter().any(|name| name == case.name));
    // The case that shows the fault most directly comes first.
    cases.sort_by_key(|case| {
        (
            case.verdict == Verdict::Skipped,
            case.is_hidden(),
            case.follows_from().is_some(),
        )
    });
    let mut problem = Problem::new(symptom(fault, &cases), fault.advice.as_ref(), cases);
    problem.remarks = describe(&problem.cases, work.kind);
    // The first visible case is the example, unless a smaller input was found.
    problem.example = problem.cases.iter().find_map(|case| {
        let caption = format!("Case {}", case.name);
        Some(Example::of_run(caption, case.evidence()?, work.sources))
    });
    if let Some(found) = &fault.example {
        let calls = work.kind.caption(&found.operation);
        let caption = format!("The smallest input found that shows it: {calls}");
        let evidence = found.finding.evidence.as_ref();
        problem.example = evidence.map(|evidence| Example {
            is_symptom: fault.method.is_some() && fault.location.is_none(),
            ..Example::of_run(caption, evidence, work.sources)
        });
        problem.test = found.test.as_ref().map(|test| Test {
            instructions: &test.instructions,
            code: test.code.trim_end(),
        });
    }
    problem
}

/// The title of a fault that has no advice.
fn symptom(fault: &Fault, cases: &[ShownCase]) -> String {
    let (operation, verdict) = match (cases.first(), &fault.example) {
        (Some(case), _) => (case.follows_from().unwrap_or(case.operation), case.verdict),
        (None, Some(example)) => (&*example.operation, example.finding.verdict),
        (None, None) => return String::new(),
    };
    let what = match verdict {
        Verdict::Wrong => "gives a wrong result",
        Verdict::Crash => "crashes",
        Verdict::Timeout => "does not finish in time",
        Verdict::Memory => "uses too much memory",
        Verdict::OutputLimit => "writes too much output",
        Verdict::Skipped | Verdict::Pass => "was not always run",
    };
    format!("`{operation}` {what}")
}

impl<'a> Problem<'a> {
    fn new(title: String, advice: Option<&'a Advice>, cases: Vec<ShownCase<'a>>) -> Self {
        let lost = cases.iter().map(|case| case.max_points - case.points);
        let lost = Points::from(lost.sum::<f64>());
        let worth = match &cases[..] {
            [] => "counted under another problem".into(),
            _ => format!("worth {}", lost.in_words()),
        };
        Self {
            title: advice.map_or(title, |advice| advice.title.clone()),
            advice,
            remarks: Vec::new(),
            lost,
            worth,
            example: None,
            test: None,
            cases,
        }
    }
}

/// Which cases one cause fails, and which of them fail only in consequence.
fn describe(cases: &[ShownCase], kind: &KindSummary) -> Vec<String> {
    let (skipped, run): (Vec<&ShownCase>, Vec<&ShownCase>) =
        (cases.iter()).partition(|case| case.verdict == Verdict::Skipped);
    let (hidden, visible): (Vec<&ShownCase>, Vec<&ShownCase>) =
        run.iter().partition(|c| c.is_hidden());
    let name = |cases: &[&ShownCase], noun| {
        let names = words::list(cases.iter().map(|case| case.name), MOST_NAMED);
        format!("{}: {names}.", words::count(cases.len(), noun))
    };

    let mut remarks = blocked_attempts(cases, kind);
    if !visible.is_empty() {
        remarks.push(format!("Seen in {}", name(&visible, "visible case")));
    }
    if let Some(first) = hidden.first() {
        // Without a diagnosis, only the verdict links a hidden case to a visible one.
        let sure = visible.is_empty() || first.advice.is_some();
        let link = if sure {
            "Seen in"
        } else {
            "The same verdict in"
        };
        remarks.push(format!("{link} {}", name(&hidden, "hidden case")));
    }
    let follower = cases
        .iter()
        .find_map(|c| Some((c.operation, c.follows_from()?)));
    if let Some((operation, cause)) = follower {
        remarks.push(format!(
            "`{operation}` fails here because `{cause}` failed before it. Look at `{operation}` \
             again once `{cause}` works."
        ));
    }
    if !skipped.is_empty() {
        remarks.push(format!(
            "{} skipped, because your code ran out of time on every case that was tried, \
             apart from any that gave it nothing to do.",
            words::count(skipped.len(), "case")
        ));
    }
    remarks
}

/// Explains each kind of attempt once, with the first of `cases` in which it was made.
pub fn blocked_attempts(cases: &[ShownCase], kind: &KindSummary) -> Vec<String> {
    let (mut told, mut remarks) = (HashSet::new(), Vec::new());
    for case in cases {
        if let Some(attempt) = case.blocked().filter(|attempt| told.insert(*attempt)) {
            remarks.push(explain_blocked(attempt, &format!("in {}", case.name), kind));
        }
    }
    remarks
}

/// Why the sandbox refused `attempt`, which happened `when`.
fn explain_blocked(attempt: &str, when: &str, kind: &KindSummary) -> String {
    let rule = &kind.sandbox_rule;
    format!("The grader stopped your code from {attempt} {when}. {rule}")
}
