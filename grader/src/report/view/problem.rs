//! Turns failures into a short list of things to fix, the most rewarding first.

use std::collections::HashSet;

use serde::Serialize;

use super::causes;
use super::example::Example;
use super::redacted::{Redacted, ShownCase};
use crate::model::{Advice, Operation, Points, Reproducer, Status, Verdict};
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
    pub example: Option<Example<'a>>,
    pub test: Option<Test<'a>>,
    #[serde(skip)]
    pub cases: Vec<ShownCase<'a>>,
}

/// A failing test that the student can run at home.
#[derive(Serialize)]
pub struct Test<'a> {
    pub instructions: &'a str,
    pub code: &'a str,
}

/// Empty for full marks, and for a grader error, which is not the student's problem.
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
    remarks.extend(blocked.map(|attempt| explain_blocked(attempt, "while it was compiled")));
    remarks.push("No case could be run, so every case is skipped.".to_owned());
    problem
}

fn of_cases<'a>(work: &Redacted<'a>) -> Vec<Problem<'a>> {
    let groups = causes::group(&work.cases).into_iter();
    let mut problems: Vec<_> = groups.map(|cases| of_cause(cases, work)).collect();
    // A problem that can be seen comes before one that only hidden cases show.
    problems.sort_by(|a, b| {
        let unseen = |problem: &Problem| problem.example.is_none();
        (unseen(a).cmp(&unseen(b))).then(b.lost.cmp(&a.lost))
    });
    for &(reproducer, advice) in &work.reproducers {
        add_reproducer(&mut problems, reproducer, advice, work);
    }
    for problem in &mut problems {
        if problem.cases[0].is_hidden() && problem.test.is_none() {
            problem.remarks.push(ONLY_HIDDEN.to_owned());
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

fn of_cause<'a>(cases: Vec<ShownCase<'a>>, work: &Redacted<'a>) -> Problem<'a> {
    let first = cases[0];
    let title = symptom(&cases);
    let mut problem = Problem::new(title, first.advice, cases);
    problem.remarks = describe(&problem.cases);
    problem.example = problem.cases.iter().find_map(|case| {
        let caption = format!("Case {}", case.name);
        Some(Example::of_run(caption, case.evidence()?, work.sources))
    });
    problem
}

/// Gives the test to the problem that it shows, or else to the first one in its operation.
fn add_reproducer<'a>(
    problems: &mut [Problem<'a>],
    reproducer: &'a Reproducer,
    advice: Option<&Advice>,
    work: &Redacted<'a>,
) {
    let Reproducer {
        operation, finding, ..
    } = reproducer;
    let location = (finding.evidence.as_ref()).and_then(|evidence| evidence.location.as_ref());
    let touches = |problem: &Problem| problem.cases.iter().any(|c| c.operation == *operation);
    let shows = |problem: &Problem| {
        let first = &problem.cases[0];
        let alike =
            first.verdict == finding.verdict && (first.is_hidden() || first.location() == location);
        touches(problem) && problem.advice == advice && (advice.is_some() || alike)
    };

    let best = problems.iter().position(shows);
    let Some(index) = best.or_else(|| problems.iter().position(touches)) else {
        return;
    };
    let problem = &mut problems[index];
    if problem.test.is_some() {
        return;
    }
    problem.test = Some(Test {
        instructions: &reproducer.instructions,
        code: reproducer.test.trim_end(),
    });
    if let Some(evidence) = &finding.evidence
        && (best.is_some() || problem.example.is_none())
    {
        let caption = format!("The smallest input found on which `{operation}` fails");
        problem.example = Some(Example::of_run(caption, evidence, work.sources));
    }
}

impl<'a> Problem<'a> {
    fn new(title: String, advice: Option<&'a Advice>, cases: Vec<ShownCase<'a>>) -> Self {
        Self {
            title: advice.map_or(title, |advice| advice.title.clone()),
            advice,
            remarks: Vec::new(),
            lost: cases
                .iter()
                .map(|case| case.max_points - case.points)
                .sum::<f64>()
                .into(),
            example: None,
            test: None,
            cases,
        }
    }
}

/// A title for failures that have no diagnosis.
fn symptom(cases: &[ShownCase]) -> String {
    let first = &cases[0];
    let at_fault = |operation: &Operation| {
        // A hidden case does not say what it follows from.
        let mut telling = cases
            .iter()
            .filter(|case| case.is_hidden() == first.is_hidden());
        telling.any(|case| case.at_fault() == *operation)
    };
    let names = Operation::all().filter(at_fault);
    let names: Vec<_> = names.map(|operation| format!("`{operation}`")).collect();
    let (of_one, of_several) = match first.verdict {
        Verdict::Wrong => ("gives a wrong result", "give a wrong result"),
        Verdict::Crash => ("crashes", "crash"),
        Verdict::Timeout => ("does not finish in time", "do not finish in time"),
        Verdict::Memory => ("uses too much memory", "use too much memory"),
        Verdict::OutputLimit => ("writes too much output", "write too much output"),
        Verdict::Skipped | Verdict::Pass => ("was not always run", "were not always run"),
    };
    let what = if names.len() == 1 { of_one } else { of_several };
    format!(
        "{} {what}",
        words::list(names.iter().map(String::as_str), 3)
    )
}

/// Which cases one cause fails, and which of them fail only in consequence.
fn describe(cases: &[ShownCase]) -> Vec<String> {
    let (skipped, run): (Vec<&ShownCase>, Vec<&ShownCase>) =
        (cases.iter()).partition(|case| case.verdict == Verdict::Skipped);
    let (hidden, visible): (Vec<&ShownCase>, Vec<&ShownCase>) =
        run.iter().partition(|c| c.is_hidden());
    let name = |cases: &[&ShownCase], noun| {
        let names = words::list(cases.iter().map(|case| case.name), MOST_NAMED);
        format!("{}: {names}.", words::count(cases.len(), noun))
    };

    let mut remarks = blocked_attempts(cases);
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
            "{} skipped, because your code ran out of time on every input that was tried.",
            words::count(skipped.len(), "case")
        ));
    }
    remarks
}

/// Explains each kind of attempt once, with the first of `cases` in which it was made.
pub fn blocked_attempts(cases: &[ShownCase]) -> Vec<String> {
    let mut told = HashSet::new();
    let explain = |case: &ShownCase| {
        let attempt = case
            .blocked()
            .filter(|attempt| told.insert(attempt.to_string()))?;
        Some(explain_blocked(attempt, &format!("in {}", case.name)))
    };
    cases.iter().filter_map(explain).collect()
}

/// Why the sandbox refused `attempt`, which happened `when`.
fn explain_blocked(attempt: &str, when: &str) -> String {
    format!(
        "The grader stopped your code from {attempt} {when}. Your code is given its input and \
         somewhere to write, and may use nothing else: no files, network or other programs."
    )
}
