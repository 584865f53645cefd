//! One run beside its right answer: the verdict.

use std::sync::Arc;

use crate::input::{Input, Leaf, byte_name, reuse_bits};
use crate::listing::{self, Flaw};
use crate::method::{Method, Operation};
use crate::outcome::{CrashKind, Ending, Outcome};

/// How a run is judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The output is right.
    Pass,
    /// The output is wrong.
    Wrong,
    /// It crashed, or could not be called.
    Crash,
    /// It passed the time limit.
    Timeout,
    /// It passed the memory limit.
    Memory,
    /// It passed the output limit.
    OutputLimit,
}

/// One operation on one input, with its verdict.
#[derive(Clone, Debug)]
pub struct Run {
    /// What was called.
    pub operation: Operation,
    /// What it was given.
    pub input: Arc<Input>,
    /// What it did.
    pub outcome: Outcome,
    /// Whether that is right.
    pub verdict: Verdict,
}

impl Run {
    /// Judges `outcome`. With `exact_ties`, `build` must give the input's own code, and not
    /// just an optimal one.
    pub fn new(
        operation: Operation,
        input: Arc<Input>,
        outcome: Outcome,
        exact_ties: bool,
    ) -> Self {
        let mut run = Self {
            operation,
            input,
            outcome,
            verdict: Verdict::Wrong,
        };
        run.verdict = match run.outcome.ending {
            Ending::Returned if run.is_right(exact_ties) => Verdict::Pass,
            Ending::Returned => Verdict::Wrong,
            Ending::Crashed(_) | Ending::Uncallable(_) => Verdict::Crash,
            Ending::Timeout => Verdict::Timeout,
            Ending::OutOfMemory => Verdict::Memory,
            Ending::TooMuchOutput => Verdict::OutputLimit,
        };
        run
    }

    fn is_right(&self, exact_ties: bool) -> bool {
        match self.operation {
            Operation::Build if !exact_ties => self.saved().is_some_and(|s| self.would_do(&s)),
            Operation::Build | Operation::Load => self.saved().as_ref() == Some(&self.input.code),
            Operation::Translate => self.outcome.output == self.input.text(),
            Operation::Reuse => self.failed_call_of_reuse().is_none(),
        }
    }

    /// Whether the verdict is [`Verdict::Pass`].
    pub fn passed(&self) -> bool {
        self.verdict == Verdict::Pass
    }

    /// Whether `build` passed with another optimal code than the input's.
    pub fn differs_in_ties(&self) -> bool {
        self.passed() && self.saved().is_some_and(|saved| saved != self.input.code)
    }

    /// What `build` or `load` saved, if it returned and that is well formed.
    pub fn saved(&self) -> Option<Vec<Leaf>> {
        let returned = self.outcome.ending == Ending::Returned;
        match self.operation {
            Operation::Build | Operation::Load if returned => {
                listing::parse(&self.outcome.output).ok()
            }
            Operation::Build | Operation::Load | Operation::Translate | Operation::Reuse => None,
        }
    }

    /// The method that was running when the run ended. It need not be the one at fault.
    pub fn last_method(&self) -> Method {
        let calls = self.operation.calls();
        match self.outcome.ending {
            Ending::Uncallable(method) => method,
            _ if !self.was_constructed() => calls[0],
            _ => calls[(1 + self.outcome.earlier.len()).min(calls.len() - 1)],
        }
    }

    /// A sentence on how the output is wrong. None for any other verdict.
    pub fn difference(&self) -> Option<String> {
        if self.verdict != Verdict::Wrong {
            return None;
        }
        let (input, output) = (&self.input, &self.outcome.output);
        Some(match self.operation {
            Operation::Translate => text_difference(input.text(), output),
            Operation::Reuse => self.reuse_difference(),
            Operation::Build | Operation::Load => match listing::parse(output) {
                Err(bad_line) => bad_line,
                Ok(saved) if saved.is_empty() => "`save` wrote nothing.".into(),
                Ok(saved) if self.operation.saves_loaded_code() => {
                    first_change(&input.code, &saved)
                }
                Ok(saved) => listing::flaw(&saved, input)
                    .as_ref()
                    .map_or(OTHER_TIES.into(), Flaw::to_string),
            },
        })
    }

    /// Whether `leaves` is a right answer to this `build` or `load`, ties aside.
    pub(crate) fn would_do(&self, leaves: &[Leaf]) -> bool {
        match self.operation {
            Operation::Build | Operation::Reuse => listing::flaw(leaves, &self.input).is_none(),
            Operation::Load | Operation::Translate => leaves == self.input.code,
        }
    }

    pub(crate) fn crashed(&self, kind: CrashKind) -> bool {
        self.outcome.ending == Ending::Crashed(kind)
    }

    /// Whether the code was made, so that `save` or `translate` had its turn.
    pub(crate) fn was_constructed(&self) -> bool {
        match self.outcome.ending {
            Ending::Returned => true,
            Ending::Uncallable(_) => false,
            _ => self.outcome.constructed,
        }
    }

    pub(crate) fn size(&self) -> usize {
        self.input.size(self.operation)
    }
}

const OTHER_TIES: &str = "Your code is optimal, but this assignment asks for the expected code \
    exactly, and yours is another one.";

pub(crate) fn text_difference(expected: &[u8], actual: &[u8]) -> String {
    let same = expected.iter().zip(actual).take_while(|(a, b)| a == b);
    let at = same.count();
    let lines: Vec<_> = expected[..at].split(|&byte| byte == b'\n').collect();
    let column = lines.last().map_or(0, |line| line.len());
    let [wanted, got] = [expected, actual].map(|text| match text.get(at) {
        Some(&byte) => byte_name(byte),
        None => "the end of the output".into(),
    });
    format!(
        "The first difference is at byte {} (line {}, column {}): expected {wanted}, got {got}.",
        at + 1,
        lines.len(),
        column + 1
    )
}

fn first_change(loaded: &[Leaf], saved: &[Leaf]) -> String {
    let same = loaded.iter().zip(saved).take_while(|(a, b)| a == b).count();
    let [expected, actual] = [loaded, saved].map(|leaves| {
        leaves
            .get(same)
            .map_or("the end".into(), listing::leaf_name)
    });
    format!(
        "The code that was loaded is not the one saved: at line {}, {expected} became {actual}.",
        2 * same + 1
    )
}

/// A call that `reuse` makes on the built code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ReuseCall {
    FirstSave,
    FirstTranslate,
    SecondTranslate,
    SecondSave,
}

impl Run {
    /// The first call of `reuse` that did not finish, or wrote something wrong.
    ///
    /// The first save only has to be usable: `build` grades whether it is optimal.
    pub(crate) fn failed_call_of_reuse(&self) -> Option<ReuseCall> {
        let (earlier, text) = (&self.outcome.earlier, self.input.text());
        let is_text = |index: usize| earlier.get(index).is_some_and(|output| output == text);
        let Some(saved) = earlier.first().filter(|s| reuse_bits(s, text).is_some()) else {
            return Some(ReuseCall::FirstSave);
        };
        if !is_text(1) {
            Some(ReuseCall::FirstTranslate)
        } else if !is_text(2) {
            Some(ReuseCall::SecondTranslate)
        } else {
            let is_same = listing::lines(saved) == listing::lines(&self.outcome.output);
            (self.outcome.ending != Ending::Returned || !is_same).then_some(ReuseCall::SecondSave)
        }
    }

    /// The first `translate` of a `reuse`, as if the student's own code had been loaded for it.
    pub fn first_translation(&self) -> Option<Self> {
        let input = Input {
            code: listing::parse(self.outcome.earlier.first()?).ok()?,
            ..Input::clone(&self.input)
        };
        let mut outcome = self.outcome.clone();
        if let Some(output) = std::mem::take(&mut outcome.earlier).into_iter().nth(1) {
            (outcome.ending, outcome.output) = (Ending::Returned, output);
        }
        Some(Self::new(
            Operation::Translate,
            Arc::new(input),
            outcome,
            false,
        ))
    }

    fn reuse_difference(&self) -> String {
        let translation = |which, index: usize| {
            let output = self.outcome.earlier.get(index).map_or(&[][..], |o| o);
            let difference = text_difference(self.input.text(), output);
            format!("The {which} call of `translate` wrote the wrong text. {difference}")
        };
        match self.failed_call_of_reuse() {
            Some(ReuseCall::FirstSave) => "The saved code cannot encode the message.".into(),
            Some(ReuseCall::FirstTranslate) => translation("first", 1),
            Some(ReuseCall::SecondTranslate) => translation("second", 2),
            Some(ReuseCall::SecondSave) | None => {
                "The second call of `save` did not write what the first one wrote.".into()
            }
        }
    }
}
