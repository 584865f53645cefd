//! Where a failure is shown to have happened.

use huffman_judge::Operation::{Build, Load, Translate};

use super::*;
use crate::kinds::huffman_code::details::{StackFrame, TraceEvent, TraceStep};
use crate::model::{Evidence, Location, Step};

fn line(line: u32) -> Location {
    let file = "src/lib.rs".into();
    Location { file, line }
}

/// An outcome from events such as `r0 wa Wb`, which are on lines 1, 2 and 3.
fn traced(events: &str, ending: Ending) -> Observed {
    let mut outcome = ended(ending, b"");
    for event in events.split(' ') {
        let (event, number) = match event.as_bytes() {
            [b'r', digit] => (TraceEvent::Read(digit - b'0'), 1),
            [kind, bytes @ ..] => {
                outcome.outcome.output.extend(bytes);
                (
                    TraceEvent::Wrote(bytes.into()),
                    if *kind == b'w' { 2 } else { 3 },
                )
            }
            [] => continue,
        };
        let location = Some(line(number));
        outcome.details.trace.push(TraceStep { event, location });
    }
    outcome
}

fn evidence(operation: Operation, text: &[u8], outcome: Observed) -> Evidence {
    finding(operation, case(text), outcome).evidence.unwrap()
}

fn told(steps: &[Step]) -> String {
    let step = |step: &Step| match &step.location {
        Some(location) => format!("{}@{}", step.what, location.line),
        None => step.what.clone(),
    };
    Vec::from_iter(steps.iter().map(step)).join("; ")
}

#[test]
fn a_trace_ends_at_the_first_wrong_byte_and_blames_its_line() {
    let outcome = traced("r1 r1 wa r0 Wc r1 r1 wa", Ending::Returned);
    let evidence = evidence(Translate, EXAMPLE, outcome);
    assert_eq!(
        told(&evidence.trace),
        "read 11@1; wrote \"a\"@2; read 0@1; wrote \"c\"@3; That is wrong: 98 (b) was due."
    );
    assert_eq!(evidence.location, Some(line(3)));
}

#[test]
fn a_missing_byte_has_no_line() {
    let evidence = evidence(Translate, b"ab", traced("r0 wa r1", Ending::Returned));
    assert_eq!(
        told(&evidence.trace),
        "read 0@1; wrote \"a\"@2; read 1@1; It returned, but 98 (b) was due."
    );
    assert_eq!(evidence.location, None);
}

#[test]
fn a_long_trace_keeps_its_end_and_one_that_was_cut_short_is_not_shown() {
    let text = b"ab".repeat(10);
    let outcome = traced(&"r0 wa r1 wb ".repeat(9), Ending::Returned);
    let trace = evidence(Translate, &text, outcome.clone()).trace;
    assert_eq!(
        (trace.len(), &*trace[0].what),
        (13, "(25 earlier steps left out)")
    );

    let mut cut_short = outcome;
    cut_short.details.trace.truncate(4);
    assert_eq!(evidence(Translate, &text, cut_short).trace, []);
}

#[test]
fn a_saved_code_is_traced_to_its_first_wrong_line() {
    let outcome = traced("w97\r\n W0\r\n w98\r\n W01\r\n", Ending::Returned);
    let loaded = evidence(Load, b"ab", outcome);
    assert!(told(&loaded.trace).ends_with("@3; That is wrong: the line \"1\" was due."));

    let built = evidence(Build, b"ab", traced("wa\n W0\n", Ending::Returned));
    assert_eq!(built.location, Some(line(2)));
    // In a valid code that costs too much, no one line is wrong.
    let costly = traced("w97\n0\n98\n10\n99\n11\n", Ending::Returned);
    assert_eq!(evidence(Build, b"abcccc", costly).trace, []);
}

#[test]
fn an_overflow_shows_the_calls_that_repeat_and_a_hang_those_in_progress() {
    let calls = [
        ("leaf", 9),
        ("cmp", 4),
        ("partial_cmp", 5),
        ("cmp", 4),
        ("partial_cmp", 5),
    ];
    let stack = calls.map(|(function, number)| StackFrame {
        function: function.into(),
        location: line(number),
    });
    let with_stack = |ending| {
        let mut observed = ended(ending, b"");
        observed.details.stack = stack.to_vec();
        observed
    };
    let overflow = with_stack(Ending::Crashed(CrashKind::StackOverflow));
    let overflow = evidence(Build, b"ab", overflow);
    assert_eq!(told(&overflow.repeating), "in cmp@4; in partial_cmp@5");
    assert_eq!(overflow.location, Some(line(4)));

    let hang = evidence(Build, b"ab", with_stack(Ending::Timeout));
    assert_eq!(told(&hang.calls), "in leaf@9; in cmp@4; in partial_cmp@5");
    assert_eq!(hang.location, Some(line(9)));
}
