//! One state of a grades folder: what a run found, and what it was given.

use std::path::PathBuf;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{Seen, Settings};
use crate::model::{Changes, GradedClass};

/// Marks are not a part of it. They are applied to whichever state is the latest.
pub struct State {
    pub class: GradedClass,
    pub setup: Setup,
}

/// What the class was graded with, so that later commands need not be told again.
#[derive(Clone, Default)]
pub struct Setup {
    /// False for the try of one submission.
    pub is_class: bool,
    pub settings: Settings,
    /// The assignment's case files, by name. Its rubric is in the class's summary.
    pub cases: Option<Vec<(PathBuf, Vec<u8>)>>,
    /// The files that the settings name, as they were read.
    pub roster: Option<Vec<u8>>,
    pub export: Option<Vec<u8>>,
    /// None where the attempts were not listed, as in an earlier release.
    pub seen: Option<Seen>,
}

/// What `grader history` lists of a state. It is quick to read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StateInfo {
    /// From 1.
    pub number: u32,
    pub time: Timestamp,
    /// The command that made it.
    pub command: String,
    pub submissions: usize,
    pub is_class: bool,
    /// Version 1 had these two in place of settings.
    #[serde(default, skip_serializing)]
    pub(super) assignment_path: Option<PathBuf>,
    #[serde(default, skip_serializing)]
    pub(super) roster_path: Option<PathBuf>,
    /// None for the first state.
    pub changes: Option<Changes>,
}
