//! Finds the mistakes behind one failed run, from the most certain evidence to the least.

mod confirm;
mod endings;
mod features;
mod reuse;

use std::rc::Rc;

use crate::diagnoses::Diagnosis;
use crate::input::Input;
use crate::method::{Method, Operation};
use crate::prober::Prober;
use crate::run::Run;
use crate::signs::{self, Fit};

/// One mistake behind a failed run.
#[derive(Clone, Debug)]
pub struct Cause {
    pub method: Option<Method>,
    pub diagnosis: Option<&'static Diagnosis>,
    /// The probe that confirmed it.
    pub probe: Option<Rc<Run>>,
    /// The byte that sets it off.
    pub byte: Option<u8>,
    /// Whether an input has the feature that sets it off.
    pub needs: Option<fn(&Input) -> bool>,
}

impl Cause {
    pub fn new(method: Option<Method>, diagnosis: Option<&'static Diagnosis>) -> Self {
        Self {
            method,
            diagnosis,
            probe: None,
            byte: None,
            needs: None,
        }
    }
}

impl Prober<'_> {
    /// The mistakes behind `run`, at least one, in the order to fix them.
    pub fn explain(&mut self, run: &Run) -> Vec<Cause> {
        if run.operation.uses_code_again() {
            return self.explain_reuse(run);
        }
        let mut method = self.blame(run);
        match self.explained_by_load(run, method) {
            // On a closer look the loaded tree is right, and `translate` never calls `save`.
            Some(causes)
                if run.operation.translates_loaded_code() && causes[0].method != method =>
            {
                method = Some(run.last_method());
            }
            Some(causes) => return causes,
            None => {}
        }
        if let Some(diagnosis) = self.telling_ending(run, method) {
            return vec![Cause::new(method, Some(diagnosis))];
        }
        let readings = signs::readings(run);
        let (vague, clear): (Vec<_>, Vec<_>) = readings.iter().partition(|r| r.fit == Fit::Vague);
        if let Some(causes) = self.first_confirmed(run, method, &clear) {
            return causes;
        }
        if let Some(causes) = self.like_plain(run, method, Fit::Loose) {
            return causes;
        }
        if let Some(cause) = method.and_then(|method| self.set_off(run, method)) {
            return vec![cause];
        }
        let causes = self.first_confirmed(run, method, &vague);
        let causes = causes.or_else(|| self.like_plain(run, method, Fit::Vague));
        causes.unwrap_or_else(|| vec![Cause::new(method, self.plain_ending(run, method))])
    }

    /// A wrong `load` or `save` is seen best in the `load` operation, whose answer is exact.
    fn explained_by_load(&mut self, run: &Run, method: Option<Method>) -> Option<Vec<Cause>> {
        let is_shared = match run.operation {
            Operation::Translate => method == Some(Method::Load),
            // A reading of its own may hold a mistake in building as well.
            Operation::Build => {
                let readings = signs::readings(run);
                let exact: Vec<_> = readings.iter().filter(|r| r.fit == Fit::Exact).collect();
                method == Some(Method::Save) && self.first_confirmed(run, method, &exact).is_none()
            }
            Operation::Load | Operation::Reuse => false,
        };
        let load = is_shared.then(|| self.partner(Operation::Load, &run.input))??;
        (!load.passed() && self.blame(&load) == method).then(|| self.explain(&load))
    }
}
