//! Runs a compiled answer on every check, and explains what fails.
//!
//! The order keeps the hidden cases hidden. Code that has seen one can remember it in ways that
//! no sandbox fully closes, and print it later. So everything whose output a student sees is run
//! first: the visible cases, the probes, the search for small inputs and the traces. After the
//! first hidden case, a run can only choose among our fixed words.

use anyhow::Result;
use huffman_judge::{HangRule, Judge, Run};

use super::runner::AnswerRunner;
use crate::assignment::Check;
use crate::judge::{self, JudgedRun};
use crate::model::{
    Fault, FaultExample, Finding, Findings, LanguageId, Method, Operation, OperationRemark,
    Reproducer, TestToPaste, Verdict,
};
use crate::run::schedule::{self, Scheduled};
use crate::run::smallest;

/// A longer test teaches nothing.
const MOST_TEST_CHARS: usize = 1600;

/// For how many faults a small input is searched. A student fixes the first ones first.
const MOST_EXAMPLES: usize = 5;

/// The visible `checks` must come before the hidden ones.
pub fn findings(
    runner: &mut AnswerRunner,
    language: LanguageId,
    mut checks: Vec<Scheduled>,
) -> Result<Findings> {
    let rubric = runner.rubric;
    let mut hangs = HangRule::new(rubric.give_up_on_hangs);
    let mut judge = Judge::new(rubric.exact_ties);
    let visible = checks.partition_point(|scheduled| !scheduled.check.case.hidden);
    let (visible, hidden) = checks.split_at_mut(visible);

    schedule::run(runner, &mut hangs, visible)?;
    judge.examine(&runs_of(visible), runner);
    runner.check_probes()?;
    let shown = judge.faults().iter().take(MOST_EXAMPLES);
    let examples: Vec<_> = shown
        .map(|fault| smallest::example(runner, fault))
        .collect::<Result<_>>()?;

    schedule::run(runner, &mut hangs, hidden)?;
    judge.examine_hidden(&runs_of(hidden), runner);
    runner.check_probes()?;
    let flags = [
        schedule::near_limit(&checks, rubric),
        schedule::unsteady(runner, &checks)?,
    ];

    let owners = owners(&checks, judge.faults());
    let finding = |(scheduled, owner): (&Scheduled, &Option<usize>)| match &scheduled.run {
        Some(run) => run.finding(owner.map(|owner| &judge.faults()[owner])),
        None => Finding::plain(Verdict::Skipped),
    };
    let mut findings = Findings {
        checks: checks.iter().zip(&owners).map(finding).collect(),
        flags: flags.into_iter().flatten().collect(),
        ..Findings::default()
    };
    for (index, found) in judge.faults().iter().enumerate() {
        let example = examples.get(index).and_then(Option::as_ref);
        let explained = checks
            .iter()
            .zip(&owners)
            .filter(|(_, owner)| **owner == Some(index));
        let method = found.method.map(Method::from);
        let fault = Fault {
            method,
            diagnosis: found.diagnosis.map(|diagnosis| diagnosis.id.into()),
            location: example
                .zip(method)
                .and_then(|(run, method)| run.location_in(method)),
            cases: explained
                .map(|(scheduled, _)| scheduled.check.name())
                .collect(),
            advice: Some(judge::advice_for(found, language)),
            example: example.map(|run| FaultExample {
                operation: run.operation(),
                finding: run.finding(Some(found)),
                test: test_to_paste(runner, found, run),
            }),
            ..Fault::default()
        };
        add(&mut findings, fault, found.is_of_reuse());
    }
    Ok(findings)
}

fn runs_of(checks: &[Scheduled]) -> Vec<Run> {
    let runs = checks.iter().filter_map(|scheduled| scheduled.run.as_ref());
    runs.map(|run| run.run.clone()).collect()
}

/// For each check, the index of the fault that explains it.
fn owners(checks: &[Scheduled], faults: &[huffman_judge::Fault]) -> Vec<Option<usize>> {
    let mut owners = vec![None; checks.len()];
    let ran: Vec<_> = (0..checks.len())
        .filter(|&at| checks[at].run.is_some())
        .collect();
    for (index, fault) in faults.iter().enumerate() {
        fault
            .runs
            .iter()
            .for_each(|&run| owners[ran[run]] = Some(index));
    }
    // A skipped check belongs with the hang that made the grader give its operation up.
    for skipped in (0..checks.len()).filter(|&at| checks[at].run.is_none()) {
        let is_the_hang = |other: &Scheduled| {
            other.check.operation == checks[skipped].check.operation
                && other
                    .run
                    .as_ref()
                    .is_some_and(|run| run.outcome.ending.is_timeout())
        };
        owners[skipped] = checks
            .iter()
            .position(is_the_hang)
            .and_then(|hang| owners[hang]);
    }
    owners
}

fn test_to_paste(
    runner: &AnswerRunner,
    fault: &huffman_judge::Fault,
    run: &JudgedRun,
) -> Option<TestToPaste> {
    let is_unwritten = fault
        .diagnosis
        .is_some_and(huffman_judge::Diagnosis::is_unwritten);
    let ends = matches!(run.run.verdict.into(), Verdict::Wrong | Verdict::Crash);
    let operation = match run.operation() {
        // Its bits depend on the student's own code, so no fixed test can stand for it.
        Operation::Reuse => return None,
        operation @ (Operation::Build | Operation::Load | Operation::Translate) => operation,
    };
    let case = &judge::case_of(&run.run.input);
    let test = runner
        .language
        .test(&Check { operation, case }, runner.rubric.exact_ties);
    (ends && !is_unwritten && test.source.len() <= MOST_TEST_CHARS).then_some(TestToPaste {
        instructions: test.instructions,
        code: test.source,
    })
}

fn add(findings: &mut Findings, fault: Fault, is_of_reuse: bool) {
    if is_of_reuse && fault.cases.is_empty() {
        let operation = (fault.example.as_ref()).map_or(Operation::Reuse, |found| found.operation);
        return findings.remarks.push(OperationRemark { operation, fault });
    }
    if let Some(FaultExample {
        operation,
        finding,
        test: Some(test),
    }) = fault.example.clone()
        && findings
            .reproducers
            .iter()
            .all(|known| known.operation != operation)
    {
        findings.reproducers.push(Reproducer {
            operation,
            finding,
            instructions: test.instructions,
            test: test.code,
        });
    }
    findings.faults.push(fault);
}
