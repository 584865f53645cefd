//! Which checks are run, with what limits, and which of their results a person should look at.

use std::sync::Arc;

use anyhow::Result;
use huffman_judge::{HangRule, Input, Verdict};

use super::answer::AnswerRunner;
use crate::assignment::{Check, Rubric};
use crate::judge::JudgedRun;
use crate::model::{Ending, Flag};
use crate::sandbox::Limits;

/// A run that uses this much of its time limit might pass it on another day.
const NEAR_THE_LIMIT: f64 = 0.75;

/// How many failed checks are run a second time, to see whether they fail in the same way.
const MOST_REPEATS: usize = 8;

/// A check, and its run unless it was skipped.
pub struct Scheduled<'a> {
    pub check: Check<'a>,
    pub input: Arc<Input>,
    pub run: Option<JudgedRun>,
}

pub fn limits(check: &Check, rubric: &Rubric) -> Limits {
    if check.operation.translates() && check.case.is_large() {
        rubric.large_limits()
    } else {
        rubric.limits()
    }
}

/// Runs each of `checks` with its full limits, unless `hangs` gives its operation up.
pub fn run(
    runner: &mut AnswerRunner,
    hangs: &mut HangRule,
    checks: &mut [Scheduled],
) -> Result<()> {
    let inputs = Vec::from_iter(
        checks
            .iter()
            .map(|c| (c.check.operation.into(), c.input.clone())),
    );
    let inputs = Vec::from_iter(
        inputs
            .iter()
            .map(|(operation, input)| (*operation, &**input)),
    );
    hangs.run_all(&inputs, |index| {
        let Scheduled { check, input, run } = &mut checks[index];
        let run = run.insert(runner.run_check(check, input.clone())?);
        Ok(run.outcome.ending.is_timeout())
    })
}

/// A flag if the score might be different on a faster or a slower machine.
pub fn near_limit(checks: &[Scheduled], rubric: &Rubric) -> Option<Flag> {
    let ran = || {
        checks
            .iter()
            .filter_map(|c| Some((&c.check, c.run.as_ref()?)))
    };
    let detail = ran().find_map(|(check, run)| {
        let (name, limit) = (check.name(), limits(check, rubric).cpu);
        let same_operation = || ran().filter(|(other, _)| other.operation == check.operation);
        // How far past the limit it would have gone is not known, so it may be very little.
        let is_only_slow = || {
            let mut smaller = same_operation().filter(|(other, _)| other.case.size() < check.case.size() / 4);
            smaller.clone().any(|(_, run)| run.run.passed()) && smaller.all(|(_, run)| run.run.verdict != Verdict::Timeout)
                && same_operation().all(|(other, run)| other.case.size() < check.case.size() || !run.run.passed())
        };
        match run.outcome.ending {
            Ending::Busy(_) if is_only_slow() => Some(format!(
                "{name} passed its limit of {limit:?}, but the smaller cases finished. It might \
                 finish on a faster machine."
            )),
            _ if run.run.passed() && run.outcome.cpu >= limit.mul_f64(NEAR_THE_LIMIT) => Some(format!(
                "{name} used {:.1?} of its limit of {limit:?}. It might fail on a slower machine.",
                run.outcome.cpu
            )),
            _ => None,
        }
    })?;
    let label = "near-limit".into();
    Some(Flag { label, detail })
}

/// A flag if a failed check does something else when it is run again.
pub fn unsteady(runner: &mut AnswerRunner, checks: &[Scheduled]) -> Result<Option<Flag>> {
    let failed = checks.iter().filter_map(|c| Some((c, c.run.as_ref()?)));
    let failed = failed.filter(|(_, run)| !run.run.passed());
    let (slow, quick): (Vec<_>, Vec<_>) =
        failed.partition(|(_, run)| run.run.outcome.ending.is_slow());
    let stride = quick.len().div_ceil(MOST_REPEATS).max(1);
    let slow_crash = slow
        .into_iter()
        .find(|(_, run)| run.run.verdict == Verdict::Crash);
    for (scheduled, first) in quick.into_iter().step_by(stride).chain(slow_crash) {
        let second = runner.run_check(&scheduled.check, scheduled.input.clone())?;
        let (first, second) = (&first.run, &second.run);
        let wrote_the_same = first.outcome.output == second.outcome.output;
        let what = if second.passed() {
            "passed"
        } else if first.verdict != second.verdict {
            "failed in another way"
        } else if first.verdict == Verdict::Wrong && !wrote_the_same {
            "gave other output"
        } else {
            continue;
        };
        return Ok(Some(Flag {
            label: "unsteady".into(),
            detail: format!(
                "{} failed, and {what} when it was run again. The score may differ from one \
                 run to the next.",
                scheduled.check.name()
            ),
        }));
    }
    Ok(None)
}
