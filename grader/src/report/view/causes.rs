//! Groups failed cases by what seems to cause them, so that each cause is told once.

use super::grid::stem;
use super::redacted::Case;
use crate::results::Verdict;

/// The failed cases by cause. Each group begins with the case that shows its cause most directly.
pub fn group<'a>(cases: &[Case<'a>]) -> Vec<Vec<Case<'a>>> {
    let mut failed: Vec<_> = cases.iter().filter(|case| !case.passed()).collect();
    // Cases that say little come last, so that there are groups for them to join.
    failed.sort_by_key(|case| {
        let skipped = case.verdict == Verdict::Skipped;
        (skipped, case.is_hidden(), case.follows_from().is_some())
    });

    let mut groups: Vec<Vec<Case>> = Vec::new();
    for case in failed {
        let shares_cause = |group: &&mut Vec<Case>| group.iter().any(|other| joins(case, other));
        match groups.iter_mut().find(shares_cause) {
            Some(group) => group.push(*case),
            None => groups.push(vec![*case]),
        }
    }
    groups
}

/// Whether `case` belongs with `other`, which was placed before it.
fn joins(case: &Case, other: &Case) -> bool {
    let at_fault = |case: &Case| case.follows_from().unwrap_or(case.operation);
    let same_operation = case.operation == other.operation || at_fault(case) == at_fault(other);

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
    let alike = same_operation && case.verdict == other.verdict && unexplained;
    alike && (case.is_hidden() || case.verdict != Verdict::Crash || same_crash(case, other))
}

/// At one line or, where no line is known, with one message but for its numbers.
fn same_crash(case: &Case, other: &Case) -> bool {
    fn wording<'a>(case: &Case<'a>) -> impl Iterator<Item = char> + 'a {
        let summary = case.evidence().map_or("", |evidence| &evidence.summary);
        summary.chars().filter(|c| !c.is_ascii_digit())
    }
    match (case.location(), other.location()) {
        (None, None) => wording(case).eq(wording(other)),
        (here, there) => here == there,
    }
}
