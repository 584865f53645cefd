//! What a student's code did with one input, in terms that fit every language.

use std::time::Duration;

use crate::model::{Location, Method};

/// One run, not yet judged.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    pub ending: Ending,
    /// What it wrote, or as much of that as survived its failure.
    pub output: Vec<u8>,
    /// Whether the `HuffmanCode` was made, so that `save` or `translate` was called.
    pub constructed: bool,
    pub printed: Vec<u8>,
    /// What the sandbox refused, where that can be told.
    pub blocked: Option<String>,
    /// The line that it was last seen on, where the driver can tell.
    pub last_seen: Option<Location>,
    /// In `reuse`, what each finished call before the last one wrote.
    pub earlier: Vec<Vec<u8>>,
    /// The student's own calls when it crashed or was stopped, the innermost first.
    pub stack: Vec<StackFrame>,
    /// The first bits read and bytes written, in order. Empty unless a trace was asked for.
    pub trace: Vec<TraceStep>,
    /// The processor time that it used. Zero where the run was too short to measure.
    pub cpu: Duration,
    /// Whether a limit stopped it while it was printing to the console.
    pub was_printing: bool,
}

/// One call in progress.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StackFrame {
    pub function: String,
    pub location: Location,
}

/// One thing that the code did, and the student's line that did it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceStep {
    pub event: TraceEvent,
    pub location: Option<Location>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TraceEvent {
    /// A bit, 0 or 1.
    Read(u8),
    Wrote(Vec<u8>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    #[default]
    Returned,
    Crashed(Crash),
    /// Still computing after this much CPU time.
    Busy(Duration),
    /// Still asleep or blocked after this long.
    Idle(Duration),
    OutOfMemory,
    TooMuchOutput,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Crash {
    pub kind: CrashKind,
    /// One sentence that follows the method's name, as in `panicked: index out of bounds`.
    pub message: String,
    pub location: Option<Location>,
}

/// The crashes that point to a known mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CrashKind {
    NotImplemented,
    /// The method is missing, is private or has other parameters, so nothing was run.
    Uncallable(Method),
    ReadPastEnd,
    StackOverflow,
    /// A number did not fit its type.
    Overflow,
    /// Bytes were taken for UTF-8 and were not.
    NotText,
    Exit,
    Other,
}

impl Ending {
    /// A crash with no known line.
    pub fn crash(kind: CrashKind, message: impl Into<String>) -> Self {
        Self::Crashed(Crash {
            kind,
            message: message.into(),
            location: None,
        })
    }

    pub fn is_timeout(&self) -> bool {
        matches!(self, Self::Busy(_) | Self::Idle(_))
    }
}

#[cfg(test)]
impl Outcome {
    pub fn of(ending: Ending, output: &[u8]) -> Self {
        Self {
            ending,
            output: output.into(),
            constructed: true,
            ..Self::default()
        }
    }
}
