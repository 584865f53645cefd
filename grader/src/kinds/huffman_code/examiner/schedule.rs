//! Which checks are run, with what limits, and which of their results a person should look at.

use std::sync::Arc;

use anyhow::Result;
use huffman_judge::{Ending, HangRule, Input, Operation, Run, Verdict};

use super::runner::AnswerRunner;
use crate::assignment;
use crate::kinds::huffman_code::cases::{Case, Check};
use crate::kinds::huffman_code::judge::JudgedRun;
use crate::model::Flag;

/// A run that uses this much of its time limit might pass it on another day.
const NEAR_THE_LIMIT: f64 = 0.75;

/// How many failed checks are run a second time, to see whether they fail in the same way.
const MOST_REPEATS: usize = 8;

/// A check, and its run unless it was skipped.
pub struct Scheduled {
    pub operation: Operation,
    case: Case,
    input: Arc<Input>,
    pub judged: Option<JudgedRun>,
}

impl Scheduled {
    fn check(&self) -> Check<'_> {
        let (operation, case) = (self.operation, &self.case);
        Check { operation, case }
    }

    pub fn run(&self) -> Option<&Run> {
        Some(&self.judged.as_ref()?.run)
    }

    pub fn has(&self, verdict: Verdict) -> bool {
        self.run().is_some_and(|run| run.verdict == verdict)
    }
}

/// Runs each of `checks` with its full limits, unless `hangs` gives its operation up.
pub fn run(
    runner: &mut AnswerRunner,
    hangs: &mut HangRule,
    checks: &[assignment::Check],
) -> Result<Vec<Scheduled>> {
    let mut all = Vec::new();
    for check in checks {
        let Check { operation, case } = Check::of(check)?;
        let case = case.with_total_at_most(runner.language.most_total_count);
        let (input, judged) = (Arc::new(case.input()), None);
        all.push(Scheduled {
            operation,
            case,
            input,
            judged,
        });
    }
    let mut runs = vec![None; all.len()];
    let inputs = Vec::from_iter(all.iter().map(|one| (one.operation, &*one.input)));
    hangs.run_all(&inputs, |index| -> Result<bool> {
        let judged = runner.run_check(&all[index].check(), all[index].input.clone())?;
        Ok(runs[index].insert(judged).run.verdict == Verdict::Timeout)
    })?;
    for (scheduled, judged) in all.iter_mut().zip(runs) {
        scheduled.judged = judged;
    }
    Ok(all)
}

/// A flag if the score might be different on a faster or a slower machine.
pub fn near_limit(runner: &AnswerRunner, checks: &[Scheduled]) -> Option<Flag> {
    for one in checks {
        let Some(JudgedRun { run, details }) = &one.judged else {
            continue;
        };
        let (name, limit) = (one.check().name(), runner.limits(&one.check()).cpu);
        let was_busy = run.outcome.ending == Ending::Timeout && !details.was_idle;
        let detail = if was_busy && is_only_slow(one, checks) {
            format!(
                "{name} passed its limit of {limit:?}, but the smaller cases finished. It might \
                 finish on a faster machine."
            )
        } else if run.passed() && details.cpu >= limit.mul_f64(NEAR_THE_LIMIT) {
            format!(
                "{name} used {:.1?} of its limit of {limit:?}. It might fail on a slower machine.",
                details.cpu
            )
        } else {
            continue;
        };
        let label = "near-limit".into();
        return Some(Flag { label, detail });
    }
    None
}

/// Whether the much smaller cases finished, and no larger one passed. How far past the limit
/// `stopped` would have gone is not known, so it may be very little.
fn is_only_slow(stopped: &Scheduled, checks: &[Scheduled]) -> bool {
    let (size, mut has_smaller_pass) = (stopped.case.size(), false);
    for other in checks
        .iter()
        .filter(|other| other.operation == stopped.operation)
    {
        let is_smaller = other.case.size() < size / 4;
        let is_larger_pass = other.case.size() >= size && other.has(Verdict::Pass);
        if is_larger_pass || is_smaller && other.has(Verdict::Timeout) {
            return false;
        }
        has_smaller_pass |= is_smaller && other.has(Verdict::Pass);
    }
    has_smaller_pass
}

/// A flag if a failed check does something else when it is run again.
pub fn unsteady(runner: &mut AnswerRunner, checks: &[Scheduled]) -> Result<Option<Flag>> {
    let failed = checks.iter().filter_map(|c| Some((c, c.run()?)));
    let failed = failed.filter(|(_, run)| !run.passed());
    let (slow, quick): (Vec<_>, Vec<_>) = failed.partition(|(_, run)| run.outcome.ending.is_slow());
    let stride = quick.len().div_ceil(MOST_REPEATS).max(1);
    let slow_crash = slow
        .into_iter()
        .find(|(_, run)| run.verdict == Verdict::Crash);
    for (scheduled, first) in quick.into_iter().step_by(stride).chain(slow_crash) {
        let second = runner
            .run_check(&scheduled.check(), scheduled.input.clone())?
            .run;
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
                scheduled.check().name()
            ),
        }));
    }
    Ok(None)
}
