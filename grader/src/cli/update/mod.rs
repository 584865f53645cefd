//! The one way in which a command changes a grades folder.
//!
//! [`Update::begin`] takes the lock. The command then reads and merges what it needs, and
//! [`Update::finish`] adds the state, applies the marks and renders the reports.

mod marked;
mod render;
mod stored;

use std::path::Path;

use anyhow::{Context, Result};

pub use marked::{Rerun, scored};
pub use stored::{assignment_of, marks_of, setup_for, take_current_items};

use super::console::{self, Messages};
use super::shell::with_out;
use crate::model::{Changes, GraderError, Results, Submission};
use crate::record::{
    self, Condition, GradesFolder, History, LockedFolder, RESULTS, Reports, State, StateInfo,
};

pub struct Update<'a> {
    pub locked: LockedFolder<'a>,
    pub history: History,
    pub messages: Messages,
    /// Whether this command was given the gradebook's export.
    pub has_new_export: bool,
    reports: Reports<'a>,
    latest: Option<StateInfo>,
    /// results.json as it was.
    before: Option<Results>,
    /// Results of fixed copies, with the fingerprint of the assignment that gave them.
    fixed_copies: Vec<(String, Submission)>,
}

/// Why the folder is updated.
#[derive(Clone, Copy)]
pub enum Cause<'a> {
    /// This command line graded or merged results.
    Run(&'a str, Rerun),
    /// This command line brings back an earlier state.
    Restore(&'a str),
    /// Marks or the rubric's items may have changed.
    Marks,
}

/// A folder that is up to date, and still locked.
pub struct Updated<'a> {
    pub locked: LockedFolder<'a>,
    /// With the marks applied.
    pub results: Results,
    /// None where there is no earlier class to compare with.
    pub changes: Option<Changes>,
    pub messages: Messages,
}

impl<'a> Update<'a> {
    pub fn begin(folder: &'a GradesFolder) -> Result<Self> {
        let locked = folder.lock()?;
        let mut history = folder.history();
        let latest = history.latest()?;
        let before = record::read_results(&folder.path).ok();
        let shown = latest
            .as_ref()
            .map_or(before.is_some().into(), |latest| latest.number);
        let mut update = Self {
            reports: Reports::open(&locked, shown)?,
            fixed_copies: before.iter().flat_map(marked::fixed_copies).collect(),
            messages: Messages::default(),
            has_new_export: false,
            locked,
            history,
            latest,
            before,
        };
        update.adopt_foreign_results()?;
        Ok(update)
    }

    /// results.json as it was when the lock was taken.
    pub fn before(&self) -> Option<&Results> {
        self.before.as_ref()
    }

    /// None in a new folder.
    pub fn latest_state(&mut self) -> Result<Option<State>> {
        self.latest
            .as_ref()
            .map(|latest| self.history.state(latest.number))
            .transpose()
    }

    /// The latest state, with the hand-marked sections as its assignment.toml has them now.
    pub fn state_with_current_items(&mut self) -> Result<State> {
        let mut state = self.latest_state()?.with_context(|| {
            let path = self.locked.folder.path.join(RESULTS);
            format!(
                "{} is damaged or is not this grader's results; grade again to replace it",
                path.display()
            )
        })?;
        self.messages.unused_rubric = stored::take_current_items(&mut state)?;
        Ok(state)
    }

    pub fn finish(mut self, mut state: State, cause: Cause) -> Result<Updated<'a>> {
        let folder = self.locked.folder;
        let (command, rerun) = match cause {
            Cause::Run(command, rerun) => (command, rerun),
            Cause::Restore(command) => (command, Rerun::Missing),
            Cause::Marks => (
                "(the hand-marked sections in assignment.toml were edited)",
                Rerun::Missing,
            ),
        };
        let marks = folder.all_marks()?;
        let draft = self.history.draft(&mut state, command)?;
        let (mut results, setup) = (state.results, state.setup);
        marked::apply(&mut results, &setup, &marks, &self.fixed_copies, rerun)?;
        self.messages
            .warnings
            .extend(marked::unknown_students(&results, &marks, folder));

        if let (Some(export), false) = (&setup.export, self.has_new_export) {
            self.messages.notes.push(format!(
                "The gradebook is filled in from {} as an earlier run read it. If grades were entered on the \
                 platform since then, export it again and give --gradebook.",
                export.name
            ));
        }

        let was_class = self.latest.as_ref().is_some_and(|latest| latest.is_class);
        let before = self.before.take();
        let earlier_ids = Vec::from_iter(
            before
                .iter()
                .flat_map(|before| &before.submissions)
                .map(|one| one.student.id.clone()),
        );
        let changes = before.filter(|_| was_class).map(|before| Changes {
            other_assignment: self.other_assignment(&before, &results, &setup, cause),
            ..record::changes::between(&before, &results)
        });

        let condition = self.reports.condition()?;
        let has_moved = changes
            .as_ref()
            .is_some_and(|changes| *changes != Changes::default());
        let is_worth_keeping = match cause {
            Cause::Run(..) => has_moved || condition == Condition::Edited,
            Cause::Restore(_) => true,
            Cause::Marks => false,
        };
        let info = match self.latest.take() {
            Some(latest) if !draft.is_new && !is_worth_keeping => latest,
            earlier => {
                self.messages
                    .notes
                    .extend(earlier.filter(|_| was_class).map(|earlier| {
                        format!(
                            "The earlier state is kept in {} as number {}. `{}` brings it back.",
                            folder.path.join("history").display(),
                            earlier.number,
                            with_out(&format!("grader restore {}", earlier.number), &folder.path)
                        )
                    }));
                self.history
                    .add(draft, changes.clone())
                    .map_err(GraderError::from)?
            }
        };

        results.changes = info.changes;
        let is_current =
            condition == Condition::Intact && folder.is_rendered(info.number, &marks)?;
        let job = render::RenderJob {
            results: &results,
            export: setup.export.as_ref(),
            earlier_ids,
            is_current,
        };
        let rendered = self.locked.rendering(info.number, &marks, || {
            render::write(&self.locked, self.reports, &job, &mut self.messages)
        });
        rendered.map_err(GraderError::from)?;
        Ok(Updated {
            locked: self.locked,
            results,
            changes,
            messages: self.messages,
        })
    }

    /// A results.json that we did not write becomes a state of its own, so that it is not lost.
    /// It may be from the first release, from another machine, or edited by hand.
    fn adopt_foreign_results(&mut self) -> Result<()> {
        let found = match &self.before {
            Some(found) if self.reports.is_foreign(RESULTS)? => found.clone(),
            _ => return Ok(()),
        };
        let folder = self.locked.folder;
        let marks = marks_of(&folder.path, &found)?;
        let mut state = self.import(&folder.path, found)?;
        self.add_marks(marks)?;
        let draft = self
            .history
            .draft(&mut state, "(a results.json that was found in the folder)")?;
        if draft.is_new {
            self.latest = Some(self.history.add(draft, None).map_err(GraderError::from)?);
        }
        Ok(self.reports.adopt(RESULTS).map_err(GraderError::from)?)
    }

    fn other_assignment(
        &self,
        old: &Results,
        new: &Results,
        setup: &record::Setup,
        cause: Cause,
    ) -> Option<String> {
        let is_regrade = matches!(cause, Cause::Run(_, Rerun::All { .. }));
        if !is_regrade || old.assignment.fingerprint == new.assignment.fingerprint {
            return None;
        }
        let name = |path: Option<&Path>| {
            path.map_or("the built-in assignment".into(), |path| {
                path.display().to_string()
            })
        };
        let (last, now) = (
            self.latest.as_ref()?.assignment_path.as_deref(),
            setup.assignment_path.as_deref(),
        );
        let what = match () {
            () if old.assignment.rubric.is_none() => format!(
                "This run used {}, which is a different assignment from last time.",
                name(now)
            ),
            () if last == now => format!(
                "The assignment is different from last time: the rubric, a case or the seed of {} has changed.",
                name(now)
            ),
            () => format!(
                "This run used a different assignment: {}. The last run used {}.",
                name(now),
                name(last)
            ),
        };
        let undo = with_out("grader restore", &self.locked.folder.path);
        let title = &old.assignment.title;
        let has_marks = new.submissions.iter().any(|one| !one.marks.is_empty());
        let marks = match has_marks && *title != new.assignment.title {
            true => format!(
                " The marks that were made for {title:?} count here too, so give each assignment its own --out."
            ),
            false => String::new(),
        };
        Some(format!(
            "{what}{marks} If you did not mean that, undo this run with `{undo}`."
        ))
    }
}

/// Applies the marks and the rubric's current items, and renders every report again.
pub fn refresh(folder: &GradesFolder) -> Result<Updated<'_>> {
    let mut update = Update::begin(folder)?;
    let state = update.state_with_current_items()?;
    update.finish(state, Cause::Marks)
}

/// Finishes the work of a command that was killed, and applies mark files that were edited.
/// A folder that needs neither is not touched.
pub fn repair(folder: &GradesFolder) -> Result<()> {
    let Some(latest) = folder.history().latest().ok().flatten() else {
        return Ok(());
    };
    if folder.is_rendered(latest.number, &folder.all_marks()?)? {
        return Ok(());
    }
    if folder.check_writable().is_err() {
        console::warn(&[format!(
            "the reports in {} may be out of date, and you cannot write there",
            folder.path.display()
        )]);
        return Ok(());
    }
    refresh(folder)?.messages.print();
    Ok(())
}
