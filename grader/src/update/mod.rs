//! The one way in which a command changes a grades folder.
//!
//! [`Update::begin`] takes the lock. A command that graded or merged a class then calls
//! [`Update::complete`]. [`Update::finish`] adds the state, works out the scores and renders the
//! reports.

mod assignments;
mod class;
mod ids;
mod render;
mod replaced;
mod scores;
mod sheets;
pub mod shell;
mod stored;
mod times;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{mem, thread};

use anyhow::{Context, Result};

pub use assignments::Identity;
pub use class::complete_try;
pub use ids::keep_ids;
pub use scores::{Copies, Rerun, Scores};
pub use sheets::{Sheets, read_sheets, save_old_export};
pub use stored::{Part, assignment_of, cases_of, rubric_of, state_of, take_current_items};

use crate::gradebook::{Export, Filled};
use crate::model::{Changes, GraderError, Results};
use crate::record::{
    self, ClassMarks, Condition, Draft, GradesFolder, History, LockedFolder, RESULTS, Reports,
    Settings, Setup, State, StateInfo,
};
use crate::scoring::Scope;
use crate::text::words;
use shell::with_out;

pub struct Update<'a> {
    pub locked: LockedFolder<'a>,
    pub history: History,
    pub messages: Messages,
    /// The latest state. None in a new folder, and once the command has taken it.
    pub state: Option<State>,
    /// Whether this command was given the gradebook's export.
    pub has_new_export: bool,
    reports: Reports<'a>,
    latest: Option<StateInfo>,
    /// results.json as it was, to say what has changed for its reader.
    shown: Option<Results>,
    copies: Copies,
}

/// What a command has to say on standard error, once its result is printed.
#[derive(Default)]
pub struct Messages {
    /// Why the edits to assignment.toml or settings.toml are not applied.
    pub unused_edit: Option<String>,
    /// About what this command did.
    pub warnings: Vec<String>,
    /// Warnings that every command on this class would repeat.
    pub of_class: Vec<String>,
    pub notes: Vec<String>,
    /// A gradebook that was filled in, and the folder that it is in.
    pub gradebook: Option<(Filled, PathBuf)>,
}

/// Why the folder is updated.
#[derive(Clone, Copy)]
pub enum Cause<'a> {
    /// This command line graded or merged results.
    Run(&'a str, Rerun),
    /// This command line brings back an earlier state.
    Restore(&'a str),
    /// This command line asks for the reports again.
    Report(&'a str),
    /// Marks or the rubric's items may have changed.
    Marks,
}

/// A folder that is up to date, and still locked.
pub struct Updated<'a> {
    pub locked: LockedFolder<'a>,
    pub scores: Scores,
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
        let number = latest.as_ref().map(|latest| latest.number);
        // In a large class, these two take most of the time.
        let (state, shown) = thread::scope(|scope| {
            let shown = scope.spawn(|| record::read_results(&folder.path).ok());
            (
                number.map(|number| history.state(number)),
                shown.join().ok().flatten(),
            )
        });
        let mut update = Self {
            reports: Reports::open(&locked, number.unwrap_or(shown.is_some().into()))?,
            state: state.transpose()?,
            copies: Copies::of(folder),
            messages: Messages::default(),
            has_new_export: false,
            locked,
            history,
            latest,
            shown,
        };
        if update.latest.is_none()
            && let Some(results) = update.shown.clone()
        {
            update.begin_history(results)?;
        }
        Ok(update)
    }

    /// Takes the latest state, with the hand-marked sections as its assignment.toml has them now.
    pub fn take_state(&mut self) -> Result<State> {
        let folder = self.locked.folder;
        let mut state = self.state.take().with_context(|| {
            format!(
                "{} is damaged or is not this grader's results; grade again to replace it",
                folder.path.join(RESULTS).display()
            )
        })?;
        state.setup.seen = Some(times::seen_in(&state));
        let settings = &state.setup.settings;
        self.messages.unused_edit =
            take_current_items(&mut state.class.summary, settings.assignment.as_deref())?;
        let is_edited = |now: Settings| !now.is_same_in(&folder.path, settings);
        if state.setup.is_class && folder.settings()?.is_some_and(is_edited) {
            self.messages.unused_edit = Some(format!(
                "{} has changed since these results were graded; `{}` applies the change",
                folder.settings_file().display(),
                with_out("grader regrade", &folder.path)
            ));
        }
        Ok(state)
    }

    /// Takes the marks of another folder, and what ran for the sources that they name.
    pub fn take_marks(&mut self, marks: &ClassMarks, copies: Copies) -> Result<usize> {
        self.copies.add(copies);
        self.locked.folder.take_marks(marks)
    }

    pub fn finish(mut self, mut state: State, cause: Cause) -> Result<Updated<'a>> {
        let folder = self.locked.folder;
        let (command, rerun) = match cause {
            Cause::Run(command, rerun) => (command, rerun),
            Cause::Restore(command) | Cause::Report(command) => (command, Rerun::Missing),
            Cause::Marks => (
                "(the hand-marked sections in assignment.toml were edited)",
                Rerun::Missing,
            ),
        };
        let stored = (self.latest.as_ref())
            .map(|latest| self.history.summary(latest.number))
            .transpose()?;
        let has_new_inputs = matches!(cause, Cause::Run(..) | Cause::Restore(_));
        let is_same = !has_new_inputs && stored.as_ref() == Some(&state.class.summary);
        if matches!(cause, Cause::Restore(_)) {
            state.setup.seen = Some(times::seen_in(&state));
        }
        let draft = match cause {
            Cause::Marks if is_same => None,
            _ => Some(self.history.draft(&state, command)?),
        };

        // Only its setup is still needed, and a large class takes much memory.
        if let Some(last) = &mut self.state {
            last.class.students = Vec::new();
        }
        let State { class, setup } = state;
        let mut scores = Scores::new(class, folder.all_marks()?, mem::take(&mut self.copies))?;
        scores.grade_copies(&setup, rerun)?;
        let mut results = scores.results(Scope::All);
        self.messages
            .of_class
            .extend(unknown_students(&scores, folder));
        self.note_old_export(&setup, cause);
        let changes = self.changes(&results, &setup, rerun);

        let condition = self.reports.condition()?;
        let has_moved = changes
            .as_ref()
            .is_some_and(|changes| *changes != Changes::default());
        let is_worth_keeping = match cause {
            Cause::Run(..) | Cause::Report(_) => has_moved || condition == Condition::Edited,
            Cause::Restore(_) => true,
            Cause::Marks => false,
        };
        // An edit to settings.toml that no run has applied yet must stay.
        if setup.is_class && has_new_inputs {
            self.save_inputs(&setup).map_err(GraderError::from)?;
        }
        if let Some(draft) = draft.filter(|draft| (draft.is_new && !is_same) || is_worth_keeping) {
            self.add_state(draft, changes.clone())?;
        }

        let info = self.latest.context("the folder has no state")?;
        results.changes = info.changes;
        let gradebook = render::gradebook(&setup, &results.assignment.title, &mut self.messages);
        results.gradebook_maximum = gradebook.as_ref().and_then(Export::maximum);
        let job = render::RenderJob {
            results: &results,
            gradebook,
            earlier_ids: Vec::from_iter(
                (self.shown.into_iter().flat_map(|shown| shown.submissions))
                    .map(|one| one.student.id),
            ),
            is_current: condition == Condition::Intact
                && folder.is_rendered(info.number, &scores.marks)?,
        };
        let rendered = self.locked.rendering(info.number, &scores.marks, || {
            self.locked.save_graded_copies(&scores.copies)?;
            render::write(&self.locked, self.reports, &job, &mut self.messages)
        });
        rendered.map_err(GraderError::from)?;
        Ok(Updated {
            locked: self.locked,
            scores,
            results,
            changes,
            messages: self.messages,
        })
    }

    /// Results with no history become its first state, so that they are not lost. They may be from
    /// the first release or from another machine, or the history was deleted.
    fn begin_history(&mut self, results: Results) -> Result<()> {
        let folder = self.locked.folder;
        if !folder.has_more_than_results() {
            let marks = stored::marks_of_lone(&results, &folder.path.join(RESULTS))?;
            folder.take_marks(&marks)?;
        }
        let mut state = stored::of_results(results, Some(folder))?;
        read_sheets(&mut state.setup, folder)?;
        let draft = self
            .history
            .draft(&state, "(a results.json that was found in the folder)")?;
        self.locked.unsettle().map_err(GraderError::from)?;
        self.add_state(draft, None)?;
        self.state = Some(state);
        Ok(self.reports.adopt(RESULTS).map_err(GraderError::from)?)
    }

    fn save_inputs(&self, setup: &Setup) -> Result<()> {
        self.locked.save_settings(&setup.settings)?;
        if let Some(seen) = &setup.seen {
            self.locked.save_seen(seen)?;
        }
        Ok(())
    }

    fn add_state(&mut self, draft: Draft, changes: Option<Changes>) -> Result<(), GraderError> {
        let folder = self.locked.folder;
        if let Some(earlier) = self.latest.as_ref().filter(|earlier| earlier.is_class) {
            self.messages.notes.push(format!(
                "The earlier state is kept in {} as number {}. `{}` brings it back.",
                folder.path.join("history").display(),
                earlier.number,
                with_out(&format!("grader restore {}", earlier.number), &folder.path)
            ));
        }
        self.latest = Some(self.history.add(draft, changes)?);
        Ok(())
    }

    fn note_old_export(&mut self, setup: &Setup, cause: Cause) {
        let is_changed = matches!(cause, Cause::Run(..))
            && (self.state.as_ref()).is_some_and(|last| last.setup.export != setup.export);
        if let Some(path) = &setup.settings.gradebook
            && !self.has_new_export
            && !is_changed
        {
            self.messages.notes.push(format!(
                "The gradebook is filled in from {} as an earlier run read it. If grades were entered on the \
                 platform since then, export it again and give --gradebook.",
                path.display()
            ));
        }
    }

    /// None where there is no earlier class to compare with.
    fn changes(&self, results: &Results, setup: &Setup, rerun: Rerun) -> Option<Changes> {
        let is_class = self.latest.as_ref()?.is_class;
        let shown = self.shown.as_ref().filter(|_| is_class)?;
        let mut changes = record::changes::between(shown, results);
        if let (Rerun::All { .. }, Some(last)) = (rerun, &self.state) {
            let old = Identity::new(&shown.assignment, last.setup.settings.assignment.as_deref());
            let new = Identity::new(&results.assignment, setup.settings.assignment.as_deref());
            changes.other_assignment = old.describe_change(&new, results, self.locked.folder);
        }
        Some(changes)
    }
}

/// A warning about marks for students who are not in the class.
fn unknown_students(scores: &Scores, folder: &GradesFolder) -> Option<String> {
    let mut unknown = BTreeSet::from_iter(scores.marks.keys());
    for work in &scores.class.students {
        unknown.remove(&work.student.id);
    }
    if unknown.is_empty() || scores.class.summary.shard.is_some() {
        return None;
    }
    let files = Vec::from_iter(unknown.iter().map(|id| folder.marks_file(id)));
    Some(format!(
        "these marks are for students who are not in the results, and are kept for later: {}",
        words::list(files.iter().map(|file| file.display()), 5)
    ))
}

/// Applies the marks and the rubric's current items, and renders every report again.
pub fn refresh(folder: &GradesFolder) -> Result<Updated<'_>> {
    let mut update = Update::begin(folder)?;
    let state = update.take_state()?;
    update.finish(state, Cause::Marks)
}

/// Finishes the work of a command that was killed, and applies mark files that were edited.
/// A folder that needs neither is not touched.
pub fn repair(folder: &GradesFolder) -> Result<Messages> {
    let mut messages = Messages::default();
    if let Some(latest) = folder.history().latest()?
        && !folder.is_rendered(latest.number, &folder.all_marks()?)?
    {
        match folder.check_writable() {
            Ok(()) => messages = refresh(folder)?.messages,
            Err(_) => messages.warnings.push(format!(
                "the reports in {} may be out of date, and you cannot write there",
                folder.path.display()
            )),
        }
    }
    Ok(messages)
}
