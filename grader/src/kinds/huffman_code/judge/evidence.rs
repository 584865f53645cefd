//! What is shown about one failed run.

use huffman_judge::{CrashKind, Ending, Method, Operation, Run};

use super::{JudgedRun, code_evidence, text_evidence, trace};
use crate::model::Evidence;
use crate::text::escape;

const MOST_MESSAGE_CHARS: usize = 300;
const MOST_PRINTED_CHARS: usize = 400;
const MOST_PRINTED_LINES: usize = 10;

pub fn of(judged: &JudgedRun) -> Evidence {
    let JudgedRun { run, details } = judged;
    let summary = run.difference().unwrap_or_else(|| {
        let message = escape::shorten(&details.message, MOST_MESSAGE_CHARS);
        format!("{} {message}", step(run))
    });
    let (steps, wrong_write) = trace::steps(judged);
    let mut evidence = Evidence {
        summary: escape::line(&summary),
        input: Some(run.input.describe(run.operation)),
        trace: steps,
        ..Evidence::default()
    };
    let innermost = details.stack.first().map(|call| call.location.clone());
    match run.outcome.ending {
        Ending::Returned => {
            evidence.location = wrong_write;
            add_comparison(&mut evidence, run);
        }
        Ending::Crashed(CrashKind::StackOverflow) => {
            evidence.repeating = trace::repeating(&details.stack);
            let repeated = (evidence.repeating.first()).and_then(|call| call.location.clone());
            evidence.location = details.location.clone().or(repeated);
        }
        Ending::Crashed(_) | Ending::Uncallable(_) => {
            evidence.location = details.location.clone().or(innermost);
            evidence.calls = trace::calls(&details.stack);
        }
        Ending::Timeout | Ending::OutOfMemory | Ending::TooMuchOutput => {
            evidence.location = innermost.or(details.location.clone());
            evidence.calls = trace::calls(&details.stack);
        }
    }
    evidence
}

/// The subject of a sentence about the call that was running.
fn step(run: &Run) -> &'static str {
    // In `reuse`, the third and fourth calls are second calls.
    let is_second = run.outcome.earlier.len() >= 2;
    match run.last_method() {
        Method::FromCounts => "Building the code",
        Method::Load => "Loading the code",
        Method::Save if is_second => "The second call of `save`",
        Method::Save => "`save`",
        Method::Translate if is_second => "The second call of `translate`",
        Method::Translate => "`translate`",
    }
}

fn add_comparison(evidence: &mut Evidence, run: &Run) {
    match run.operation {
        Operation::Build | Operation::Load => code_evidence::add(evidence, run),
        Operation::Translate => text_evidence::add(evidence, run),
        Operation::Reuse => {
            if let Some(translation) = run.first_translation().filter(|first| !first.passed()) {
                text_evidence::add(evidence, &translation);
            }
        }
    }
}

/// The start of what the code printed on the console.
pub fn printed(bytes: &[u8]) -> Option<String> {
    let lines = bytes.trim_ascii_end().split(|&byte| byte == b'\n');
    let lines = lines.take(MOST_PRINTED_LINES + 1);
    let mut lines: Vec<_> = lines.map(escape::bytes).collect();
    if let Some(first_cut) = lines.get_mut(MOST_PRINTED_LINES) {
        *first_cut = "…".into();
    }
    let text = escape::shorten(&lines.join("\n"), MOST_PRINTED_CHARS);
    (!text.is_empty()).then_some(text)
}
