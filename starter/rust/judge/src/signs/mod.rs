//! The signs that mistakes leave in an output.
//!
//! On a small input one output can fit several mistakes, so a run has a list of readings. A
//! reading counts only once a probe has confirmed each mistake in it.

mod code;
mod known;
mod layout;
mod text;

pub use code::missing_leaves;
pub use known::known_outputs;
pub use text::follows_the_code;

use crate::diagnoses::{Diagnosis, any_method};
use crate::listing;
use crate::method::Operation;
use crate::run::{Run, Verdict};

/// Mistakes that together would give the output of a run.
#[derive(Clone, Debug)]
pub struct Reading {
    /// In the order to fix them.
    pub mistakes: Vec<&'static Diagnosis>,
    pub fit: Fit,
}

/// How much of an output a reading accounts for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// All of it. An output that does not fit has some other cause as well.
    Exact,
    /// Its general look. The same mistake may look different on another input.
    Loose,
    /// So little that it is said only if nothing better is found.
    Vague,
}

impl Reading {
    fn of(mistake: &'static Diagnosis, fit: Fit) -> Self {
        let mistakes = vec![mistake];
        Self { mistakes, fit }
    }

    pub fn has(&self, mistake: &Diagnosis) -> bool {
        self.mistakes.contains(&mistake)
    }
}

/// The readings of a failed run, the likeliest first.
pub fn readings(run: &Run) -> Vec<Reading> {
    if run.passed() || !run.was_constructed() {
        return Vec::new();
    }
    let mut readings = Vec::new();
    if run.verdict == Verdict::Wrong && run.outcome.output.is_empty() {
        if is_printed_instead(run) {
            readings.push(Reading::of(&any_method::PRINTED, Fit::Loose));
        }
        readings.push(Reading::of(&any_method::WRITES_NOTHING, Fit::Loose));
    }
    let mut others = match run.operation {
        Operation::Build | Operation::Load => code::readings(run),
        Operation::Translate => text::readings(run),
        Operation::Reuse => Vec::new(),
    };
    others.sort_by_key(|reading| (reading.fit, reading.mistakes.len()));
    readings.extend(others);
    readings
}

/// Whether the answer was printed on the console, perhaps beside some debug printing.
fn is_printed_instead(run: &Run) -> bool {
    /// Enough of a text that no line of debug printing would begin with it by chance.
    const TELLING_BYTES: usize = 4;
    let printed = run.outcome.printed.trim_ascii_end();
    match run.operation {
        Operation::Translate | Operation::Reuse => {
            let text = run.input.text();
            let start = &text[..text.len().min(TELLING_BYTES)];
            let mut lines = printed.split(|&byte| byte == b'\n');
            !text.is_empty()
                && (printed.starts_with(start) || lines.any(|line| line.starts_with(start)))
        }
        Operation::Build | Operation::Load => {
            let lines = listing::lines(printed);
            [lines.first_chunk::<4>(), lines.last_chunk()]
                .into_iter()
                .flatten()
                .any(|four| {
                    listing::parse(&four.join(&b'\n')).is_ok_and(|leaves| leaves.len() == 2)
                })
        }
    }
}

/// Whether `part` is `whole` with some items left out.
fn is_subsequence<T: PartialEq>(part: &[T], whole: &[T]) -> bool {
    let mut rest = whole.iter();
    part.len() < whole.len() && part.iter().all(|item| rest.any(|other| other == item))
}
