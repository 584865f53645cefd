//! The grades folder: its lock, its history, staff's marks and the reports.
//!
//! The record itself is `history/` and `marks/`. Every other file is rendered from those two, so
//! a command that is killed leaves the old record or the new one, and the next command renders
//! the rest again.

pub mod changes;
mod history;
mod mark_file;
mod marks;
mod notes;
mod reports;
mod results_file;
mod state;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

pub use history::History;
pub use marks::{ClassMarks, author};
pub use reports::{Condition, KeptFiles, Reports};
pub use results_file::{read as read_results, rubric_of};
pub use state::{Setup, State, StateInfo, StoredExport};

use crate::assignment::{AssignmentFiles, Rubric};
use crate::files;
use crate::model::{GraderError, Results, SourceFile};

pub const RESULTS: &str = "results.json";
const HISTORY: &str = "history";

/// A folder that holds, or will hold, one class's grades.
#[derive(Clone, Debug)]
pub struct GradesFolder {
    pub path: PathBuf,
}

/// The right to change a grades folder. Other commands wait until it is dropped.
pub struct LockedFolder<'a> {
    pub folder: &'a GradesFolder,
    _lock: File,
}

impl GradesFolder {
    pub fn at(path: &Path) -> Self {
        Self { path: path.into() }
    }

    /// A folder that an earlier run wrote.
    pub fn open(path: &Path) -> Result<Self> {
        let folder = Self::at(path);
        ensure!(
            path.join(RESULTS).exists() || folder.history().latest()?.is_some(),
            "there are no results in {}; give --out the folder of an earlier run, or grade first",
            path.display()
        );
        Ok(folder)
    }

    /// Finds out, with no change to the disk, whether the reports could be written.
    pub fn check_writable(&self) -> Result<()> {
        let shown = self.path.display();
        let existing = self
            .path
            .ancestors()
            .find(|path| path.exists())
            .unwrap_or(Path::new("."));
        ensure!(
            existing.is_dir(),
            "{shown} cannot hold the reports, as a file is in the way; give --out a folder"
        );
        let parts = ["feedback", "staff", HISTORY].map(|part| self.path.join(part));
        for folder in parts
            .iter()
            .map(PathBuf::as_path)
            .filter(|part| part.exists())
            .chain([existing])
        {
            let tried = tempfile::tempfile_in(folder).with_context(|| {
                format!(
                    "cannot write in {}; give --out a folder that you can write to",
                    folder.display()
                )
            });
            tried.map_err(GraderError::from)?;
        }
        Ok(())
    }

    pub fn lock(&self) -> Result<LockedFolder<'_>, GraderError> {
        let _lock = files::lock(&self.path.join(".lock"))?;
        Ok(LockedFolder {
            folder: self,
            _lock,
        })
    }

    pub fn history(&self) -> History {
        History::in_folder(self.path.join(HISTORY))
    }

    /// Whether it holds more than the try of one submission.
    pub fn holds_class(&self) -> bool {
        match self.history().latest() {
            Ok(Some(state)) => state.is_class,
            Ok(None) => read_results(&self.path).is_ok_and(|results| results.submissions.len() > 1),
            Err(_) => true,
        }
    }

    /// results.json, and the rubric that it was scored with.
    pub fn read(&self) -> Result<(Results, Option<Rubric>)> {
        let results = read_results(&self.path)?;
        let rubric = rubric_of(&results)?;
        Ok((results, rubric))
    }

    /// The files whose change can change the results: results.json and assignment.toml.
    pub fn watched(&self) -> Vec<PathBuf> {
        let state = self.history().latest().ok().flatten();
        let assignment = state.and_then(|state| state.assignment_path);
        let rubric = assignment.map(|path| AssignmentFiles::rubric_file(&path));
        rubric
            .into_iter()
            .chain([self.path.join(RESULTS)])
            .collect()
    }

    /// The sources that `id` handed in when their work had this hash.
    pub fn earlier_work(&self, id: &str, work: &str) -> Result<Option<Vec<SourceFile>>> {
        Ok(self
            .history()
            .submission(id, work)?
            .map(|submission| submission.sources))
    }
}
