//! How the grader talks to a driver, in any language.
//!
//! A request is `b`, `l`, `t` or `r` for the operation, in upper case to ask for a trace, then
//! two fields: the counts (256 64-bit numbers) or the `.code` file, and the `.short` file or
//! nothing. `languages::frames` describes fields and replies.
//!
//! In `reuse` the message must be in the student's own code, whose ties may differ from ours.
//! So the driver saves, sends that as [`OUTPUT`], and then [`PAUSED`]. We send one more field, the
//! `.short` file, and it goes on with its other three calls. It sends nothing while it waits.
//!
//! The student's code shares the driver's process and could forge any frame. That gains it
//! nothing: no frame means "pass", and no expected answer is sent.

use anyhow::{Result, bail};
use huffman::HuffmanCode;
use huffman_judge::{CrashKind, Ending, Operation};

use super::cases::{Check, Message};
use super::details::{Observed, StackFrame, TraceEvent, TraceStep};
use crate::languages::FILE_ATTEMPT;
use crate::languages::frames::{
    DRIVER_FAILED, OUT_OF_MEMORY, PAUSED, RETURNED, TOO_MUCH_OUTPUT, fields, frames, is_last,
    is_whole, joined, located,
};
use crate::model::SourceFile;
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

/// Room in a reply for the frames beside the output.
const OVERHEAD: u64 = 1 << 20;

const MOST_PRINTED: usize = 2000;
const MOST_EARLIER: usize = 3;
const MOST_CALLS: usize = 30;
const MOST_STEPS: usize = 2000;

/// Reads what a runtime printed last, when its process died with no last frame.
pub type LastWords = fn(&str) -> Option<Observed>;

/// Has the driver in `process` run `check`, and says whether the driver is fit for another.
pub fn run(
    process: &mut Process,
    check: &Check,
    with_trace: bool,
    limits: &Limits,
    sources: &[SourceFile],
    last_words: LastWords,
) -> Result<(Observed, bool)> {
    // `reuse` sends three outputs in one reply.
    let outputs = if check.operation.uses_code_again() {
        3
    } else {
        1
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

    let mut observed = match frames(&exchange.reply).find(|&(tag, _)| is_last(tag)) {
        Some((RETURNED | PAUSED, _)) => Observed::default(),
        Some((OUT_OF_MEMORY, _)) => out_of_memory(),
        Some((TOO_MUCH_OUTPUT, _)) => too_much_output(),
        Some((DRIVER_FAILED, why)) => bail!("the driver failed: {}", String::from_utf8_lossy(why)),
        Some((_, failure)) => {
            let (location, message) = located(failure, sources);
            let mut observed = crash(message);
            observed.details.location = location;
            observed
        }
        None => death(&exchange, limits, last_words),
    };
    if observed.details.message.contains("No space left") {
        process.check_disk()?;
    }
    add_frames(&mut observed, &exchange, check, sources);
    let is_fit = exchange.end == End::Replied && first(&exchange.reply, FIT).is_some();
    Ok((observed, is_fit))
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

/// Adds all that the driver sent before the end.
fn add_frames(observed: &mut Observed, exchange: &Exchange, check: &Check, sources: &[SourceFile]) {
    let Observed { outcome, details } = observed;
    outcome.output = kept_output(first(&exchange.reply, OUTPUT).unwrap_or_default(), check);
    outcome.printed = exchange.printed[..exchange.printed.len().min(MOST_PRINTED)].into();
    details.cpu = exchange.cpu;
    for (tag, field) in frames(&exchange.reply) {
        match tag {
            CONSTRUCTED => outcome.constructed = true,
            BLOCKED if details.blocked.is_none() => {
                let what = String::from_utf8_lossy(&field[..field.len().min(80)]);
                details.blocked = Some(what.into());
            }
            EARLIER if outcome.earlier.len() < MOST_EARLIER => {
                outcome.earlier.push(kept_output(field, check));
            }
            WHERE => {
                if !matches!(outcome.ending, Ending::Crashed(_)) {
                    details.location = located(field, sources).0;
                }
                details.stack.clear();
                outcome.was_printing = false;
            }
            CALL if details.stack.len() < MOST_CALLS => {
                details.stack.extend(stack_frame(field, sources));
            }
            STEP if details.trace.len() < MOST_STEPS => {
                details.trace.extend(trace_step(field, sources));
            }
            PRINTING | NOT_PRINTING => outcome.was_printing = tag == PRINTING,
            _ => {}
        }
    }
    if details.blocked.is_none() {
        details.blocked = refusal_in(&details.message).map(Into::into);
    }
    // What it was doing along the way matters only if it never got to the end.
    if outcome.ending == Ending::Returned {
        (details.stack, outcome.was_printing) = (Vec::new(), false);
    }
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
    fields(reply, wanted).next()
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

pub fn crash(message: String) -> Observed {
    Observed::ended(Ending::Crashed(CrashKind::of_message(&message)), message)
}

pub fn out_of_memory() -> Observed {
    Observed::ended(Ending::OutOfMemory, "ran out of memory.")
}

fn too_much_output() -> Observed {
    let message = "wrote far more than was expected, and was stopped.";
    Observed::ended(Ending::TooMuchOutput, message)
}

/// Why a process ended without saying so itself.
fn death(exchange: &Exchange, limits: &Limits, last_words: LastWords) -> Observed {
    let printed = &exchange.printed;
    let tail = String::from_utf8_lossy(&printed[printed.len().saturating_sub(500)..]);
    let Limits { cpu, idle, .. } = limits;
    let mut observed = match (exchange.end, last_words(&tail)) {
        (End::Exited(_) | End::Signalled(_), Some(told)) => told,
        (End::Exited(status), _) => crash(format!("ended the program with exit({status})")),
        (End::Signalled(signal), _) => crash(format!("died of signal {signal}")),
        (End::ThreadLimit, _) => crash("started too many threads".into()),
        (End::CpuLimit, _) => Observed::ended(
            Ending::Timeout,
            format!("was still running after {cpu:?} of CPU time."),
        ),
        (End::IdleLimit, _) => Observed::ended(
            Ending::Timeout,
            format!("was still asleep or waiting after {idle:?}."),
        ),
        (End::MemoryLimit, _) => out_of_memory(),
        (End::OutputLimit | End::Replied, _) => too_much_output(),
    };
    observed.details.was_idle = exchange.end == End::IdleLimit;
    observed
}

/// The sandbox's two refusals, in the words that every runtime takes from the C library.
fn refusal_in(message: &str) -> Option<&'static str> {
    if message.contains("Permission denied") {
        Some(FILE_ATTEMPT)
    } else if message.contains("Operation not permitted") {
        Some("reaching the network, another program or another process")
    } else {
        None
    }
}
