//! Names a mistake from what the code did, never from how it is written.

mod code_signs;
mod table;
mod text_signs;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::judged_run::JudgedRun;
use crate::model::{Advice, Operation, Verdict};
use table::MISTAKES;

/// One row of the table.
struct Mistake {
    id: &'static str,
    title: &'static str,
    /// Points to the idea without giving the answer.
    hint: &'static str,
    /// A heading of the handout.
    section: &'static str,
    /// Whether a failed run is what this mistake would cause.
    shows: fn(&JudgedRun) -> bool,
    /// Whether the submission's runs, taken together, confirm that.
    confirmed: fn(&[JudgedRun]) -> bool,
}

/// The mistakes that one submission may have made, the best supported first.
pub struct Diagnoser(Vec<&'static Mistake>);

impl Diagnoser {
    pub fn new(runs: &[JudgedRun]) -> Self {
        let failed: Vec<_> = runs.iter().filter(|run| !run.passed()).collect();
        let support = |mistake: &Mistake| failed.iter().filter(|t| (mistake.shows)(t)).count();
        let mut suspects: Vec<_> = MISTAKES.iter().map(|m| (support(m), m)).collect();
        suspects.retain(|&(support, mistake)| support > 0 && (mistake.confirmed)(runs));
        // On a tiny case two mistakes can look alike. The other cases tell them apart.
        suspects.sort_by_key(|&(support, _)| Reverse(support));
        Self(suspects.into_iter().map(|(_, mistake)| mistake).collect())
    }

    pub fn diagnose(&self, run: &JudgedRun) -> Option<&'static str> {
        let found = self.0.iter().find(|m| !run.passed() && (m.shows)(run));
        found.map(|mistake| mistake.id)
    }
}

/// The fixed words for every diagnosis.
pub fn advice() -> BTreeMap<String, Advice> {
    let entry = |mistake: &Mistake| {
        let advice = Advice {
            title: mistake.title.into(),
            hint: mistake.hint.into(),
            section: mistake.section.into(),
        };
        (mistake.id.into(), advice)
    };
    MISTAKES.iter().map(entry).collect()
}

/// Whether `shows` accounts for at least half of the wrong answers in an operation. A match
/// on fewer is likely to be chance.
fn is_usual(runs: &[JudgedRun], shows: fn(&JudgedRun) -> bool) -> bool {
    Operation::all().any(|operation| {
        let failed = runs
            .iter()
            .filter(|t| t.operation == operation && !t.passed());
        let (matched, others): (Vec<_>, Vec<_>) = failed.partition(|run| shows(run));
        let others = others.iter().filter(|t| t.verdict == Verdict::Wrong);
        !matched.is_empty() && matched.len() >= others.count()
    })
}

/// Whether some operation fails on at least two cases, passes others, and fails only on cases
/// that have `feature`.
fn fails_only_with(runs: &[JudgedRun], feature: fn(&JudgedRun) -> bool) -> bool {
    Operation::all().any(|operation| {
        let runs = runs.iter().filter(|run| run.operation == operation);
        let (passed, failed): (Vec<_>, Vec<_>) = runs.partition(|run| run.passed());
        failed.len() >= 2 && passed.len() >= 2 && failed.into_iter().all(feature)
    })
}
