//! What a crash or a broken limit says about its cause.

use crate::diagnoses::{
    Diagnosis, any_method as any, building as b, saving as s, translating as t,
};
use crate::listing;
use crate::method::{Method, Operation};
use crate::outcome::{CrashKind, Ending};
use crate::prober::Prober;
use crate::probes;
use crate::run::{Run, Verdict};

/// No right code needs noticeable time or memory for an input of this size.
const SMALL: usize = 200;

impl Prober<'_> {
    /// What the way in which the run ended says for certain.
    pub fn telling_ending(
        &mut self,
        run: &Run,
        method: Option<Method>,
    ) -> Option<&'static Diagnosis> {
        let (operation, is_own) = (
            run.operation,
            method.is_none_or(|method| method == run.last_method()),
        );
        let kind = match run.outcome.ending {
            Ending::Uncallable(_) => return Some(&any::WRONG_SIGNATURE),
            Ending::Crashed(kind) => Some(kind),
            _ => None,
        };
        match kind {
            Some(CrashKind::StarterStub) => return Some(&any::STUB),
            Some(CrashKind::NotImplemented) if is_own && self.is_never_passed(run) => {
                return Some(&any::STUB);
            }
            Some(CrashKind::Exit) if is_own => return Some(&any::EXIT),
            Some(CrashKind::StrayThread) => return Some(&any::STRAY_THREAD),
            Some(CrashKind::NotComparable) => return Some(&b::NOT_COMPARABLE),
            Some(CrashKind::StackOverflow) if !is_own => return Some(&any::ENDLESS_TREE),
            Some(CrashKind::StackOverflow) => {
                let is_long = method == Some(Method::Translate) && run.input.text().len() > SMALL;
                let only_when_long = is_long && !self.plain(operation)?.crashed(kind?);
                return Some(if only_when_long {
                    &t::DEEP_RECURSION
                } else {
                    &any::RECURSION
                });
            }
            _ => {}
        }
        match (operation, method?) {
            (Operation::Load, Method::Save) if self.saves_only_when_built() => {
                Some(&s::NEEDS_COUNTS)
            }
            (Operation::Translate, blamed)
                if !self.avoids_load && self.translates_only_when_built() =>
            {
                Some(if blamed == Method::Load {
                    &s::CANNOT_TRANSLATE
                } else {
                    &t::NEEDS_COUNTS
                })
            }
            _ if run.verdict == Verdict::Timeout && run.size() > SMALL => {
                let prints = self.plain(operation).is_some_and(|plain| {
                    plain.verdict != Verdict::Timeout && !plain.outcome.printed.is_empty()
                });
                (prints && run.outcome.was_printing).then_some(&any::PRINTING)
            }
            _ => None,
        }
    }

    /// Whether no input at all gets past the crash of `run`, as is true of a stub.
    fn is_never_passed(&mut self, run: &Run) -> bool {
        let mut others = [probes::two(), probes::with_text(b"")].into_iter();
        others.all(|probe| {
            let other = self.run(run.operation, &probe);
            other.is_none_or(|other| other.outcome.ending == run.outcome.ending)
        })
    }

    /// Whether `translate` writes nothing for one symbol, and crashes on two.
    fn passes_leaves(&mut self) -> bool {
        [
            (&b"d"[..], Verdict::Wrong),
            (b"e", Verdict::Wrong),
            (b"dc", Verdict::Crash),
        ]
        .into_iter()
        .all(|(text, verdict)| {
            let run = self.run(Operation::Translate, &probes::with_text(text));
            run.is_some_and(|run| run.verdict == verdict && run.outcome.output.is_empty())
        })
    }

    fn saves_only_when_built(&mut self) -> bool {
        let (built, loaded) = (self.plain(Operation::Build), self.plain(Operation::Load));
        built.is_some_and(|built| {
            built
                .saved()
                .is_some_and(|saved| listing::is_full_tree(&saved))
        }) && loaded.is_some_and(|loaded| !loaded.passed() && loaded.outcome.output.is_empty())
    }

    /// The little that the ending says when nothing else is known.
    pub fn plain_ending(
        &mut self,
        run: &Run,
        method: Option<Method>,
    ) -> Option<&'static Diagnosis> {
        let is_own = method.is_none_or(|method| method == run.last_method());
        if run.verdict == Verdict::Crash
            && method == Some(Method::Translate)
            && self.passes_leaves()
        {
            return Some(&t::PASSES_LEAVES);
        }
        let diagnosis = match run.outcome.ending {
            Ending::Returned | Ending::Uncallable(_) => return None,
            Ending::Crashed(CrashKind::MissingValue) if !is_own => &any::NODE_MISSING,
            Ending::Crashed(_) if !is_own => &any::UNUSABLE_CODE,
            Ending::Crashed(kind) => match kind {
                CrashKind::NotImplemented | CrashKind::Unreachable => &any::UNEXPECTED_CASE,
                CrashKind::ReadPastEnd => &t::RUNS_OUT_OF_BITS,
                CrashKind::Overflow => &any::OVERFLOW,
                CrashKind::MissingValue => &any::MISSING_VALUE,
                CrashKind::BadIndex => &any::BAD_INDEX,
                CrashKind::NotANumber => &any::NOT_A_NUMBER,
                CrashKind::NotOnlyDigits => &any::NOT_ONLY_DIGITS,
                CrashKind::EmptyNumber => &any::EMPTY_NUMBER,
                CrashKind::NumberTooLarge => &any::NUMBER_TOO_LARGE,
                CrashKind::NothingLeft => &any::NOTHING_LEFT,
                _ => return None,
            },
            Ending::Timeout | Ending::OutOfMemory | Ending::TooMuchOutput => {
                let is_alike = |other: &Run| other.verdict == run.verdict && other.size() <= SMALL;
                let is_endless = self.known(run.operation).any(|other| is_alike(other));
                match (is_endless, is_own) {
                    (true, true) => &any::ENDLESS,
                    (true, false) => &any::ENDLESS_USE,
                    (false, _) if run.verdict == Verdict::Timeout => self
                        .is_sound(run.operation, &probes::plain())
                        .then_some(&any::TOO_SLOW)?,
                    (false, _) => return None,
                }
            }
        };
        Some(diagnosis.worded_for(method))
    }
}
