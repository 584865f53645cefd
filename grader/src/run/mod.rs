//! Takes a class through compile, run and judge, several submissions at a time.

mod answer;
mod cache;
mod schedule;
pub mod shard;
mod smallest;

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

use anyhow::{Context, Result, anyhow};

pub use answer::LanguageGrader;
use cache::Cache;

use crate::assignment::Assignment;
use crate::intake::{Answer, Handin, NoAnswer};
use crate::model::{self, AnswerRun, AssignmentSummary, LanguageId, Results, Submission};
use crate::sandbox::Sandbox;
use crate::scoring::PointsTable;
use crate::{judge, languages};

pub struct Options {
    pub jobs: NonZeroUsize,
    pub use_cache: bool,
}

pub struct Graded {
    pub results: Results,
    /// How many submissions were not run again.
    pub from_cache: usize,
}

/// Grades `handins`, calling `progress` after each. It fails only before it has begun:
/// a later error is recorded with the submission that it happened to.
pub fn grade(
    mut handins: Vec<Handin>,
    assignment: &Assignment,
    sandbox: &Sandbox,
    options: &Options,
    progress: impl Fn() + Sync,
) -> Result<Graded> {
    let protections = sandbox.protections();
    let cache = || Cache::open(assignment.verdict_fingerprint(), &protections);
    let mut class = ClassRun {
        assignment,
        points: PointsTable::new(assignment),
        graders: BTreeMap::new(),
        cache: options.use_cache.then(cache).flatten(),
        from_cache: AtomicUsize::new(0),
    };
    for handin in &mut handins {
        class.prepare_for(handin, sandbox)?;
    }

    let workers = options.jobs.get().min(handins.len());
    let queue = Mutex::new(handins.into_iter().enumerate());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let done = Mutex::new(BTreeMap::new());
    let work = || {
        while let Some((index, handin)) = next() {
            let submission = class.submission(handin);
            done.lock()
                .unwrap_or_else(PoisonError::into_inner)
                .insert(index, submission);
            progress();
        }
    };
    thread::scope(|scope| {
        for _ in 1..workers {
            // Where the machine is short of threads, those that did start do the work.
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });

    let submissions = done.into_inner().unwrap_or_else(PoisonError::into_inner);
    let results = Results {
        version: model::VERSION,
        grader_version: env!("CARGO_PKG_VERSION").into(),
        assignment: AssignmentSummary {
            title: assignment.rubric.title.clone(),
            fingerprint: assignment.fingerprint()?,
            seed: assignment.rubric.seed,
            max_score: class.points.max_score(),
            grades_reuse: assignment
                .rubric
                .operations()
                .contains(&model::Operation::Reuse),
            hold_back_hidden_results: assignment.rubric.hold_back_hidden_results,
        },
        sandbox: protections,
        diagnoses: judge::advice(),
        submissions: submissions.into_values().collect(),
        ..Results::default()
    };
    let from_cache = class.from_cache.into_inner();
    Ok(Graded {
        results,
        from_cache,
    })
}

/// What the workers share.
struct ClassRun<'a> {
    assignment: &'a Assignment,
    points: PointsTable,
    /// For each language in the class. A missing toolchain fails its own submissions only.
    graders: BTreeMap<LanguageId, Result<LanguageGrader<'a>>>,
    cache: Option<Cache>,
    from_cache: AtomicUsize,
}

impl<'a> ClassRun<'a> {
    fn prepare_for(&mut self, handin: &mut Handin, sandbox: &'a Sandbox) -> Result<()> {
        let Ok(Answer { language: id, .. }) = handin.answer else {
            return Ok(());
        };
        let rubric = &self.assignment.rubric;
        if !rubric.languages.contains(&id) {
            let allowed: Vec<_> = rubric.languages.iter().map(ToString::to_string).collect();
            let allowed = allowed.join(" or ");
            let why =
                format!("This answer is in {id}, but the assignment must be written in {allowed}.");
            handin.answer = Err(NoAnswer::Refused(why));
        } else if !self.graders.contains_key(&id) {
            let fits = languages::get(id).check_limits(rubric);
            fits.with_context(|| format!("the assignment cannot be graded in {id}"))?;
            self.graders.insert(
                id,
                LanguageGrader::new(
                    id,
                    self.assignment,
                    sandbox,
                    self.cache.as_ref().map(|cache| &*cache.folder),
                ),
            );
        }
        Ok(())
    }

    fn submission(&self, handin: Handin) -> Submission {
        let ran = match &handin.answer {
            // A bug of ours that one submission sets off must not stop the class.
            Ok(answer) => Some(
                panic::catch_unwind(AssertUnwindSafe(|| self.run_answer(answer)))
                    .unwrap_or_else(|_| Err(anyhow!("the grader has a bug; please report it"))),
            ),
            Err(_) => None,
        };
        let mut submission = self.points.submission(handin, ran);
        if let Some(policy) = &self.assignment.rubric.late {
            policy.apply(&mut submission);
        }
        submission
    }

    fn run_answer(&self, answer: &Answer) -> Result<AnswerRun> {
        let grader = self.graders[&answer.language].as_ref();
        let grader = grader.map_err(|error| anyhow!("{error:#}"))?;
        let entry = self
            .cache
            .as_ref()
            .map(|c| c.entry(grader.version(), &answer.sources));
        if let Some(ran) = entry.as_ref().and_then(cache::CacheEntry::read) {
            self.from_cache.fetch_add(1, Ordering::Relaxed);
            return Ok(ran);
        }
        let ran = grader.run_answer(&answer.sources)?;
        if let Some(entry) = entry {
            entry.write(&ran);
        }
        Ok(ran)
    }
}
