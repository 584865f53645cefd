//! Runs one answer on cases and on probes, and keeps what it did.

use std::sync::Arc;

use anyhow::{Error, Result};
use huffman_judge::{Ending, Input, Operation, Outcome, Run, Runner};

use crate::assignment::Rubric;
use crate::kinds::huffman_code::cases::{Case, Check};
use crate::kinds::huffman_code::judge::JudgedRun;
use crate::kinds::huffman_code::language::{Language, Program};
use crate::sandbox::Limits;

/// How much of the time limit a traced run gets when it is known to hang.
const TRACED_HANG_SHARE: f64 = 0.2;

/// A compiled answer, ready to run.
pub struct AnswerRunner<'a> {
    pub program: Box<dyn Program + 'a>,
    pub language: &'static Language,
    pub rubric: &'a Rubric,
    pub exact_ties: bool,
    /// Every failed run so far, traced ones aside.
    runs: Vec<JudgedRun>,
    /// A grader error during a probe, which the judge has no way to pass on.
    error: Option<Error>,
}

impl<'a> AnswerRunner<'a> {
    pub fn new(
        program: Box<dyn Program + 'a>,
        language: &'static Language,
        rubric: &'a Rubric,
        exact_ties: bool,
    ) -> Self {
        Self {
            program,
            language,
            rubric,
            exact_ties,
            runs: Vec::new(),
            error: None,
        }
    }

    pub fn limits(&self, check: &Check) -> Limits {
        if check.operation.translates() && check.case.is_large() {
            self.rubric.large_limits()
        } else {
            self.rubric.limits()
        }
    }

    /// Runs `check`, whose input is `input`, with its full limits.
    pub fn run_check(&mut self, check: &Check, input: Arc<Input>) -> Result<JudgedRun> {
        let observed = self.program.run(check, &self.limits(check))?;
        let run = JudgedRun::new(check.operation, input, observed, self.exact_ties);
        self.runs.extend((!run.run.passed()).then(|| run.clone()));
        Ok(run)
    }

    pub fn run_case(&mut self, operation: Operation, case: &Case) -> Result<JudgedRun> {
        self.run_check(&Check { operation, case }, Arc::new(case.input()))
    }

    /// The details of a failed run that the judge has chosen.
    pub fn details_of(&self, run: &Run) -> Option<JudgedRun> {
        let is_it = |known: &&JudgedRun| {
            known.run.operation == run.operation && known.run.input == run.input
        };
        self.runs.iter().find(is_it).cloned()
    }

    /// Makes a failed run again, with a trace. None if it then fails in another way.
    pub fn traced(&mut self, failed: &JudgedRun) -> Result<Option<JudgedRun>> {
        let (operation, input) = (failed.run.operation, failed.run.input.clone());
        let case = &Case::from_input(&input);
        let check = Check { operation, case };
        let mut limits = self.limits(&check);
        let has_hung = failed.run.outcome.ending == Ending::Timeout;
        if has_hung {
            limits.cpu = limits.cpu.mul_f64(TRACED_HANG_SHARE);
            limits.idle = limits.idle.mul_f64(TRACED_HANG_SHARE);
        }
        let mut observed = self.program.trace(&check, &limits)?;
        if has_hung && observed.outcome.ending == Ending::Timeout {
            // The student is told the limit that was graded.
            observed.details.message.clone_from(&failed.details.message);
        }
        let traced = JudgedRun::new(operation, input, observed, self.exact_ties);
        let way = |run: &Run| (run.verdict, run.outcome.ending, run.last_method());
        Ok((way(&traced.run) == way(&failed.run)).then_some(traced))
    }

    /// Fails if a probe met a grader error.
    pub fn check_probes(&mut self) -> Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }
}

impl Runner for AnswerRunner<'_> {
    fn run(&mut self, operation: Operation, input: &Input) -> Option<Outcome> {
        let is_too_heavy = operation.builds() && input.total() > self.language.most_total_count;
        if is_too_heavy || self.error.is_some() {
            return None;
        }
        let case = &Case::from_input(input);
        match self.run_check(&Check { operation, case }, Arc::new(input.clone())) {
            Ok(judged) => Some(judged.run.outcome),
            Err(error) => {
                self.error = Some(error);
                None
            }
        }
    }
}
