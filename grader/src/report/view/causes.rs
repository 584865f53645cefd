//! Finds the problems in results that have no `faults`, as an earlier release stored them.
//!
//! Failed cases are grouped by what seems to cause them, so that each cause is told once.

use super::example::Example;
use super::grid::stem;
use super::problem::{Problem, Test, smallest_caption};
use super::redacted::{Redacted, ShownCase};
use crate::model::{Advice, Operation, Reproducer, Verdict};
use crate::text::words;

pub fn problems<'a>(work: &Redacted<'a>) -> Vec<Problem<'a>> {
    let of_group = |cases: Vec<ShownCase<'a>>| {
        Problem::of_cases(symptom(&cases), cases[0].advice, cases, work)
    };
    let mut problems: Vec<_> = group(&work.cases).into_iter().map(of_group).collect();
    // A problem that can be seen comes before one that only hidden cases show.
    problems.sort_by_key(|problem| (problem.example.is_none(), std::cmp::Reverse(problem.lost)));
    for &(reproducer, advice) in &work.reproducers {
        add_reproducer(&mut problems, reproducer, advice, work);
    }
    problems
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
        let caption = smallest_caption(*operation);
        problem.example = Some(Example::of_run(caption, evidence, work.sources));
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

/// The failed cases by cause. Each group begins with the case that shows its cause most directly.
fn group<'a>(cases: &[ShownCase<'a>]) -> Vec<Vec<ShownCase<'a>>> {
    let mut failed: Vec<_> = cases.iter().filter(|case| !case.passed()).collect();
    // Cases that say little come last, so that there are groups for them to join.
    failed.sort_by_key(|case| {
        let skipped = case.verdict == Verdict::Skipped;
        (skipped, case.is_hidden(), case.follows_from().is_some())
    });

    let mut groups: Vec<Vec<ShownCase>> = Vec::new();
    for case in failed {
        let shares_cause =
            |group: &&mut Vec<ShownCase>| group.iter().any(|other| joins(case, other));
        match groups.iter_mut().find(shares_cause) {
            Some(group) => group.push(*case),
            None => groups.push(vec![*case]),
        }
    }
    groups
}

/// Whether `case` belongs with `other`, which was placed before it.
fn joins(case: &ShownCase, other: &ShownCase) -> bool {
    let same_operation = case.operation == other.operation || case.at_fault() == other.at_fault();
    if case.verdict == Verdict::Skipped {
        return same_operation && matches!(other.verdict, Verdict::Timeout | Verdict::Skipped);
    }
    if case.advice.is_some() {
        return case.advice == other.advice;
    }
    if case.follows_from() == Some(other.operation) && stem(case.name) == stem(other.name) {
        return true;
    }
    let unexplained = other.advice.is_none() || other.follows_from().is_some();
    if case.verdict != other.verdict || !unexplained {
        return false;
    }
    if case.is_hidden() {
        return same_operation;
    }
    // Two operations can share a cause, since both `build` and `load` call `save`.
    match (case.location(), other.location()) {
        (None, None) if !same_operation => {
            !summary(case).is_empty() && summary(case) == summary(other)
        }
        (None, None) => case.verdict != Verdict::Crash || wording(case).eq(wording(other)),
        (here, there) => here == there,
    }
}

fn summary<'a>(case: &ShownCase<'a>) -> &'a str {
    case.evidence().map_or("", |evidence| &evidence.summary)
}

/// A crash's message without the numbers that change from one input to the next.
fn wording(case: &ShownCase) -> impl Iterator<Item = char> {
    summary(case).chars().filter(|c| !c.is_ascii_digit())
}
