//! `--assignment`, which several commands take.

use std::path::PathBuf;

use anyhow::Result;

use super::console;
use crate::assignment::Assignment;
use crate::kinds;

#[derive(Debug, clap::Args)]
pub struct AssignmentChoice {
    /// An assignment.toml, or its folder [default: the built-in one; for grading, that of the last run]
    #[arg(long = "assignment", short = 'a', value_name = "FILE")]
    pub path: Option<PathBuf>,
}

impl AssignmentChoice {
    /// Loads it, and prints its warnings.
    pub fn load(&self) -> Result<Assignment> {
        let assignment = kinds::load(self.path.as_deref(), None)?;
        console::warn(&assignment.warnings);
        Ok(assignment)
    }
}
