//! Runs a compiled answer on every check, and explains what fails.

use anyhow::Result;
use huffman_judge::{Diagnosis, HangRule, Judge, Method, Operation, Run, Verdict};

use super::runner::AnswerRunner;
use super::schedule::{self, Scheduled};
use super::smallest;
use crate::assignment;
use crate::assignment::examiner::{Checked, HiddenFault, HiddenFindings, Session, VisibleFindings};
use crate::kinds::huffman_code::cases::{Case, Check};
use crate::kinds::huffman_code::judge::JudgedRun;
use crate::model::{self, Advice, Fault, FaultExample, Finding, Flag, TestToPaste};

/// A longer test teaches nothing.
const MOST_TEST_CHARS: usize = 1600;

/// For how many faults a small input is searched. A student fixes the first ones first.
const MOST_EXAMPLES: usize = 5;

pub struct CodeSession<'a> {
    runner: AnswerRunner<'a>,
    hangs: HangRule,
    judge: Judge,
    /// All so far.
    checks: Vec<Scheduled>,
    /// One for each fault that was found before the hidden cases.
    examples: Vec<Option<JudgedRun>>,
}

impl Session for CodeSession<'_> {
    fn visible(&mut self, checks: &[assignment::Check]) -> Result<VisibleFindings> {
        let runs = self.run(checks)?;
        self.judge.examine(&runs, &mut self.runner);
        self.runner.check_probes()?;
        for found in self.judge.faults().iter().take(MOST_EXAMPLES) {
            self.examples
                .push(smallest::example(&mut self.runner, found)?);
        }
        self.examples.resize(self.judge.faults().len(), None);
        let faults = self.judge.faults().iter().zip(&self.examples);
        Ok(VisibleFindings {
            checks: self.checked_from(0),
            faults: Vec::from_iter(
                faults.map(|(found, example)| self.shown(found, example.as_ref())),
            ),
        })
    }

    fn hidden(mut self: Box<Self>, checks: &[assignment::Check]) -> Result<HiddenFindings> {
        let first_hidden = self.checks.len();
        let runs = self.run(checks)?;
        self.judge.examine_hidden(&runs, &mut self.runner);
        self.runner.check_probes()?;
        let mut findings = HiddenFindings {
            checks: self.checked_from(first_hidden),
            ..HiddenFindings::default()
        };
        findings
            .flags
            .extend(schedule::near_limit(&self.runner, &self.checks));
        findings
            .flags
            .extend(schedule::unsteady(&mut self.runner, &self.checks)?);
        for (index, found) in self.judge.faults().iter().enumerate() {
            if index >= self.examples.len() {
                let suspects = found.suspects().into_iter();
                findings.faults.push(HiddenFault {
                    method: found.method.map(Method::name),
                    diagnosis: found.diagnosis.map(|diagnosis| diagnosis.id),
                    suspects: suspects.map(self.runner.language.method_name).collect(),
                    title: found.title(),
                    hint: found.hint(),
                    section: found.section(),
                });
            }
            if found.is_of_reuse() && found.runs.is_empty() && !self.will_cost(found) {
                let example = self.examples.get(index).and_then(Option::as_ref);
                let operation = example.map_or(Operation::Reuse, |example| example.run.operation);
                findings.remarks.push((index, operation.name()));
                findings
                    .flags
                    .extend(example.and_then(|example| missed_by_the_cases(&example.run)));
            }
        }
        Ok(findings)
    }
}

impl<'a> CodeSession<'a> {
    pub fn new(runner: AnswerRunner<'a>) -> Self {
        Self {
            hangs: HangRule::new(runner.rubric.give_up_on_hangs),
            judge: Judge::new(runner.exact_ties),
            runner,
            checks: Vec::new(),
            examples: Vec::new(),
        }
    }

    /// Returns the runs of those that were not skipped.
    fn run(&mut self, checks: &[assignment::Check]) -> Result<Vec<Run>> {
        let new = schedule::run(&mut self.runner, &mut self.hangs, checks)?;
        let runs = new.iter().filter_map(Scheduled::run).cloned().collect();
        self.checks.extend(new);
        Ok(runs)
    }

    /// The results of the checks from the index `first` on.
    fn checked_from(&self, first: usize) -> Vec<Checked> {
        let mut all = Vec::new();
        for (index, one) in self.checks.iter().enumerate().skip(first) {
            let fault = self.fault_of(index);
            let finding = match &one.judged {
                Some(judged) => judged.finding(fault.map(|fault| &self.judge.faults()[fault])),
                None => Finding::plain(model::Verdict::Skipped),
            };
            all.push(Checked { finding, fault });
        }
        all
    }

    /// The index of the fault that explains the check at `index`.
    fn fault_of(&self, mut index: usize) -> Option<usize> {
        let Scheduled {
            operation, judged, ..
        } = &self.checks[index];
        // A skipped check belongs with the hang that made the grader give its operation up.
        if judged.is_none() {
            let mut all = self.checks.iter();
            index =
                all.position(|other| other.operation == *operation && other.has(Verdict::Timeout))?;
        }
        // The judge has not seen the skipped ones.
        let run = self.checks[..index]
            .iter()
            .filter_map(Scheduled::run)
            .count();
        (self.judge.faults().iter()).position(|fault| fault.runs.contains(&run))
    }

    fn shown(&self, found: &huffman_judge::Fault, example: Option<&JudgedRun>) -> Fault {
        Fault {
            method: found.method.map(|method| method.name().into()),
            diagnosis: found.diagnosis.map(|diagnosis| diagnosis.id.into()),
            location: example.and_then(|example| example.location_in(found.method?)),
            advice: Some(Advice {
                title: found.headline(self.runner.language.method_name),
                hint: found.hint().into(),
                section: found.section().into(),
            }),
            example: example.map(|example| FaultExample {
                operation: example.run.operation.name().into(),
                finding: example.finding(Some(found)),
                test: self.test_to_paste(found, &example.run),
            }),
            ..Fault::default()
        }
    }

    fn test_to_paste(&self, fault: &huffman_judge::Fault, run: &Run) -> Option<TestToPaste> {
        let is_unwritten = fault.diagnosis.is_some_and(Diagnosis::is_unwritten);
        let ends = matches!(run.verdict, Verdict::Wrong | Verdict::Crash);
        // The bits of `reuse` depend on the student's own code, so no fixed test can stand for it.
        if is_unwritten || !ends || run.operation.uses_code_again() {
            return None;
        }
        let (operation, case) = (run.operation, &Case::from_input(&run.input));
        let test = self
            .runner
            .program
            .test(&Check { operation, case }, self.runner.exact_ties);
        (test.code.len() <= MOST_TEST_CHARS).then_some(test)
    }

    /// A method that is not written will cost points as soon as the fault before it is fixed.
    fn will_cost(&self, fault: &huffman_judge::Fault) -> bool {
        let Some(method) = fault.method else {
            return false;
        };
        let mut passed = self.checks.iter().filter(|one| one.has(Verdict::Pass));
        fault.diagnosis.is_some_and(Diagnosis::is_unwritten)
            && !passed.any(|one| one.operation.calls().contains(&method))
    }
}

/// A flag for a fault that costs nothing only because no case of its operation shows it.
fn missed_by_the_cases(example: &Run) -> Option<Flag> {
    let (operation, input) = (example.operation, &example.input);
    (!operation.uses_code_again()).then(|| Flag {
        label: "probe-failed".into(),
        detail: format!(
            "`{}` is wrong on an input that is not among the cases ({}), so this cost no \
             points. To grade it, add that input as a case.",
            operation.name(),
            input.describe(operation)
        ),
    })
}
