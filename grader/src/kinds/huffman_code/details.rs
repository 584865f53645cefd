//! What the grader's drivers can tell about a run, beyond the outcome that the judge needs.

use std::time::Duration;

use huffman_judge::{Ending, Method, Outcome};

use crate::model::Location;

/// One run, not yet judged.
#[derive(Clone, Debug, Default)]
pub struct Observed {
    pub outcome: Outcome,
    pub details: Details,
}

#[derive(Clone, Debug, Default)]
pub struct Details {
    /// Why it did not return, in words that follow the method's name: `panicked: no such leaf`.
    pub message: String,
    /// Where it crashed, or where it was last seen before a limit stopped it.
    pub location: Option<Location>,
    /// What the sandbox refused, where that can be told.
    pub blocked: Option<String>,
    /// The student's own calls when it crashed or was stopped, the innermost first.
    pub stack: Vec<StackFrame>,
    /// The first bits read and bytes written, in order. Empty unless a trace was asked for.
    pub trace: Vec<TraceStep>,
    /// The processor time that it used. Zero where the run was too short to measure.
    pub cpu: Duration,
    /// Whether it passed its time limit asleep, and not at work.
    pub was_idle: bool,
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

impl Observed {
    /// A run that ends so, with nothing else known.
    pub fn ended(ending: Ending, message: impl Into<String>) -> Self {
        let mut observed = Self::default();
        (observed.outcome.ending, observed.details.message) = (ending, message.into());
        observed
    }

    /// `method` is missing, is private or has other parameters, so nothing was run.
    pub fn uncallable(method: Method, message: String, location: Option<Location>) -> Self {
        let mut observed = Self::ended(Ending::Uncallable(method), message);
        observed.details.location = location;
        observed
    }
}
