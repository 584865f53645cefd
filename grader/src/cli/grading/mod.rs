//! What `grader PATH...` and `grader regrade` share: the way from hand-ins to reports.

mod flags;
mod store;

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::thread;
use std::time::Instant;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::deliver::OutputArgs;
use super::exit::Exit;
use super::{console, students};
use crate::assignment::Assignment;
use crate::intake::{Handin, Intake};
use crate::kinds;
use crate::model::{Changes, Results, Student};
use crate::record::{ClassMarks, GradesFolder, Settings, Setup, State};
use crate::run::{self, Options};
use crate::sandbox::Sandbox;
use crate::scoring::Scope;
use crate::text::verbose;
use crate::update::{self, Copies, Messages, Scores, Sheets};

pub use flags::GradingFlags;

/// A run that has its settings and its assignment.
pub struct Grading<'a> {
    pub folder: GradesFolder,
    /// The folder's, as the flags change them.
    pub settings: Settings,
    pub assignment: Assignment,
    flags: &'a GradingFlags,
    command: &'a str,
    /// The folder's own, when this run began.
    stored: Option<Settings>,
    started: Instant,
}

/// A run whose reports are written.
pub struct GradedRun<'a> {
    output: &'a OutputArgs,
    scores: Scores,
    results: Results,
    as_feedback: bool,
    is_stored: bool,
    messages: Messages,
    changes: Option<Changes>,
}

impl<'a> Grading<'a> {
    pub fn new(flags: &'a GradingFlags, command: &'a str) -> Result<Self> {
        let (started, folder) = (Instant::now(), flags.output.folder());
        // Where a file is in the way, that is told later.
        let stored = if folder.path.is_dir() {
            folder.settings()?
        } else {
            None
        };
        let mut kept = stored.clone().unwrap_or_default();
        if stored.is_some() && flags.output.gradebook.gradebook.is_none() {
            update::save_old_export(&mut kept, &folder)?;
        }
        let settings = flags.settings().or(kept);
        let assignment = kinds::load(settings.assignment.as_deref(), settings.seed)?;
        if let (None, Some(seed)) = (flags.seed, settings.seed) {
            console::note(&format!("Using the seed of the last run, {seed}."));
        }
        console::warn(&assignment.warnings);
        Ok(Self {
            folder,
            settings,
            assignment,
            flags,
            command,
            stored,
            started,
        })
    }

    pub fn run(self, intake: Intake) -> Result<GradedRun<'a>> {
        let flags = self.flags;
        console::warn(&intake.warnings);
        let mut handins = intake.handins;
        let setup = self.setup(!intake.single || !flags.only.is_empty())?;
        let is_stored = setup.is_class || flags.output.out.is_some() || !self.folder.holds_class();
        if is_stored {
            self.check_folder(&setup)?;
        }
        if setup.is_class
            && let Some(seen) = self.folder.seen()?
        {
            update::keep_ids(&mut handins, &seen);
        }

        let everyone = Vec::from_iter(handins.iter().map(|handin| handin.student.clone()));
        let only = self.chosen_ids(everyone.clone(), &setup)?;
        let keeps_others = !only.is_empty() && self.keeps_others(&only)?;
        // A fresh clone has no results to keep, so all of its class is graded.
        let is_limited = keeps_others || (!only.is_empty() && self.stored.is_none());
        handins.retain(|handin| match flags.shard {
            Some(part) => part.holds(&handin.student.id),
            None => !is_limited || only.contains(&handin.student.id),
        });
        let printed = if only.is_empty() {
            handins.len()
        } else {
            only.len()
        };
        flags.output.format.check_class_size(printed)?;

        let count = handins.len();
        let run::Finished {
            mut class,
            from_cache,
        } = self.grade(handins)?;
        let ids = everyone.iter().map(|student| &*student.id);
        class.summary.shard = flags.shard.map(|part| part.of_class(ids));
        let mut graded = match is_stored {
            true => self.store(State { class, setup }, everyone, keeps_others)?,
            false => self.try_out(State { class, setup })?,
        };
        let seconds = self.started.elapsed().as_secs_f64();
        graded.messages.notes.push(format!(
            "Graded {count} in {seconds:.1} s, {from_cache} from the cache."
        ));
        graded.as_feedback = intake.single || only.len() == 1;
        if !only.is_empty() {
            (graded.scores.class.students).retain(|work| only.contains(&work.student.id));
            (graded.results.submissions).retain(|one| only.contains(&one.student.id));
        }
        Ok(graded)
    }

    /// The try of one submission uses the folder's assignment, but not the class's sheets.
    fn setup(&self, is_class: bool) -> Result<Setup> {
        let mut setup = Setup {
            is_class,
            settings: match is_class {
                true => self.settings.clone(),
                false => Settings {
                    assignment: self.settings.assignment.clone(),
                    ..self.flags.settings()
                },
            },
            cases: Some(update::cases_of(&self.assignment)),
            ..Setup::default()
        };
        update::read_sheets(&mut setup, &self.folder)?;
        let (given, used) = (self.flags.settings(), &setup.settings);
        for (what, given, used) in [
            ("assignment", given.assignment, &used.assignment),
            ("roster", given.roster, &used.roster),
        ] {
            if let (None, Some(path)) = (given, used) {
                console::note(&format!(
                    "Using the {what} of the last run, {}.",
                    path.display()
                ));
            }
        }
        Ok(setup)
    }

    /// The ids that `--only` means. This also finds any fault in the sheets.
    fn chosen_ids(&self, mut class: Vec<Student>, setup: &Setup) -> Result<HashSet<String>> {
        let rubric = &self.assignment.rubric;
        Sheets::of(setup, &rubric.title)?.complete(&mut class, rubric.late.as_ref())?;
        let only = self.flags.only.iter();
        only.map(|wanted| Ok(students::find(wanted, &class)?.id.clone()))
            .collect()
    }

    fn grade(&self, handins: Vec<Handin>) -> Result<run::Finished> {
        let sandbox = Sandbox::open(!self.flags.no_sandbox)?;
        let cores = thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        let options = Options {
            jobs: self.flags.jobs.unwrap_or(cores),
            use_cache: !self.flags.no_cache,
        };
        let style = ProgressStyle::with_template("Grading {bar:30} {pos}/{len}, {eta} left")?;
        let bar = ProgressBar::new(handins.len() as u64).with_style(style);
        if verbose::is_on() {
            bar.set_draw_target(ProgressDrawTarget::hidden());
        }
        bar.tick();
        let graded = run::grade(handins, &self.assignment, &sandbox, &options, || bar.inc(1));
        bar.finish_and_clear();
        graded
    }

    fn try_out(&self, mut state: State) -> Result<GradedRun<'a>> {
        update::complete_try(&mut state)?;
        let scores = Scores::new(state.class, ClassMarks::new(), Copies::default())?;
        let note = format!(
            "\nNothing was written, because {} holds a class. Give --out to keep this result. \
             To count a fixed copy for a student, use `grader mark ID --source PATH`.",
            self.folder.path.display()
        );
        Ok(GradedRun {
            output: &self.flags.output,
            results: scores.results(Scope::All),
            scores,
            as_feedback: true,
            is_stored: false,
            messages: Messages {
                notes: vec![note],
                ..Messages::default()
            },
            changes: None,
        })
    }
}

impl GradedRun<'_> {
    pub fn print(self) -> Result<Exit> {
        let output = self.output;
        let exit = output.print(&self.scores, &self.results, self.as_feedback)?;
        match self.is_stored {
            true => output.print_ending(&self.messages, self.changes.as_ref())?,
            false => self.messages.print(),
        }
        Ok(exit)
    }
}
