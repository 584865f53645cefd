//! The grades folder: its lock, its settings, its history, staff's marks and the reports.
//!
//! The reports are rendered from the latest state in `history/` and from `marks/`, so
//! a command that is killed leaves the old record or the new one, and the next command renders
//! the rest again.

pub mod changes;
mod history;
mod mark_file;
mod marks;
mod notes;
mod reports;
mod results_file;
mod seen;
mod settings;
mod state;
#[cfg(test)]
mod tests;
pub mod upgrade;

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

pub use history::{Draft, History};
pub use marks::{ClassMarks, author};
pub use reports::{Condition, KeptFiles, Reports};
pub use results_file::{graded_of, read as read_results, work_of};
pub use seen::{Seen, SeenAttempt};
pub use settings::Settings;
pub use state::{Setup, State, StateInfo};

use crate::assignment::AssignmentFiles;
use crate::files;
use crate::model::GraderError;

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
            folder.has_results()? || folder.settings_file().exists(),
            "there are no results in {}; give --out the folder of an earlier run, or grade first",
            path.display()
        );
        Ok(folder)
    }

    /// Finds out, with no change to the disk, whether the reports could be written.
    pub fn check_writable(&self) -> Result<()> {
        let shown = self.path.display();
        let existing = self.path.ancestors().find(|path| path.exists());
        let existing = existing.unwrap_or(Path::new("."));
        ensure!(
            existing.is_dir(),
            "{shown} cannot hold the reports, as a file is in the way; give --out a folder"
        );
        let parts = ["feedback", "staff", HISTORY].map(|part| self.path.join(part));
        let parts = parts.iter().filter(|part| part.exists());
        for folder in parts.map(PathBuf::as_path).chain([existing]) {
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
        History::of(self)
    }

    fn in_history(&self, name: &str) -> PathBuf {
        self.path.join(HISTORY).join(name)
    }

    /// False in a new folder, and in a fresh clone.
    pub fn has_results(&self) -> Result<bool> {
        Ok(self.history().latest()?.is_some() || self.path.join(RESULTS).exists())
    }

    /// False for a results.json that was copied alone.
    pub fn has_more_than_results(&self) -> bool {
        ["marks", HISTORY]
            .iter()
            .any(|name| self.path.join(name).exists())
            || self.settings_file().exists()
    }

    /// Whether it holds more than the try of one submission.
    pub fn holds_class(&self) -> bool {
        match self.history().latest() {
            _ if self.settings_file().exists() => true,
            Ok(Some(state)) => state.is_class,
            Ok(None) => read_results(&self.path).is_ok_and(|results| results.submissions.len() > 1),
            Err(_) => true,
        }
    }

    /// The files whose change can change the results: results.json and assignment.toml.
    pub fn watched(&self) -> Vec<PathBuf> {
        let settings = self.settings().ok().flatten().unwrap_or_default();
        let rubric = settings.assignment.as_deref();
        let mut paths = Vec::from_iter(rubric.map(AssignmentFiles::rubric_file));
        paths.push(self.path.join(RESULTS));
        paths
    }
}

/// Reads a file that people may edit. None if there is no such file.
fn read_edited<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
    let parsed = files::read_text_if_present(path)?.map(|text| parse(&text));
    let shown = path.display();
    parsed
        .transpose()
        .with_context(|| format!("{shown} is not valid; correct it and run the command again"))
}
