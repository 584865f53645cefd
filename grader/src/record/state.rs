//! One state of a grades folder: what a run found, and what it was given.

use std::path::PathBuf;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::model::{Changes, Results};

/// Marks are not a part of it. They are applied to whichever state is the latest.
pub struct State {
    /// With no marks applied.
    pub results: Results,
    pub setup: Setup,
}

/// What the folder remembers, so that later commands need not be told again.
#[derive(Clone, Default)]
pub struct Setup {
    /// False for the try of one submission.
    pub is_class: bool,
    /// None for the built-in assignment.
    pub assignment_path: Option<PathBuf>,
    pub roster_path: Option<PathBuf>,
    /// The assignment's case files, by name. Its rubric is in the results.
    pub cases: Option<Vec<(PathBuf, Vec<u8>)>>,
    pub export: Option<StoredExport>,
}

/// A platform's gradebook export.
#[derive(Clone)]
pub struct StoredExport {
    /// The path that it was given as.
    pub name: String,
    pub column: Option<String>,
    pub bytes: Vec<u8>,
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
    pub assignment_path: Option<PathBuf>,
    pub roster_path: Option<PathBuf>,
    /// None for the first state.
    pub changes: Option<Changes>,
}
