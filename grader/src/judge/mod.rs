//! Expected and actual bytes in; verdict, evidence and diagnosis out. There is no I/O here.

mod code_evidence;
mod diagnosis;
mod diff;
mod listing;
#[cfg(test)]
mod tests;
mod text_evidence;
mod trial;

use diagnosis::Diagnoser;
pub use diagnosis::advice;
pub use trial::Trial;

use crate::outcome::Ending;
use crate::results::{Evidence, Finding, Verdict};
use crate::terms::Operation;
use crate::visible;

const MOST_MESSAGE_CHARS: usize = 300;
const MOST_PRINTED_CHARS: usize = 400;
const MOST_PRINTED_LINES: usize = 10;

/// Judges one submission's trials, each in the light of the others.
pub struct Judge<'a> {
    trials: &'a [Trial<'a>],
    diagnoser: Diagnoser,
}

impl<'a> Judge<'a> {
    pub fn new(trials: &'a [Trial<'a>]) -> Self {
        let diagnoser = Diagnoser::new(trials);
        Self { trials, diagnoser }
    }

    /// `trial` may be one of the submission's or a further probe.
    pub fn finding(&self, trial: &Trial) -> Finding {
        let printed = printed(&trial.outcome.printed);
        let evidence = match trial.verdict {
            Verdict::Pass if printed.is_none() => None,
            Verdict::Pass => Some(Evidence::default()),
            _ => Some(evidence(trial)),
        };
        Finding {
            verdict: trial.verdict,
            diagnosis: self.diagnosis(trial).map(Into::into),
            follows_from: self.cause(trial),
            differs_in_ties: trial.differs_in_ties(),
            blocked: trial.outcome.blocked.clone(),
            evidence: evidence.map(|evidence| Evidence {
                printed,
                ..evidence
            }),
        }
    }

    pub fn diagnosis(&self, trial: &Trial) -> Option<&'static str> {
        self.diagnoser.diagnose(trial)
    }

    /// `translate` cannot be blamed where `load` failed before it, or made a wrong tree.
    pub fn cause(&self, trial: &Trial) -> Option<Operation> {
        if trial.operation != Operation::Translate || trial.passed() {
            return None;
        }
        let same_case = |operation| {
            let mut trials = self.trials.iter();
            trials.find(|t| t.operation == operation && t.case.name == trial.case.name)
        };
        let load = same_case(Operation::Load).filter(|load| !load.passed())?;
        let never_began = !trial.outcome.constructed && !load.outcome.constructed;
        // If `save` works after `from_counts`, the fault that `load` shows is its own.
        let tree_is_wrong = same_case(Operation::Build).is_some_and(Trial::passed)
            && load.verdict == Verdict::Wrong
            && [None, self.diagnosis(load)].contains(&self.diagnosis(trial));
        (never_began || tree_is_wrong).then_some(Operation::Load)
    }
}

fn evidence(trial: &Trial) -> Evidence {
    let method = match (trial.operation, trial.outcome.constructed) {
        (Operation::Build, false) => "Building the code",
        (_, false) => "Loading the code",
        (Operation::Translate, true) => "`translate`",
        (_, true) => "`save`",
    };
    let mut evidence = Evidence {
        location: trial.outcome.last_seen.clone(),
        ..Evidence::default()
    };
    match &trial.outcome.ending {
        Ending::Returned if trial.operation == Operation::Translate => {
            evidence = text_evidence::of(trial);
        }
        Ending::Returned => evidence = code_evidence::of(trial),
        Ending::Crashed(crash) => {
            let message = visible::shorten(&crash.message, MOST_MESSAGE_CHARS);
            evidence.summary = format!("{method} {}", visible::line(&message));
            evidence.location.clone_from(&crash.location);
        }
        Ending::Busy(time) => {
            evidence.summary = format!("{method} was still running after {time:?} of CPU time.");
        }
        Ending::Idle(time) => {
            evidence.summary = format!("{method} was still asleep or waiting after {time:?}.");
        }
        Ending::OutOfMemory => evidence.summary = format!("{method} ran out of memory."),
        Ending::TooMuchOutput => {
            evidence.summary =
                format!("{method} wrote far more than the answer needs, and was stopped.");
        }
    }
    evidence.input = Some(input(trial));
    evidence
}

/// The start of what the code was given.
fn input(trial: &Trial) -> String {
    const MOST: usize = 8;
    let list = |title: &str, mut items: Vec<String>| {
        if items.len() > MOST {
            let more = format!("and {} more", items.len() - MOST);
            items.splice(MOST.., [more]);
        }
        format!("{title} {}", items.join(", "))
    };
    if let (Operation::Build, Some(counts)) = (trial.operation, &trial.case.counts) {
        let counted = (0..=u8::MAX)
            .zip(counts.iter())
            .filter(|&(_, &count)| count > 0);
        let counted = counted.map(|(byte, count)| format!("{}={count}", listing::label(byte)));
        return list("counts:", counted.collect());
    }
    let leaves = trial.golden.iter();
    let leaves = leaves
        .map(|(byte, path)| format!("{}={}", listing::label(*byte), visible::shorten(path, 20)));
    let code = list("code:", leaves.collect());
    match trial.operation {
        Operation::Translate => {
            let bits: String = trial.bits().take(61).collect();
            match bits.len() {
                0 => format!("{code}\nbits: (none)"),
                1..=60 => format!("{code}\nbits: {bits}"),
                _ => format!(
                    "{code}\nbits: {}… ({} in all)",
                    &bits[..48],
                    trial.bit_count()
                ),
            }
        }
        _ => code,
    }
}

fn printed(bytes: &[u8]) -> Option<String> {
    let lines = bytes.trim_ascii_end().split(|&byte| byte == b'\n');
    let mut lines: Vec<_> = lines
        .take(MOST_PRINTED_LINES + 1)
        .map(visible::bytes)
        .collect();
    if let Some(first_cut) = lines.get_mut(MOST_PRINTED_LINES) {
        *first_cut = "…".into();
    }
    let text = visible::shorten(&lines.join("\n"), MOST_PRINTED_CHARS);
    (!text.is_empty()).then_some(text)
}
