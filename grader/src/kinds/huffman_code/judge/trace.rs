//! Shows where a run went wrong: its reads and writes, and the calls that were in progress.

use huffman_judge::listing::{self, Flaw};
use huffman_judge::{Ending, Operation, Run, byte_name};

use super::JudgedRun;
use crate::kinds::huffman_code::details::{StackFrame, TraceEvent, TraceStep};
use crate::model::{Location, Step};
use crate::text::{escape, words};

const MOST_STEPS: usize = 12;
const MOST_CALLS: usize = 6;
const MOST_BITS_IN_A_STEP: usize = 16;
const MOST_BYTES_IN_A_STEP: usize = 16;

/// The reads and writes up to the first wrong or missing byte, and the line that wrote that byte.
pub fn steps(judged: &JudgedRun) -> (Vec<Step>, Option<Location>) {
    let JudgedRun { run, details } = judged;
    let returned = run.outcome.ending == Ending::Returned;
    let Some((right_bytes, expected)) = first_wrong_byte(run) else {
        return (Vec::new(), None);
    };
    let mut written = 0;
    let is_wrong = |step: &TraceStep| {
        if let TraceEvent::Wrote(bytes) = &step.event {
            written += bytes.len();
        }
        written > right_bytes
    };
    let wrong = details.trace.iter().position(is_wrong);
    let mut steps = merged(&details.trace[..wrong.map_or(details.trace.len(), |at| at + 1)]);
    let remark = |what: String| Step {
        what,
        location: None,
    };
    // A driver keeps only the start of a long trace, which then says nothing about the end.
    let is_whole = written >= right_bytes;
    match (wrong, returned) {
        _ if steps.is_empty() => {}
        (Some(_), _) => steps.push(remark(format!("That is wrong: {expected} was due."))),
        (None, true) if is_whole => {
            steps.push(remark(format!("It returned, but {expected} was due.")))
        }
        (None, true) => steps.clear(),
        // The start of a run that never ended shows what it repeats.
        (None, false) if !matches!(run.outcome.ending, Ending::Crashed(_)) || !is_whole => {
            steps.truncate(MOST_STEPS);
        }
        (None, false) => {}
    }
    if steps.len() > MOST_STEPS + 1 {
        let left_out = steps.len() - MOST_STEPS;
        let gap = remark(format!(
            "({} left out)",
            words::count(left_out, "earlier step")
        ));
        steps.splice(..left_out, [gap]);
    }
    (
        steps,
        wrong.and_then(|at| details.trace[at].location.clone()),
    )
}

/// How many bytes of the output are right, and what should come next. None for a code in which
/// no one byte is wrong, such as one that is valid but not optimal.
fn first_wrong_byte(run: &Run) -> Option<(usize, String)> {
    let (input, outcome) = (&run.input, &run.outcome);
    let by_byte = |expected: &[u8], actual: &[u8]| {
        let same = expected
            .iter()
            .zip(actual)
            .take_while(|(a, b)| a == b)
            .count();
        let next = expected.get(same).map(|&byte| byte_name(byte));
        Some((same, next.unwrap_or("no more output".into())))
    };
    let by_line = |line: usize, expected: String| {
        let lines = outcome.output.split_inclusive(|&byte| byte == b'\n');
        Some((lines.take(line).map(<[u8]>::len).sum(), expected))
    };
    match run.operation {
        Operation::Translate => by_byte(input.text(), &outcome.output),
        Operation::Reuse => {
            let (saved, text) = (outcome.earlier.first()?, input.text());
            let outputs = outcome.earlier.iter().chain([&outcome.output]);
            let mut before = 0;
            for (call, (expected, actual)) in
                [saved, text, text, saved].iter().zip(outputs).enumerate()
            {
                let (same, next) = by_byte(expected, actual)?;
                if same < actual.len() || call == outcome.earlier.len() {
                    return Some((before + same, next));
                } else if same < expected.len() {
                    // A trace does not show where a call returned.
                    return None;
                }
                before += same;
            }
            None
        }
        Operation::Load => {
            let file = input.code_file();
            let (expected, actual) = (
                listing::lines(file.as_bytes()),
                listing::lines(&outcome.output),
            );
            let line = expected
                .iter()
                .zip(actual)
                .take_while(|(a, b)| *a == b)
                .count();
            let next = file
                .lines()
                .nth(line)
                .map(|line| format!("the line \"{}\"", escape::shorten(line, 40)));
            by_line(line, next.unwrap_or("no more output".into()))
        }
        Operation::Build if outcome.ending != Ending::Returned => {
            Some((outcome.output.len(), String::new()))
        }
        Operation::Build => {
            let lines = listing::lines(&outcome.output);
            let Some(line) = listing::first_bad_line(&lines) else {
                let Flaw::Order(_, late) = listing::flaw(&run.saved()?, input)? else {
                    return None;
                };
                let at = run.saved()?.iter().position(|leaf| *leaf == late)?;
                return by_line(2 * at - 2, "a leaf that is further left".into());
            };
            by_line(
                line,
                ["a line with a symbol's number", "a line with a path"][line % 2].into(),
            )
        }
    }
}

/// One step for each series of reads, or of writes up to a line end, that one line of source makes.
fn merged(trace: &[TraceStep]) -> Vec<Step> {
    let is_read = |step: &TraceStep| matches!(step.event, TraceEvent::Read(_));
    let ends_a_line = |step: &TraceStep| matches!(&step.event, TraceEvent::Wrote(bytes) if bytes.ends_with(b"\n"));
    let series = trace
        .chunk_by(|a, b| a.location == b.location && is_read(a) == is_read(b) && !ends_a_line(a));
    let step = |series: &[TraceStep]| {
        let content = series.iter().flat_map(|step| match &step.event {
            TraceEvent::Read(bit) => vec![b'0' + bit],
            TraceEvent::Wrote(bytes) => bytes.clone(),
        });
        let content: Vec<u8> = content.collect();
        let shown = |most: usize| {
            let cut = if content.len() > most { "…" } else { "" };
            escape::bytes(&content[..content.len().min(most)]) + cut
        };
        let what = match is_read(&series[0]) {
            true => format!("read {}", shown(MOST_BITS_IN_A_STEP)),
            false => format!("wrote \"{}\"", shown(MOST_BYTES_IN_A_STEP)),
        };
        let location = series[0].location.clone();
        Step { what, location }
    };
    series.map(step).collect()
}

/// The calls in progress, the innermost first. One call alone says no more than its line does.
pub fn calls(stack: &[StackFrame]) -> Vec<Step> {
    let calls = distinct(stack.iter());
    if calls.len() > 1 { calls } else { Vec::new() }
}

/// The calls that occur again and again in an overflowed stack.
pub fn repeating(stack: &[StackFrame]) -> Vec<Step> {
    let times = |call: &StackFrame| stack.iter().filter(|other| *other == call).count();
    distinct(stack.iter().filter(|call| times(call) > 1))
}

fn distinct<'a>(calls: impl Iterator<Item = &'a StackFrame>) -> Vec<Step> {
    let mut steps = Vec::new();
    for call in calls {
        let step = Step {
            what: format!("in {}", escape::line(&escape::shorten(&call.function, 40))),
            location: Some(call.location.clone()),
        };
        if !steps.contains(&step) && steps.len() < MOST_CALLS {
            steps.push(step);
        }
    }
    steps
}
