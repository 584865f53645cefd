//! How the grader talks to a driver, in any language.
//!
//! A request is `b`, `l`, `t` or `r` for the operation, in upper case to ask for a trace, then
//! two fields: the counts (256 64-bit numbers) or the `.code` file, and the `.short` file or
//! nothing. A reply is a series of frames, each a tag and a field. A field is a 32-bit length and
//! that many bytes, and numbers are big-endian.
//!
//! In `reuse` the message must be in the student's own code, whose ties may differ from ours.
//! So the driver saves, sends that as [`OUTPUT`], and then [`PAUSED`]. We send one more field, the
//! `.short` file, and it goes on with its other three calls. It sends nothing while it waits.
//!
//! The student's code shares the driver's process and could forge any frame. That gains it
//! nothing: no frame means "pass", and no expected answer is sent.

use std::iter;

use anyhow::{Result, bail};
use huffman::HuffmanCode;

use super::FILE_ATTEMPT;
use crate::assignment::{Check, Message};
use crate::model::{
    Crash, CrashKind, Ending, Location, Operation, Outcome, SourceFile, StackFrame, TraceEvent,
    TraceStep,
};
use crate::sandbox::{End, Exchange, Limits, Process};

/// The request is read, and the student's code is next. A failure before this is ours.
const STARTED: u8 = b'S';
/// The `HuffmanCode` is made.
const CONSTRUCTED: u8 = b'C';
/// The sandbox refused something; the field says what.
const BLOCKED: u8 = b'B';
/// The field is what the code wrote.
const OUTPUT: u8 = b'O';
/// The field is `file:line` and a newline: where the code is, should a limit stop it. It takes
/// back every earlier [`CALL`] and [`PRINTING`].
const WHERE: u8 = b'W';
/// The driver is as it was before this check, and waits for another.
const FIT: u8 = b'A';
/// In `reuse`, the field is what a finished `translate` wrote.
const EARLIER: u8 = b'N';
/// One step of a trace: `file:line`, a newline, and `r` with a bit's digit or `w` with bytes.
const STEP: u8 = b'T';
/// One call on the stack, the innermost first: `file:line`, a newline and the function's name.
const CALL: u8 = b'Q';
/// The code was last seen printing to the console, or was last seen not to.
const PRINTING: u8 = b'Z';
const NOT_PRINTING: u8 = b'Y';
// One of these six comes last.
const PAUSED: u8 = b'P';
pub const RETURNED: u8 = b'R';
/// The field is `file:line`, which may be empty, a newline, and a message.
const FAILED: u8 = b'F';
pub const OUT_OF_MEMORY: u8 = b'M';
const TOO_MUCH_OUTPUT: u8 = b'L';
/// The driver or the machine failed, and not the student's code. The field says how.
const DRIVER_FAILED: u8 = b'X';

/// Room in a reply for the frames beside the output.
const OVERHEAD: u64 = 1 << 20;

const MOST_PRINTED: usize = 2000;
const MOST_EARLIER: usize = 3;
const MOST_CALLS: usize = 30;
const MOST_STEPS: usize = 2000;

/// How to read one language's crashes.
pub struct CrashReader {
    /// The kind of a `FAILED` message.
    pub kind_of: fn(&str) -> CrashKind,
    /// What the runtime printed last, when the process died with no last frame.
    pub last_words: fn(&str) -> Option<Ending>,
}

/// Has the driver in `process` run `check`, and says whether the driver is fit for another.
pub fn run(
    process: &mut Process,
    check: &Check,
    with_trace: bool,
    limits: &Limits,
    sources: &[SourceFile],
    reader: &CrashReader,
) -> Result<(Outcome, bool)> {
    // `reuse` sends three outputs in one reply.
    let outputs = match check.operation {
        Operation::Build | Operation::Load | Operation::Translate => 1,
        Operation::Reuse => 3,
    };
    let with_overhead = Limits {
        output: outputs * limits.output + OVERHEAD,
        ..*limits
    };
    let mut exchange = process.exchange(&request(check, with_trace), &with_overhead, is_whole)?;
    if first(&exchange.reply, STARTED).is_none() {
        let printed = String::from_utf8_lossy(&exchange.printed);
        bail!(
            "the driver did not start ({:?}): {}",
            exchange.end,
            printed.trim()
        );
    }
    let paused = first(&exchange.reply, PAUSED).and(first(&exchange.reply, OUTPUT));
    if let Some(saved) = paused.filter(|_| check.operation.uses_code_again())
        && let Some(message) = encoded_with(saved, check.case.text())
    {
        let rest = process.exchange(&joined([message.short]), &with_overhead, is_whole)?;
        exchange = resumed(exchange, rest);
    }

    let ending = match frames(&exchange.reply).find(|&(tag, _)| is_last(tag)) {
        Some((RETURNED | PAUSED, _)) => Ending::Returned,
        Some((OUT_OF_MEMORY, _)) => Ending::OutOfMemory,
        Some((TOO_MUCH_OUTPUT, _)) => Ending::TooMuchOutput,
        Some((DRIVER_FAILED, why)) => bail!("the driver failed: {}", String::from_utf8_lossy(why)),
        Some((_, failure)) => Ending::Crashed(crash(failure, sources, reader)),
        None => death(&exchange, limits, reader),
    };
    if matches!(&ending, Ending::Crashed(crash) if crash.message.contains("No space left")) {
        process.check_disk()?;
    }
    let is_fit = exchange.end == End::Replied && first(&exchange.reply, FIT).is_some();
    Ok((outcome(ending, &exchange, check, sources), is_fit))
}

/// Both halves of `reuse` as one exchange, in which the first save is an earlier output.
fn resumed(paused: Exchange, rest: Exchange) -> Exchange {
    let mut reply = Vec::new();
    for (tag, field) in frames(&paused.reply).filter(|&(tag, _)| tag != PAUSED) {
        reply.push(if tag == OUTPUT { EARLIER } else { tag });
        reply.extend(joined([field]));
    }
    Exchange {
        reply: [reply, rest.reply].concat(),
        printed: [paused.printed, rest.printed].concat(),
        // Each half had the whole limit.
        cpu: paused.cpu.max(rest.cpu),
        end: rest.end,
    }
}

fn outcome(ending: Ending, exchange: &Exchange, check: &Check, sources: &[SourceFile]) -> Outcome {
    let mut outcome = Outcome {
        output: kept_output(first(&exchange.reply, OUTPUT).unwrap_or_default(), check),
        printed: exchange.printed[..exchange.printed.len().min(MOST_PRINTED)].into(),
        cpu: exchange.cpu,
        ending,
        ..Outcome::default()
    };
    for (tag, field) in frames(&exchange.reply) {
        match tag {
            CONSTRUCTED => outcome.constructed = true,
            BLOCKED if outcome.blocked.is_none() => {
                let what = String::from_utf8_lossy(&field[..field.len().min(80)]);
                outcome.blocked = Some(what.into());
            }
            EARLIER if outcome.earlier.len() < MOST_EARLIER => {
                outcome.earlier.push(kept_output(field, check));
            }
            WHERE => {
                outcome.last_seen = located(field, sources).0;
                outcome.stack.clear();
                outcome.was_printing = false;
            }
            CALL if outcome.stack.len() < MOST_CALLS => {
                outcome.stack.extend(stack_frame(field, sources));
            }
            STEP if outcome.trace.len() < MOST_STEPS => {
                outcome.trace.extend(trace_step(field, sources));
            }
            PRINTING | NOT_PRINTING => outcome.was_printing = tag == PRINTING,
            _ => {}
        }
    }
    outcome.blocked = outcome.blocked.or_else(|| refusal_in(&outcome.ending));
    // What it was doing along the way matters only if it never got to the end.
    if outcome.ending == Ending::Returned {
        (outcome.stack, outcome.was_printing) = (Vec::new(), false);
    }
    outcome
}

/// Output far longer than any right answer is cut, to bound our memory, and marked so that
/// the cut cannot make it right.
fn kept_output(output: &[u8], check: &Check) -> Vec<u8> {
    match output.split_at_checked(8 * check.case.size() + (128 << 10)) {
        Some((kept, _)) => [kept, b"..."].concat(),
        None => output.into(),
    }
}

fn first(reply: &[u8], wanted: u8) -> Option<&[u8]> {
    frames(reply).find_map(|(tag, field)| (tag == wanted).then_some(field))
}

/// None if what the student saved is not a code for `text`.
fn encoded_with(saved: &[u8], text: &[u8]) -> Option<Message> {
    let lines = saved.trim_ascii_end().split(|&byte| byte == b'\n');
    let file = Vec::from_iter(lines.map(<[u8]>::trim_ascii_end)).join(&b'\n');
    Message::encode(&HuffmanCode::load(&mut &*file).ok()?, text).ok()
}

fn stack_frame(field: &[u8], sources: &[SourceFile]) -> Option<StackFrame> {
    let (location, function) = located(field, sources);
    Some(StackFrame {
        function,
        location: location?,
    })
}

fn trace_step(field: &[u8], sources: &[SourceFile]) -> Option<TraceStep> {
    let (place, event) = field.split_at(field.iter().position(|&byte| byte == b'\n')? + 1);
    let event = match event {
        [b'r', digit @ (b'0' | b'1')] => TraceEvent::Read(digit - b'0'),
        [b'w', bytes @ ..] => TraceEvent::Wrote(bytes.into()),
        _ => return None,
    };
    Some(TraceStep {
        event,
        location: located(place, sources).0,
    })
}

fn request(check: &Check, with_trace: bool) -> Vec<u8> {
    let case = check.case;
    let counts = case.counts.iter().flat_map(|counts| counts.iter());
    let counts: Vec<u8> = counts.flat_map(|count| count.to_be_bytes()).collect();
    let short = case.message.as_ref().map_or(&[][..], |m| &m.short);
    let (tag, fields) = match check.operation {
        Operation::Build => (b'b', [&counts[..], &[]]),
        Operation::Load => (b'l', [case.code.as_bytes(), &[]]),
        Operation::Translate => (b't', [case.code.as_bytes(), short]),
        Operation::Reuse => (b'r', [&counts[..], &[]]),
    };
    let tag = if with_trace {
        tag.to_ascii_uppercase()
    } else {
        tag
    };
    [vec![tag], joined(fields)].concat()
}

/// Each of `fields` after its length.
pub fn joined(fields: impl IntoIterator<Item: AsRef<[u8]>>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for field in fields {
        bytes.extend((field.as_ref().len() as u32).to_be_bytes());
        bytes.extend(field.as_ref());
    }
    bytes
}

pub fn is_whole(reply: &[u8]) -> bool {
    frames(reply).any(|(tag, _)| is_last(tag))
}

/// The whole frames at the start of `reply`, as tags and fields.
pub fn frames(mut reply: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    iter::from_fn(move || {
        let ([tag, length @ ..], rest) = reply.split_first_chunk::<5>()?;
        let (field, rest) = rest.split_at_checked(u32::from_be_bytes(*length) as usize)?;
        reply = rest;
        Some((*tag, field))
    })
}

fn is_last(tag: u8) -> bool {
    [
        PAUSED,
        RETURNED,
        FAILED,
        OUT_OF_MEMORY,
        TOO_MUCH_OUTPUT,
        DRIVER_FAILED,
    ]
    .contains(&tag)
}

/// Reads a field of `file:line`, a newline and a message.
pub fn located(field: &[u8], sources: &[SourceFile]) -> (Option<Location>, String) {
    let field = String::from_utf8_lossy(field);
    let (place, message) = field.split_once('\n').unwrap_or(("", &field));
    let location = place
        .rsplit_once(':')
        .and_then(|(file, line)| Location::within(sources, file, line.parse().ok()?));
    (location, message.into())
}

fn crash(field: &[u8], sources: &[SourceFile], reader: &CrashReader) -> Crash {
    let (location, message) = located(field, sources);
    Crash {
        kind: (reader.kind_of)(&message),
        message,
        location,
    }
}

/// Why a process ended without saying so itself.
fn death(exchange: &Exchange, limits: &Limits, reader: &CrashReader) -> Ending {
    let printed = &exchange.printed;
    let tail = String::from_utf8_lossy(&printed[printed.len().saturating_sub(500)..]);
    let crash = |kind, message| (reader.last_words)(&tail).unwrap_or(Ending::crash(kind, message));
    match exchange.end {
        End::CpuLimit => Ending::Busy(limits.cpu),
        End::IdleLimit => Ending::Idle(limits.idle),
        End::MemoryLimit => Ending::OutOfMemory,
        End::OutputLimit | End::Replied => Ending::TooMuchOutput,
        End::ThreadLimit => Ending::crash(CrashKind::Other, "started too many threads"),
        End::Exited(status) => crash(
            CrashKind::Exit,
            format!("ended the program with exit({status})"),
        ),
        End::Signalled(signal) => crash(CrashKind::Other, format!("died of signal {signal}")),
    }
}

/// The sandbox's two refusals, in the words that every runtime takes from the C library.
fn refusal_in(ending: &Ending) -> Option<String> {
    let Ending::Crashed(crash) = ending else {
        return None;
    };
    let refusals = [
        ("Permission denied", FILE_ATTEMPT),
        (
            "Operation not permitted",
            "reaching the network, another program or another process",
        ),
    ];
    let found = refusals
        .iter()
        .find(|(words, _)| crash.message.contains(words));
    found.map(|&(_, what)| what.into())
}
