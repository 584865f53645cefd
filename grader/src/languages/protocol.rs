//! How the grader talks to a driver, in any language.
//!
//! A request is `b`, `l` or `t` for the operation, then two fields: the counts (256 64-bit
//! numbers) or the `.code` file, and the `.short` file or nothing. A reply is a series of
//! frames, each a tag and a field. A field is a 32-bit length and that many bytes, and
//! numbers are big-endian.
//!
//! The student's code shares the driver's process and could forge any frame. That gains it
//! nothing: no frame means "pass", and no expected answer is sent.

use std::iter;

use anyhow::{Result, bail};

use super::FILE_ATTEMPT;
use crate::assignment::Check;
use crate::model::{Crash, CrashKind, Ending, Location, Operation, Outcome, SourceFile};
use crate::sandbox::{End, Exchange, Limits, Process};

/// The request is read, and the student's code is next. A failure before this is ours.
const STARTED: u8 = b'S';
/// The `HuffmanCode` is made.
const CONSTRUCTED: u8 = b'C';
/// The sandbox refused something; the field says what.
const BLOCKED: u8 = b'B';
/// The field is what the code wrote.
const OUTPUT: u8 = b'O';
/// The field is `file:line` and a newline: where the code is, should a limit stop it.
const WHERE: u8 = b'W';
/// The driver is as it was before this check, and waits for another.
const FIT: u8 = b'A';
// One of these four comes last.
pub const RETURNED: u8 = b'R';
/// The field is `file:line`, which may be empty, a newline, and a message.
const FAILED: u8 = b'F';
pub const OUT_OF_MEMORY: u8 = b'M';
const TOO_MUCH_OUTPUT: u8 = b'L';

/// Room in a reply for the frames beside the output.
const OVERHEAD: u64 = 1 << 20;

const MOST_PRINTED: usize = 2000;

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
    limits: &Limits,
    sources: &[SourceFile],
    reader: &CrashReader,
) -> Result<(Outcome, bool)> {
    let with_overhead = Limits {
        output: limits.output + OVERHEAD,
        ..*limits
    };
    let exchange = process.exchange(&request(check), &with_overhead, is_whole)?;
    let field = |wanted| frames(&exchange.reply).find_map(|(tag, f)| (tag == wanted).then_some(f));
    if field(STARTED).is_none() {
        let printed = String::from_utf8_lossy(&exchange.printed);
        bail!(
            "the driver did not start ({:?}): {}",
            exchange.end,
            printed.trim()
        );
    }

    let ending = match frames(&exchange.reply).find(|&(tag, _)| is_last(tag)) {
        Some((RETURNED, _)) => Ending::Returned,
        Some((OUT_OF_MEMORY, _)) => Ending::OutOfMemory,
        Some((TOO_MUCH_OUTPUT, _)) => Ending::TooMuchOutput,
        Some((_, failure)) => Ending::Crashed(crash(failure, sources, reader)),
        None => death(&exchange, limits, reader),
    };
    if matches!(&ending, Ending::Crashed(crash) if crash.message.contains("No space left")) {
        process.check_disk()?;
    }
    let told = field(BLOCKED).map(|what| String::from_utf8_lossy(&what[..what.len().min(80)]));
    let sighting = frames(&exchange.reply).filter(|&(tag, _)| tag == WHERE);
    let outcome = Outcome {
        last_seen: sighting.last().and_then(|(_, at)| located(at, sources).0),
        blocked: told.map(String::from).or_else(|| refusal_in(&ending)),
        output: kept_output(field(OUTPUT).unwrap_or_default(), check),
        constructed: field(CONSTRUCTED).is_some(),
        ending,
        printed: exchange
            .printed
            .iter()
            .copied()
            .take(MOST_PRINTED)
            .collect(),
    };
    let is_fit = exchange.end == End::Replied && field(FIT).is_some();
    Ok((outcome, is_fit))
}

/// Output far longer than any right answer is cut, to bound our memory, and marked so that
/// the cut cannot make it right.
fn kept_output(output: &[u8], check: &Check) -> Vec<u8> {
    match output.split_at_checked(8 * check.case.size() + (128 << 10)) {
        Some((kept, _)) => [kept, b"..."].concat(),
        None => output.into(),
    }
}

fn request(check: &Check) -> Vec<u8> {
    let case = check.case;
    let counts = case.counts.iter().flat_map(|counts| counts.iter());
    let counts: Vec<u8> = counts.flat_map(|count| count.to_be_bytes()).collect();
    let short = case.message.as_ref().map_or(&[][..], |m| &m.short);
    let (tag, fields) = match check.operation {
        Operation::Build => (b'b', [&counts[..], &[]]),
        Operation::Load => (b'l', [case.code.as_bytes(), &[]]),
        Operation::Translate => (b't', [case.code.as_bytes(), short]),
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
    [RETURNED, FAILED, OUT_OF_MEMORY, TOO_MUCH_OUTPUT].contains(&tag)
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
