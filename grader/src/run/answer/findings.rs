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
    Fault, FaultExample, Finding, Findings, Flag, LanguageId, Method, Operation, OperationRemark,
    TestToPaste, Verdict,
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
        // A method that is not written will cost points as soon as the fault before it is fixed.
        let is_unwritten = found
            .diagnosis
            .is_some_and(huffman_judge::Diagnosis::is_unwritten);
        let will_cost =
            is_unwritten && method.is_some_and(|method| !is_seen_to_work(method, &checks));
        add(&mut findings, fault, found.is_of_reuse() && !will_cost);
    }
    Ok(findings)
}

fn runs_of(checks: &[Scheduled]) -> Vec<Run> {
    let runs = checks.iter().filter_map(|scheduled| scheduled.run.as_ref());
    runs.map(|run| run.run.clone()).collect()
}

fn is_seen_to_work(method: Method, checks: &[Scheduled]) -> bool {
    let mut calling = checks
        .iter()
        .filter(|one| one.check.operation.methods().contains(&method));
    calling.any(|one| one.run.as_ref().is_some_and(|run| run.run.passed()))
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
        .program
        .test(&Check { operation, case }, runner.rubric.exact_ties);
    (ends && !is_unwritten && test.source.len() <= MOST_TEST_CHARS).then_some(TestToPaste {
        instructions: test.instructions,
        code: test.source,
    })
}

fn add(findings: &mut Findings, fault: Fault, is_of_reuse: bool) {
    if is_of_reuse && fault.cases.is_empty() {
        let operation = (fault.example.as_ref()).map_or(Operation::Reuse, |found| found.operation);
        findings.flags.extend(missed_by_the_cases(&fault));
        return findings.remarks.push(OperationRemark { operation, fault });
    }
    findings.faults.push(fault);
}

/// A flag for a fault that costs nothing only because no case of its operation shows it.
fn missed_by_the_cases(fault: &Fault) -> Option<Flag> {
    let example = (fault.example.as_ref()).filter(|found| !found.operation.uses_code_again())?;
    let input = example.finding.evidence.as_ref()?.input.as_ref()?;
    Some(Flag {
        label: "probe-failed".into(),
        detail: format!(
            "`{}` is wrong on an input that is not among the cases ({input}), so this cost no \
             points. To grade it, add that input as a case.",
            example.operation
        ),
    })
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::assignment::{self, Assignment};
    use crate::languages::{self, PastedTest, Program};
    use crate::model::{Ending, Outcome};
    use crate::sandbox::Limits;

    /// Fails in several ways. Once it has seen a hidden case, all that it shows has a mark in it.
    struct Leaker<'a>(&'a RefCell<Vec<bool>>);

    impl Program for Leaker<'_> {
        fn run(&mut self, check: &Check, _: &Limits) -> Result<Outcome> {
            self.0.borrow_mut().push(check.case.hidden);
            let leak = if self.0.borrow().contains(&true) {
                "LEAK"
            } else {
                ""
            };
            let output = match check.operation {
                Operation::Build | Operation::Reuse => check.case.code.clone() + leak,
                Operation::Load => check.case.code.clone(),
                Operation::Translate => leak.into(),
            };
            Ok(Outcome {
                printed: leak.into(),
                ..Outcome::of(Ending::Returned, output.as_bytes())
            })
        }

        fn test(&self, check: &Check, _: bool) -> PastedTest {
            PastedTest {
                instructions: String::new(),
                source: check.case.code.clone(),
            }
        }
    }

    #[test]
    fn nothing_that_a_student_sees_is_run_after_a_hidden_case() {
        let mut assignment = Assignment::embedded();
        assignment.cases.retain(|case| case.size() < 500);
        let checks = assignment::checks(&assignment.rubric, &assignment.cases);
        let scheduled = checks.iter().map(|&check| Scheduled {
            check,
            input: judge::input_of(check.case).into(),
            run: None,
        });
        let (were_hidden, language) = (RefCell::default(), LanguageId::Rust);
        let program = Box::new(Leaker(&were_hidden));
        let mut runner = AnswerRunner::new(program, languages::get(language), &assignment.rubric);
        let mut found = findings(&mut runner, language, scheduled.collect()).unwrap();

        let methods = Vec::from_iter(found.faults.iter().map(|f| (f.method, f.example.is_some())));
        assert_eq!(
            methods,
            [
                (Some(Method::Translate), true),
                (Some(Method::FromCounts), false)
            ]
        );
        assert!(format!("{found:?}").contains("LEAK"));
        found
            .checks
            .truncate(checks.iter().filter(|check| !check.case.hidden).count());
        assert!(!format!("{found:?}").contains("LEAK"));
    }
}
