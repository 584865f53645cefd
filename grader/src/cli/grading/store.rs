//! Puts a run's results into its grades folder, and refuses what would spoil those that are there.

use std::collections::HashSet;

use anyhow::{Result, ensure};

use super::{GradedRun, Grading};
use crate::model::{GradedClass, Student};
use crate::record::{Setup, State};
use crate::run::shard;
use crate::update::{self, Cause, Identity, Update};

impl<'a> Grading<'a> {
    /// Whatever would stop the results from being stored is found before any time is spent.
    pub(super) fn check_folder(&self, setup: &Setup) -> Result<()> {
        let folder = &self.folder;
        folder.check_writable()?;
        folder.history().check()?;
        let has_marks = !folder.all_marks()?.is_empty();
        if self.flags.output.out.is_none()
            && let Some(old) = Identity::in_folder(folder)?
            // Until there are marks, a run that lacked --assignment can simply be repeated with it.
            && (has_marks || !old.is_built_in())
        {
            let new = Identity::of(&self.assignment, setup.settings.assignment.as_deref())?;
            old.refuse_other(&new, folder)?;
        }
        Ok(())
    }

    /// Whether the folder has results beside those of `only`. Fails if they cannot be kept.
    pub(super) fn keeps_others(&self, only: &HashSet<String>) -> Result<bool> {
        if !self.folder.has_results()? {
            return Ok(false);
        }
        let State { class, setup } = update::state_of(&self.folder)?;
        if !setup.is_class && self.stored.is_some() {
            return Ok(false);
        }
        let mut ids = class.students.iter().map(|work| &work.student.id);
        if ids.any(|id| !only.contains(id)) {
            self.check_same_assignment(&class)?;
        }
        Ok(true)
    }

    fn check_same_assignment(&self, earlier: &GradedClass) -> Result<()> {
        ensure!(
            earlier.summary.assignment.fingerprint == self.assignment.fingerprint()?,
            "the results in {} are from another rubric, cases or seed, and --only would mix the two; \
             check --assignment, grade the whole class, or give another --out",
            self.folder.path.display()
        );
        Ok(())
    }

    /// `everyone` is in the downloads, though `state` may have only some of them.
    pub(super) fn store(
        &self,
        mut state: State,
        mut everyone: Vec<Student>,
        keeps_others: bool,
    ) -> Result<GradedRun<'a>> {
        let mut update = Update::begin(&self.folder)?;
        self.check_settings_stand(&state.setup)?;
        update.has_new_export = self.flags.output.gradebook.gradebook.is_some();
        // Another run may have stored its results since this one began.
        let is_limited = !self.flags.only.is_empty() && (keeps_others || self.stored.is_none());
        if let Some(State { class: earlier, .. }) = &update.state
            && is_limited
            && (earlier.students.iter()).any(|work| state.class.student(&work.student.id).is_none())
        {
            self.check_same_assignment(earlier)?;
            if let Some(difference) = shard::other_toolchain(&earlier.summary, &state.class.summary)
            {
                update.messages.warnings.push(format!(
                    "this run graded with {difference}; grade the whole class to use one version"
                ));
            }
            state.class = shard::update(earlier.clone(), state.class);
        }
        let students = state.class.students.iter();
        let present = students.filter(|work| !work.student.absent);
        let present = HashSet::<&String>::from_iter(present.map(|work| &work.student.id));
        everyone.retain(|student| !present.contains(&student.id));
        update.complete(&mut state, everyone, self.flags.rerun())?;
        let updated = update.finish(state, Cause::Run(self.command, self.flags.rerun()))?;
        Ok(GradedRun {
            output: &self.flags.output,
            scores: updated.scores,
            results: updated.results,
            as_feedback: false,
            is_stored: true,
            messages: updated.messages,
            changes: updated.changes,
        })
    }

    /// Fails if storing `setup` would undo what another command set while this one was grading.
    fn check_settings_stand(&self, setup: &Setup) -> Result<()> {
        let path = &self.folder.path;
        let now = self.folder.settings()?;
        let now = now.filter(|now| setup.is_class && !now.downloads.is_empty());
        let mut known = self.stored.iter().chain([&setup.settings]);
        ensure!(
            now.is_none_or(|now| known.any(|known| now.is_same_in(path, known))),
            "{} changed while this run was grading, so nothing was stored; run the command again",
            self.folder.settings_file().display()
        );
        Ok(())
    }
}
