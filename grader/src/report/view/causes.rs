//! Groups failed cases by what seems to cause them, so that each cause is told once.

use super::grid::stem;
use super::redacted::ShownCase;
use crate::model::Verdict;

/// The failed cases by cause. Each group begins with the case that shows its cause most directly.
pub fn group<'a>(cases: &[ShownCase<'a>]) -> Vec<Vec<ShownCase<'a>>> {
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
