//! Gathers the explanations of an answer's failed runs into a list of faults.

use std::rc::Rc;

use crate::diagnoses::{Diagnosis, any_method};
use crate::explain::Cause;
use crate::fault::Fault;
use crate::listing;
use crate::method::{Method, Operation};
use crate::prober::{History, Prober, Runner};
use crate::probes;
use crate::run::{Run, Verdict};
use crate::signs;

/// Finds the faults of one answer.
#[derive(Debug)]
pub struct Judge {
    history: History,
    faults: Vec<Fault>,
    /// The runs that were given to it, in order.
    cases: Vec<Rc<Run>>,
    /// The mistakes of `translate` that a broken `load` hides.
    behind_load: Vec<Cause>,
}

impl Judge {
    /// `exact_ties` is as for [`Run::new`].
    pub fn new(exact_ties: bool) -> Self {
        let mut history = History::default();
        history.exact_ties = exact_ties;
        Self {
            history,
            faults: Vec::new(),
            cases: Vec::new(),
            behind_load: Vec::new(),
        }
    }

    /// The faults found so far, in the order to fix them.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// Explains the failures among the visible `runs`. If all of them passed, the only probe is
    /// one of `reuse`.
    pub fn examine(&mut self, runs: &[Run], runner: &mut dyn Runner) {
        let first = self.remember(runs);
        if runs.iter().any(|run| !run.passed()) {
            self.behind_load = self.prober(runner).behind_load();
        }
        self.explain_cases(first, runner, true);
        for cause in self.behind_load.clone() {
            let probe = cause.probe.clone();
            self.record(
                &cause,
                probe.as_deref().map_or(Verdict::Wrong, |run| run.verdict),
                probe.as_deref(),
            );
        }
        self.try_reuse(runner);

        let mut faults = std::mem::take(&mut self.faults);
        faults.sort_by_key(|fault| {
            // A tree with no bottom also explains why other inputs come out wrong.
            let is_endless = fault.diagnosis == Some(&any_method::ENDLESS_TREE);
            (
                fault.is_of_reuse,
                !self.hides_the_rest(fault),
                fault.method,
                !is_endless,
            )
        });
        self.faults = faults;
        self.find_lone_faults(0);
    }

    /// Explains the failures among hidden `runs`, whose indexes follow those of the earlier runs.
    ///
    /// Code that has seen a hidden case could leak it in any later output. So this only adds runs
    /// to the known faults, and adds new faults that have fixed words and no example.
    pub fn examine_hidden(&mut self, runs: &[Run], runner: &mut dyn Runner) {
        let (first, known) = (self.remember(runs), self.faults.len());
        self.explain_cases(first, runner, false);
        self.find_lone_faults(known);
    }

    /// Sets `is_alone` in the faults from the index `first` on.
    fn find_lone_faults(&mut self, first: usize) {
        let methods = Vec::from_iter(self.faults.iter().map(|fault| fault.method));
        for fault in &mut self.faults[first..] {
            fault.is_alone = methods
                .iter()
                .filter(|&&method| method == fault.method)
                .count()
                == 1;
        }
    }

    fn remember(&mut self, runs: &[Run]) -> usize {
        let first = self.cases.len();
        self.cases.extend(runs.iter().cloned().map(Rc::new));
        self.history.runs.extend_from_slice(&self.cases[first..]);
        first
    }

    fn prober<'a>(&'a mut self, runner: &'a mut dyn Runner) -> Prober<'a> {
        Prober {
            history: &mut self.history,
            runner,
            avoids_load: false,
        }
    }

    fn explain_cases(&mut self, first: usize, runner: &mut dyn Runner, are_visible: bool) {
        let mut failed: Vec<_> = (first..self.cases.len()).collect();
        failed.retain(|&index| !self.cases[index].passed());
        failed.sort_by_key(|&index| {
            let run = &self.cases[index];
            (
                run.operation,
                !run.input.has_work(run.operation),
                run.size(),
            )
        });
        for index in failed {
            let run = self.cases[index].clone();
            let causes = self.shown_behind_load(&run);
            let mut at = None;
            for mut cause in causes.unwrap_or_else(|| self.prober(runner).explain(&run)) {
                if !are_visible {
                    cause = Cause::new(cause.method, cause.diagnosis);
                }
                let is_new = self.position(&cause).is_none();
                let fault = self.record(&cause, run.verdict, are_visible.then_some(&run));
                self.faults[fault].is_of_reuse |= is_new && run.operation.uses_code_again();
                at = at.max(Some((cause.method, fault)));
            }
            if let Some((_, fault)) = at {
                self.faults[fault].runs.push(index);
            }
        }
    }

    /// The mistakes of `translate` that were found without `load`, if `run` shows just those.
    fn shown_behind_load(&self, run: &Run) -> Option<Vec<Cause>> {
        if !run.operation.translates_loaded_code() || self.behind_load.is_empty() {
            return None;
        }
        signs::readings(run).iter().find_map(|reading| {
            let known = |mistake| {
                self.behind_load
                    .iter()
                    .find(|cause| cause.diagnosis == Some(mistake))
            };
            reading
                .mistakes
                .iter()
                .map(|&mistake| known(mistake).cloned())
                .collect()
        })
    }

    fn position(&self, cause: &Cause) -> Option<usize> {
        let mut faults = self.faults.iter();
        faults.position(|fault| (fault.method, fault.diagnosis) == (cause.method, cause.diagnosis))
    }

    /// Adds `cause` to its fault, and returns that fault's index. `run` may become the example.
    fn record(&mut self, cause: &Cause, verdict: Verdict, run: Option<&Run>) -> usize {
        let index = self.position(cause).unwrap_or_else(|| {
            self.faults.push(Fault {
                method: cause.method,
                diagnosis: cause.diagnosis,
                runs: Vec::new(),
                example: None,
                verdict,
                bytes: Vec::new(),
                needs: cause.needs,
                is_of_reuse: false,
                is_alone: false,
            });
            self.faults.len() - 1
        });
        let fault = &mut self.faults[index];
        let byte = cause.byte.filter(|byte| !fault.bytes.contains(byte));
        fault.bytes.extend(byte);
        // The probe that confirmed a mistake shows it best. Failing that, the smallest run does.
        if fault.example.is_none() {
            fault.example = cause.probe.as_deref().or(run).cloned();
        }
        index
    }

    /// Where `reuse` is not among the cases, one probe tells whether a built code can be used.
    fn try_reuse(&mut self, runner: &mut dyn Runner) {
        let is_reuse = |run: &Rc<Run>| run.operation.uses_code_again();
        let is_blocked = |fault: &Fault| fault.method != Some(Method::Load);
        if self.cases.iter().any(is_reuse) || self.faults.iter().any(is_blocked) {
            return;
        }
        let mut prober = self.prober(runner);
        let Some(mut run) = prober.plain(Operation::Reuse) else {
            return;
        };
        // Its first save may show a mistake in building that every case has missed.
        let saved = run
            .outcome
            .earlier
            .first()
            .map(|saved| listing::parse(saved));
        if saved.is_some_and(|saved| saved.is_ok_and(|saved| !run.would_do(&saved))) {
            run = prober.plain(Operation::Build).unwrap_or(run);
        }
        if run.passed() {
            return;
        }
        for cause in prober.explain(&run) {
            let fault = self.record(&cause, run.verdict, Some(&run));
            self.faults[fault].is_of_reuse = true;
        }
    }

    /// Whether `fault` stops a constructor on most inputs, so that nothing after it can be seen.
    /// A method that is not written yet keeps its place in the handout's order.
    fn hides_the_rest(&self, fault: &Fault) -> bool {
        let stopped = fault.runs.iter().map(|&index| &self.cases[index]);
        let stopped = stopped.filter(|run| !run.was_constructed()).count();
        let calls_it = |run: &&Rc<Run>| Some(run.operation.calls()[0]) == fault.method;
        !fault.diagnosis.is_some_and(Diagnosis::is_unwritten)
            && 2 * stopped > self.cases.iter().filter(calls_it).count()
    }
}

impl Prober<'_> {
    /// If `load` is broken, the mistakes that `translate` makes on a built code.
    fn behind_load(&mut self) -> Vec<Cause> {
        if self.known(Operation::Load).all(|run| run.passed()) {
            return Vec::new();
        }
        let load = self.partner(Operation::Load, &probes::plain());
        if !load.is_some_and(|load| !load.passed() && self.blame(&load) == Some(Method::Load)) {
            return Vec::new();
        }
        let mut causes = Vec::new();
        for probe in [
            probes::plain(),
            probes::high_bytes(),
            probes::with_text(b""),
        ] {
            let reuse = self.run(Operation::Reuse, &probe);
            let translation = reuse.as_deref().and_then(Run::first_translation);
            let Some(translation) = translation.filter(|run| !run.passed()) else {
                continue;
            };
            causes.extend(self.explain_without_load(&translation));
        }
        causes
    }
}
