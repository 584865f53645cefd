//! Tells another assignment from a new version of the same one.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::shell::{self, with_out};
use crate::assignment::{Assignment, AssignmentFiles, Rubric};
use crate::model::{AssignmentSummary, Results};
use crate::record::{self, GradesFolder};
use crate::{files, kinds};

/// What says which assignment a class belongs to.
pub struct Identity {
    title: String,
    seed: u64,
    fingerprint: String,
    /// Of its rubric. None for the built-in one, and where it is not known.
    path: Option<PathBuf>,
}

impl Identity {
    pub fn new(summary: &AssignmentSummary, path: Option<&Path>) -> Self {
        Self {
            title: summary.title.clone(),
            seed: summary.seed,
            fingerprint: summary.fingerprint.clone(),
            path: path.map(AssignmentFiles::rubric_file),
        }
    }

    pub fn of(assignment: &Assignment, path: Option<&Path>) -> Result<Self> {
        Ok(Self {
            title: assignment.rubric.title.clone(),
            seed: assignment.rubric.seed,
            fingerprint: assignment.fingerprint()?,
            path: path.map(AssignmentFiles::rubric_file),
        })
    }

    /// That of the class in `folder`, if it holds one.
    pub fn in_folder(folder: &GradesFolder) -> Result<Option<Self>> {
        let settings = folder.settings()?.unwrap_or_default();
        let path = settings.assignment.as_deref();
        let mut history = folder.history();
        let summary = match history.latest()? {
            _ if !folder.holds_class() => return Ok(None),
            Some(latest) if latest.is_class => Some(history.summary(latest.number)?),
            Some(_) => None,
            None => record::read_results(&folder.path).ok(),
        };
        match summary {
            Some(summary) => Ok(Some(Self::new(&summary.assignment, path))),
            None => (kinds::load(path, None).ok())
                .map(|found| Self::of(&found, path))
                .transpose(),
        }
    }

    /// Whether it is what a class gets where staff have not named an assignment yet.
    pub fn is_built_in(&self) -> bool {
        self.path.is_none() && self.title == Rubric::default().title
    }

    /// Fails if `new` is another assignment than this one, which `folder` holds.
    pub fn refuse_other(&self, new: &Self, folder: &GradesFolder) -> Result<()> {
        let is_other = match (&self.path, &new.path) {
            _ if self.fingerprint == new.fingerprint => false,
            (Some(old), Some(new)) if files::is_same(old, new) => false,
            // Next week's assignment may be a copy of this one, with the same title and seed.
            (Some(old), Some(_)) if old.exists() && !folder.all_marks()?.is_empty() => true,
            (None, None) => self.title != new.title,
            _ => (&self.title, self.seed) != (&new.title, new.seed),
        };
        if is_other {
            bail!(
                "{} holds the grades of {}, and this is {}; give --out a new folder. If it is the \
                 same assignment, say so with --out {}",
                folder.path.display(),
                self.name(),
                new.name(),
                shell::word(&folder.path.to_string_lossy())
            );
        }
        Ok(())
    }

    fn name(&self) -> String {
        match &self.path {
            Some(path) => format!("{:?} ({})", self.title, path.display()),
            None if self.is_built_in() => "the built-in assignment".into(),
            None => format!("{:?}", self.title),
        }
    }

    /// A few sentences on how the assignment of `results`, which is `new`, differs from this one.
    pub(super) fn describe_change(
        &self,
        new: &Self,
        results: &Results,
        folder: &GradesFolder,
    ) -> Option<String> {
        if self.fingerprint == new.fingerprint {
            return None;
        }
        let is_same_file = (self.path.as_ref().zip(new.path.as_ref()))
            .is_some_and(|(old, new)| files::is_same(old, new));
        let what = match is_same_file || (self.is_built_in() && new.is_built_in()) {
            true => format!(
                "The assignment is different from last time: the rubric, a case or the seed of {} has changed.",
                new.name()
            ),
            false => format!(
                "This run used a different assignment: {}. The last run used {}.",
                new.name(),
                self.name()
            ),
        };
        let has_marks = results.submissions.iter().any(|one| !one.marks.is_empty());
        let marks = match has_marks && self.title != new.title {
            true => format!(
                " The marks that were made for {:?} count here too, so give each assignment its own --out.",
                self.title
            ),
            false => String::new(),
        };
        let undo = with_out("grader restore", &folder.path);
        Some(format!(
            "{what}{marks} If you did not mean that, undo this run with `{undo}`."
        ))
    }
}
