//! Runs one answer on cases and on probes, and keeps what it did.

use std::sync::Arc;

use anyhow::{Error, Result};
use huffman_judge::{Input, Run, Runner};

use crate::assignment::{Case, Check, Rubric};
use crate::judge::{self, JudgedRun};
use crate::languages::{Language, Program};
use crate::model::Operation;
use crate::run::schedule;

/// How much of the time limit a traced run gets when it is known to hang.
const TRACED_HANG_SHARE: f64 = 0.2;

/// A compiled answer, ready to run.
pub struct AnswerRunner<'a> {
    pub program: Box<dyn Program + 'a>,
    language: &'static dyn Language,
    pub rubric: &'a Rubric,
    /// Every failed run so far, traced ones aside.
    runs: Vec<JudgedRun>,
    /// A grader error during a probe, which the judge has no way to pass on.
    error: Option<Error>,
}

impl<'a> AnswerRunner<'a> {
    pub fn new(
        program: Box<dyn Program + 'a>,
        language: &'static dyn Language,
        rubric: &'a Rubric,
    ) -> Self {
        Self {
            program,
            language,
            rubric,
            runs: Vec::new(),
            error: None,
        }
    }

    /// Runs `check`, whose input is `input`, with its full limits.
    pub fn run_check(&mut self, check: &Check, input: Arc<Input>) -> Result<JudgedRun> {
        let outcome = self
            .program
            .run(check, &schedule::limits(check, self.rubric))?;
        let run = JudgedRun::new(check.operation, input, outcome, self.rubric.exact_ties);
        self.runs.extend((!run.run.passed()).then(|| run.clone()));
        Ok(run)
    }

    pub fn run_case(&mut self, operation: Operation, case: &Case) -> Result<JudgedRun> {
        self.run_check(&Check { operation, case }, Arc::new(judge::input_of(case)))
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
        let (operation, input) = (failed.operation(), failed.run.input.clone());
        let case = &judge::case_of(&input);
        let check = Check { operation, case };
        let mut limits = schedule::limits(&check, self.rubric);
        if failed.outcome.ending.is_timeout() {
            limits.cpu = limits.cpu.mul_f64(TRACED_HANG_SHARE);
            limits.idle = limits.idle.mul_f64(TRACED_HANG_SHARE);
        }
        let mut outcome = self.program.trace(&check, &limits)?;
        if outcome.ending.is_timeout() && failed.outcome.ending.is_timeout() {
            // The student is told the limit that was graded.
            outcome.ending = failed.outcome.ending.clone();
        }
        let traced = JudgedRun::new(operation, input, outcome, self.rubric.exact_ties);
        let way = |run: &Run| (run.verdict, run.outcome.ending, run.last_method());
        Ok((way(&traced.run) == way(&failed.run)).then_some(traced))
    }

    /// Fails if a probe met a grader error.
    pub fn check_probes(&mut self) -> Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }
}

impl Runner for AnswerRunner<'_> {
    fn run(
        &mut self,
        operation: huffman_judge::Operation,
        input: &Input,
    ) -> Option<huffman_judge::Outcome> {
        let operation = Operation::from(operation);
        let is_too_heavy = operation.builds() && input.total() > self.language.most_total_count();
        if is_too_heavy || self.error.is_some() {
            return None;
        }
        let case = &judge::case_of(input);
        let ran = self.run_check(&Check { operation, case }, Arc::new(input.clone()));
        ran.map(|ran| ran.run.outcome)
            .map_err(|error| self.error = Some(error))
            .ok()
    }
}
