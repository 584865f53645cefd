//! Finds the feature of an input that sets off a failure, by changing one thing in a probe.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::LazyLock;

use super::Cause;
use crate::diagnoses::{building as b, inputs as i};
use crate::input::Input;
use crate::method::{Method, Operation};
use crate::prober::Prober;
use crate::probes;
use crate::run::Run;
use crate::signs::{self, Fit};
use crate::triggers::{Trigger, triggers};

pub static TRIGGERS: LazyLock<Vec<Trigger>> = LazyLock::new(triggers);

impl Prober<'_> {
    /// The feature of the input that sets off the failure of `run`.
    pub fn set_off(&mut self, run: &Run, method: Method) -> Option<Cause> {
        // The larger probes hold many bytes and paths, so single bytes are ruled out before them.
        let is_small = |trigger: &&Trigger| {
            let mut treated = trigger.treated.iter();
            treated.all(|probe| probe.code.len() <= probes::LETTERS.len())
        };
        let (small, large): (Vec<_>, Vec<_>) = TRIGGERS.iter().partition(is_small);
        let first = |prober: &mut Self, triggers: Vec<&Trigger>| {
            let mut triggers = triggers.into_iter();
            triggers.find_map(|trigger| prober.try_trigger(run, method, trigger))
        };
        first(self, small)
            .or_else(|| self.uncounted_byte(run, method))
            .or_else(|| self.bad_byte(run, method))
            .or_else(|| first(self, large))
            .or_else(|| self.lost_leaves(run, method))
    }

    pub fn try_trigger(&mut self, run: &Run, method: Method, trigger: &Trigger) -> Option<Cause> {
        let operation = run.operation;
        if !trigger.methods.contains(&method) || !(trigger.is_in)(&run.input) {
            return None;
        }
        // A message that leaves some paths unused proves nothing about them.
        let uses_every_leaf = |input: &Input| {
            !operation.translates_loaded_code()
                || input.code.iter().all(|leaf| input.text().contains(&leaf.0))
        };
        let refutes = |other: &Rc<Run>| {
            other.passed() && (trigger.is_in)(&other.input) && uses_every_leaf(&other.input)
        };
        if trigger.is_exact && self.known(operation).any(refutes) {
            return None;
        }
        let mut controls = trigger.controls.iter();
        controls
            .all(|control| self.is_sound(operation, control))
            .then_some(())?;
        let treated = trigger.treated.iter();
        let broken: Option<Vec<_>> = treated
            .map(|probe| self.broken(operation, probe, method))
            .collect();
        Some(Cause {
            probe: broken?
                .into_iter()
                .find(|probe| probe.verdict == run.verdict),
            needs: Some(trigger.is_in),
            ..Cause::new(Some(method), Some(trigger.diagnosis))
        })
    }

    /// Whether `probe` passes, or fails only by mistakes that are already known.
    pub fn is_sound(&mut self, operation: Operation, probe: &Input) -> bool {
        self.run(operation, probe).is_some_and(|run| {
            let readings = signs::readings(&run);
            let exact: Vec<_> = readings
                .iter()
                .filter(|r| r.fit == Fit::Exact && !r.has(&b::NOT_OPTIMAL))
                .collect();
            run.passed() || self.first_confirmed(&run, None, &exact).is_some()
        })
    }

    /// The run of `probe`, if some new mistake of `method` makes it fail.
    fn broken(&mut self, operation: Operation, probe: &Input, method: Method) -> Option<Rc<Run>> {
        let run = self.run(operation, probe)?;
        (!self.is_sound(operation, probe) && self.blame(&run) == Some(method)).then_some(run)
    }

    /// A byte of `run` that breaks the plain probe when it replaces one of its letters.
    fn bad_byte(&mut self, run: &Run, method: Method) -> Option<Cause> {
        let operation = run.operation;
        self.is_sound(operation, &probes::plain()).then_some(())?;
        let bytes_of = |run: &Run| match (operation, method) {
            (Operation::Translate, Method::Translate) => {
                BTreeSet::from_iter(run.input.text().to_vec())
            }
            _ => run.input.code.iter().map(|leaf| leaf.0).collect(),
        };
        let mut suspects = bytes_of(run);
        for passed in self.known(operation).filter(|other| other.passed()) {
            suspects = &suspects - &bytes_of(passed);
        }
        // The probe is small enough to tell the method better than `run` could.
        let mut breaks = |bytes: &[u8]| {
            let probe = self.run(operation, &probes::with_bytes(bytes))?;
            (!self.is_sound(operation, &probe.input)).then(|| (self.blame(&probe), probe))
        };
        let cause = |diagnosis, (method, probe), byte| Cause {
            probe: Some(probe),
            byte,
            ..Cause::new(method, Some(diagnosis))
        };
        if let Some(probe) = suspects.contains(&0).then(|| breaks(&[0])).flatten() {
            return Some(cause(&i::ZERO_BYTE, probe, Some(0)));
        }
        if suspects.iter().any(|byte| !byte.is_ascii()) && breaks(&[0x80]).is_some() {
            if let Some(probe) = breaks(&[0xE9]) {
                return Some(Cause {
                    needs: Some(|input| input.code.iter().any(|leaf| !leaf.0.is_ascii())),
                    ..cause(&i::HIGH_BYTES, probe, None)
                });
            }
        }
        // Groups of fixed bytes make the same probes for every run, so each is run only once.
        let every_byte: Vec<u8> = (1..=u8::MAX).collect();
        let groups = every_byte.chunks(probes::LETTERS.len());
        let mut groups = groups.filter(|group| group.iter().any(|byte| suspects.contains(byte)));
        groups.find_map(|group| {
            breaks(group)?;
            let mut bytes = group.iter().filter(|byte| suspects.contains(byte));
            bytes.find_map(|&byte| Some(cause(&i::ONE_BYTE, breaks(&[byte])?, Some(byte))))
        })
    }

    /// Where `save` crashes on a loaded code, `translate` can still tell which leaves it has.
    fn lost_leaves(&mut self, run: &Run, method: Method) -> Option<Cause> {
        let second = probes::second();
        let is_unsaved = method == Method::Load && run.last_method() == Method::Save;
        let probe = is_unsaved.then(|| self.broken(Operation::Load, &second, method))??;
        let mut kept = Vec::from_iter(0..second.code.len());
        kept.retain(|&at| {
            let text = Some(vec![second.code[at].0]);
            self.passes(
                Operation::Translate,
                &Input {
                    text,
                    ..second.clone()
                },
            )
        });
        let diagnosis = signs::missing_leaves(&second.code, &kept)?.worded_for(Some(method));
        Some(Cause {
            probe: Some(probe),
            ..Cause::new(Some(method), Some(diagnosis))
        })
    }

    /// A byte of `run` that never gets a leaf. So few leaves may be left that they show no sign.
    fn uncounted_byte(&mut self, run: &Run, method: Method) -> Option<Cause> {
        let probe = (method == Method::FromCounts).then(|| self.loses_the_same_bytes())??;
        let cause = self.bad_byte(run, method)?;
        let is_missing = |r: &signs::Reading| r.has(&b::SYMBOLS_MISSING);
        signs::readings(cause.probe.as_ref()?)
            .iter()
            .any(is_missing)
            .then(|| Cause {
                probe: Some(probe),
                ..Cause::new(Some(method), Some(&b::SYMBOLS_MISSING))
            })
    }
}
