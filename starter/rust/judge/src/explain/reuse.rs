//! Explains a failure of `reuse`, in which one built code is used four times.

use crate::diagnoses::{Diagnosis, any_method, reusing};
use crate::explain::Cause;
use crate::input::Input;
use crate::method::{Method, Operation};
use crate::outcome::Ending;
use crate::prober::Prober;
use crate::run::{ReuseCall, Run};

impl Prober<'_> {
    pub fn explain_reuse(&mut self, run: &Run) -> Vec<Cause> {
        let own =
            |method, diagnosis: &'static Diagnosis| vec![Cause::new(Some(method), Some(diagnosis))];
        if let Ending::Uncallable(method) = run.outcome.ending {
            return own(method, &any_method::WRONG_SIGNATURE);
        }
        match run.failed_call_of_reuse() {
            Some(ReuseCall::FirstSave) | None => {
                let causes = self.explain_failure_of(Operation::Build, &run.input);
                causes.unwrap_or_else(|| vec![Cause::new(Some(run.last_method()), None)])
            }
            Some(ReuseCall::FirstTranslate) if self.passes(Operation::Translate, &run.input) => {
                let causes = self.explain_failure_of(Operation::Build, &run.input);
                causes.unwrap_or_else(|| own(Method::Translate, &reusing::NEEDS_LOAD))
            }
            Some(ReuseCall::FirstTranslate) if self.passes(Operation::Load, &run.input) => {
                let causes = self.explain_failure_of(Operation::Translate, &run.input);
                causes.unwrap_or_else(|| vec![Cause::new(Some(Method::Translate), None)])
            }
            Some(ReuseCall::FirstTranslate) => match run.first_translation() {
                Some(translation) => self.explain_without_load(&translation),
                None => vec![Cause::new(Some(Method::Translate), None)],
            },
            Some(ReuseCall::SecondTranslate) => own(Method::Translate, &reusing::SECOND_TRANSLATE),
            Some(ReuseCall::SecondSave) => {
                // With no bits, `translate` has no chance to change the code.
                let no_bits = Input {
                    text: Some(Vec::new()),
                    ..Input::clone(&run.input)
                };
                if self.passes(Operation::Reuse, &no_bits) {
                    own(Method::Translate, &reusing::CHANGES_THE_CODE)
                } else {
                    own(Method::Save, &reusing::SECOND_SAVE)
                }
            }
        }
    }

    /// Explains a failed translation by a built code, with probes that do not call `load`.
    pub fn explain_without_load(&mut self, translation: &Run) -> Vec<Cause> {
        self.avoids_load = true;
        let mut causes = self.explain(translation);
        self.avoids_load = false;
        for cause in &mut causes {
            let shown = cause.probe.as_deref().unwrap_or(translation);
            cause.probe = self.run(Operation::Reuse, &shown.input);
        }
        causes
    }

    fn explain_failure_of(&mut self, operation: Operation, input: &Input) -> Option<Vec<Cause>> {
        let run = self.partner(operation, input)?;
        (!run.passed()).then(|| self.explain(&run))
    }
}
