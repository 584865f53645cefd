//! What a student's code did with one input, in terms that fit every language.

use std::time::Duration;

use crate::model::Location;

/// One run, not yet judged.
#[derive(Clone, Debug, PartialEq, Eq)]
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
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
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
            printed: Vec::new(),
            blocked: None,
            last_seen: None,
        }
    }
}
