//! Runs probes, each only once, and within a budget.

use std::rc::Rc;
use std::sync::Arc;

use crate::input::Input;
use crate::method::Operation;
use crate::outcome::{Ending, Outcome};
use crate::probes;
use crate::run::Run;

const MOST_PROBES: usize = 90;

/// Of probes that pass a limit or end the program, since each of those takes a long time.
const MOST_SLOW_PROBES: usize = 4;

/// Runs the student's code for the judge.
pub trait Runner {
    /// Runs `operation` on a probe, from a fresh state. None if it cannot be run; the judge then
    /// says less.
    fn run(&mut self, operation: Operation, input: &Input) -> Option<Outcome>;
}

/// Every run of one answer so far, cases and probes alike.
#[derive(Debug, Default)]
pub struct History {
    pub exact_ties: bool,
    pub runs: Vec<Rc<Run>>,
    probes: usize,
    slow_probes: usize,
}

pub struct Prober<'a> {
    pub history: &'a mut History,
    pub runner: &'a mut dyn Runner,
    /// Whether `translate` is tried on a built code, because `load` does not work.
    pub avoids_load: bool,
}

impl Prober<'_> {
    /// What `operation` does with `input`. None if that cannot be found out.
    pub fn run(&mut self, operation: Operation, input: &Input) -> Option<Rc<Run>> {
        if self.avoids_load && operation.translates_loaded_code() {
            let reuse = self.run(Operation::Reuse, input)?;
            return reuse.first_translation().map(Rc::new);
        }
        if !input.suits(operation) {
            return None;
        }
        let mut known = self.known(operation);
        if let Some(run) = known.find(|run| run.input.is_same_for(operation, input)) {
            return Some(run.clone());
        }
        drop(known);
        if !self.can_afford(operation) {
            return None;
        }
        let outcome = self.runner.run(operation, input)?;
        self.history.probes += 1;
        self.history.slow_probes += usize::from(outcome.ending.is_slow());
        // A probe with ties has no one right code.
        let exact_ties = self.history.exact_ties && !input.has_ties();
        let input = Arc::new(input.clone());
        let run = Rc::new(Run::new(operation, input, outcome, exact_ties));
        self.history.runs.push(run.clone());
        Some(run)
    }

    pub fn plain(&mut self, operation: Operation) -> Option<Rc<Run>> {
        self.run(operation, &probes::plain())
    }

    pub fn passes(&mut self, operation: Operation, input: &Input) -> bool {
        self.run(operation, input).is_some_and(|run| run.passed())
    }

    /// The runs of `operation` so far.
    pub fn known(&self, operation: Operation) -> impl Iterator<Item = &Rc<Run>> {
        let runs = self.history.runs.iter();
        runs.filter(move |run| run.operation == operation)
    }

    /// Whether `operation` has hung on every input with work in it that it was given.
    pub fn always_hangs(&self, operation: Operation) -> bool {
        let known = self.known(operation);
        let mut with_work = known.filter(|run| run.input.has_work(operation)).peekable();
        with_work.peek().is_some() && with_work.all(|run| run.outcome.ending == Ending::Timeout)
    }

    fn can_afford(&self, operation: Operation) -> bool {
        let begins_like = match operation {
            Operation::Build | Operation::Reuse => Operation::Build,
            Operation::Load | Operation::Translate => operation,
        };
        self.history.probes < MOST_PROBES
            && self.history.slow_probes < MOST_SLOW_PROBES
            && !self.always_hangs(begins_like)
    }
}
