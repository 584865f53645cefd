//! Runs the tests, and has the judge explain those that fail.

use std::io;

use huffman_judge::{Fault, HangRule, Input, Judge, Operation, Outcome, Run, Runner};

use crate::cases::Test;
use crate::run::{self, Launcher, Ran};
use crate::settings::{EXACT_TIES, GIVE_UP_ON_HANGS};
use crate::{Result, declarations};

/// What the chosen tests did, and why.
pub struct Results {
    /// The chosen tests.
    pub rows: Vec<Row>,
    /// Whether some tests were not chosen.
    pub is_partial: bool,
    /// The mistakes that cost points, in the order to fix them.
    pub faults: Vec<Fault>,
    /// A mistake in `reuse`, where that has no points.
    pub remark: Option<Fault>,
    log: Log,
}

/// One test, and what came of it.
pub struct Row {
    pub test: Test,
    /// None if it was not run, because its operation was given up after hangs.
    pub run: Option<Run>,
    /// The index of the fault that explains its failure.
    pub fault: Option<usize>,
}

impl Row {
    pub fn passed(&self) -> bool {
        self.run.as_ref().is_some_and(Run::passed)
    }
}

impl Results {
    pub fn of(tests: Vec<Test>, is_chosen: impl Fn(&Test) -> bool) -> Result<Self> {
        if let Some(error) = declarations::outside_crate() {
            return Err(crate::screen::outside_crate(error));
        }
        Self::run(tests, is_chosen).map_err(|error| {
            format!("cannot run the tests: {error}; check that the disk is not full")
        })
    }

    fn run(tests: Vec<Test>, is_chosen: impl Fn(&Test) -> bool) -> io::Result<Self> {
        let mut log = Log {
            launcher: Launcher::new()?,
            runs: Vec::new(),
        };
        let row = |test| Row {
            test,
            run: None,
            fault: None,
        };
        let (mut rows, mut others): (Vec<_>, Vec<_>) =
            (tests.into_iter().map(row)).partition(|row| is_chosen(&row.test));
        let is_partial = !others.is_empty();
        let mut hangs = HangRule::new(GIVE_UP_ON_HANGS);
        log.run_all(&mut rows, &mut hangs)?;

        let (mut remarks, mut faults) = (Vec::new(), Vec::new());
        let chosen = rows.len();
        if !is_partial || !rows.iter().all(Row::passed) {
            // The other tests help to find the cause, so a failure has the same headline
            // however it was chosen.
            if !run::is_in_process() {
                log.run_all(&mut others, &mut hangs)?;
                rows.append(&mut others);
            }
            let mut ran: Vec<_> = rows.iter_mut().filter(|row| row.run.is_some()).collect();
            let mut judge = Judge::new(EXACT_TIES);
            judge.examine(
                &Vec::from_iter(ran.iter().flat_map(|row| row.run.clone())),
                &mut log,
            );
            let is_remark = |fault: &Fault| fault.is_of_reuse() && fault.runs.is_empty();
            (remarks, faults) = judge.faults().iter().cloned().partition(is_remark);
            for (index, fault) in faults.iter().enumerate() {
                for &run in &fault.runs {
                    ran[run].fault = Some(index);
                }
            }
        }
        rows.truncate(chosen);
        Ok(Self {
            rows,
            is_partial,
            faults,
            remark: remarks.into_iter().next(),
            log,
        })
    }

    pub fn passed(&self) -> usize {
        self.rows.iter().filter(|row| row.passed()).count()
    }

    pub fn all_passed(&self) -> bool {
        self.passed() == self.rows.len()
    }

    /// The chosen tests that the fault at `index` explains.
    pub fn failed_by(&self, index: usize) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(move |row| row.fault == Some(index))
    }

    /// The indexes of the faults that matter for the chosen tests.
    pub fn faults_to_fix(&self) -> impl Iterator<Item = usize> {
        let matters = |&index: &usize| !self.is_partial || self.failed_by(index).next().is_some();
        (0..self.faults.len()).filter(matters)
    }

    /// What else is known of `run`, which is a test or a probe.
    pub fn details(&self, run: &Run) -> Option<&Ran> {
        let mut runs = self.log.runs.iter();
        let found = runs.find(|logged| logged.0 == run.operation && logged.1 == *run.input);
        found.map(|logged| &logged.2)
    }
}

/// Makes runs, and remembers them.
struct Log {
    launcher: Launcher,
    runs: Vec<(Operation, Input, Ran)>,
}

impl Log {
    fn run_all(&mut self, rows: &mut [Row], hangs: &mut HangRule) -> io::Result<()> {
        let tests = rows.iter().map(|row| &row.test);
        let tests: Vec<_> = tests.map(|t| (t.operation, t.input.clone())).collect();
        let checks = Vec::from_iter(
            tests
                .iter()
                .map(|(operation, input)| (*operation, &**input)),
        );
        hangs.run_all(&checks, |index| {
            let (operation, input) = tests[index].clone();
            let outcome = self.outcome(operation, &input)?;
            let has_hung = outcome.ending == huffman_judge::Ending::Timeout;
            rows[index].run = Some(Run::new(operation, input, outcome, EXACT_TIES));
            Ok(has_hung)
        })
    }

    fn outcome(&mut self, operation: Operation, input: &Input) -> io::Result<Outcome> {
        let ran = self.launcher.run(operation, input)?;
        self.runs.push((operation, input.clone(), ran.clone()));
        Ok(ran.outcome)
    }
}

impl Runner for Log {
    fn run(&mut self, operation: Operation, input: &Input) -> Option<Outcome> {
        // Under a debugger, probes would stop at breakpoints with inputs that nobody chose.
        (!run::is_in_process()).then(|| self.outcome(operation, input).ok())?
    }
}
