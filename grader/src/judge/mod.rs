//! Expected and actual bytes in; verdict, evidence and diagnosis out. There is no I/O here.

mod code_evidence;
mod diagnosis;
mod diff;
mod judged_run;
mod listing;
#[cfg(test)]
mod tests;
mod text_evidence;

use diagnosis::Diagnoser;
pub use diagnosis::advice;
pub use judged_run::JudgedRun;

use crate::model::{Ending, Evidence, Finding, Operation, Verdict};
use crate::text::escape;

const MOST_MESSAGE_CHARS: usize = 300;
const MOST_PRINTED_CHARS: usize = 400;
const MOST_PRINTED_LINES: usize = 10;

/// Judges one submission's runs, each in the light of the others.
pub struct Judge<'a> {
    runs: &'a [JudgedRun<'a>],
    diagnoser: Diagnoser,
}

impl<'a> Judge<'a> {
    pub fn new(runs: &'a [JudgedRun<'a>]) -> Self {
        let diagnoser = Diagnoser::new(runs);
        Self { runs, diagnoser }
    }

    /// `run` may be one of the submission's or a further probe.
    pub fn finding(&self, run: &JudgedRun) -> Finding {
        let printed = printed(&run.outcome.printed);
        let evidence = match run.verdict {
            Verdict::Pass if printed.is_none() => None,
            Verdict::Pass => Some(Evidence::default()),
            _ => Some(evidence(run)),
        };
        Finding {
            verdict: run.verdict,
            diagnosis: self.diagnosis(run).map(Into::into),
            follows_from: self.cause(run),
            differs_in_ties: run.differs_in_ties(),
            blocked: run.outcome.blocked.clone(),
            evidence: evidence.map(|evidence| Evidence {
                printed,
                ..evidence
            }),
        }
    }

    pub fn diagnosis(&self, run: &JudgedRun) -> Option<&'static str> {
        self.diagnoser.diagnose(run)
    }

    /// `translate` cannot be blamed where `load` failed before it, or made a wrong tree.
    pub fn cause(&self, run: &JudgedRun) -> Option<Operation> {
        if !run.operation.translates() || run.passed() {
            return None;
        }
        let same_case = |operation| {
            let mut runs = self.runs.iter();
            runs.find(|t| t.operation == operation && t.case.name == run.case.name)
        };
        let load = same_case(Operation::Load).filter(|load| !load.passed())?;
        let never_began = !run.outcome.constructed && !load.outcome.constructed;
        // If `save` works after `from_counts`, the fault that `load` shows is its own.
        let tree_is_wrong = same_case(Operation::Build).is_some_and(JudgedRun::passed)
            && load.verdict == Verdict::Wrong
            && [None, self.diagnosis(load)].contains(&self.diagnosis(run));
        (never_began || tree_is_wrong).then_some(Operation::Load)
    }
}

fn evidence(run: &JudgedRun) -> Evidence {
    let method = match (run.operation, run.outcome.constructed) {
        (Operation::Build, false) => "Building the code",
        (_, false) => "Loading the code",
        (Operation::Translate, true) => "`translate`",
        (_, true) => "`save`",
    };
    let mut evidence = Evidence {
        location: run.outcome.last_seen.clone(),
        ..Evidence::default()
    };
    match &run.outcome.ending {
        Ending::Returned if run.operation.translates() => {
            evidence = text_evidence::of(run);
        }
        Ending::Returned => evidence = code_evidence::of(run),
        Ending::Crashed(crash) => {
            let message = escape::shorten(&crash.message, MOST_MESSAGE_CHARS);
            evidence.summary = format!("{method} {}", escape::line(&message));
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
    evidence.input = Some(input(run));
    evidence
}

/// The start of what the code was given.
fn input(run: &JudgedRun) -> String {
    const MOST: usize = 8;
    let list = |title: &str, mut items: Vec<String>| {
        if items.len() > MOST {
            let more = format!("and {} more", items.len() - MOST);
            items.splice(MOST.., [more]);
        }
        format!("{title} {}", items.join(", "))
    };
    if let (Operation::Build, Some(counts)) = (run.operation, &run.case.counts) {
        let counted = (0..=u8::MAX)
            .zip(counts.iter())
            .filter(|&(_, &count)| count > 0);
        let counted = counted.map(|(byte, count)| format!("{}={count}", listing::label(byte)));
        return list("counts:", counted.collect());
    }
    let leaves = run.golden.iter();
    let leaves = leaves
        .map(|(byte, path)| format!("{}={}", listing::label(*byte), escape::shorten(path, 20)));
    let code = list("code:", leaves.collect());
    match run.operation {
        Operation::Translate => {
            let bits: String = run.bits().take(61).collect();
            match bits.len() {
                0 => format!("{code}\nbits: (none)"),
                1..=60 => format!("{code}\nbits: {bits}"),
                _ => format!(
                    "{code}\nbits: {}… ({} in all)",
                    &bits[..48],
                    run.bit_count()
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
        .map(escape::bytes)
        .collect();
    if let Some(first_cut) = lines.get_mut(MOST_PRINTED_LINES) {
        *first_cut = "…".into();
    }
    let text = escape::shorten(&lines.join("\n"), MOST_PRINTED_CHARS);
    (!text.is_empty()).then_some(text)
}
