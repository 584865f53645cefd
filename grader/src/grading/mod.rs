//! Takes a class through build, run and judge, several submissions at a time.

mod cache;
mod examiner;
mod schedule;
mod score;
mod shrink;

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

use anyhow::{Context, Result, anyhow};

use cache::Cache;
use examiner::Examined;
pub use examiner::Examiner;
use score::Scheme;

use crate::assignment::Assignment;
use crate::intake::{Answer, Handin, Work};
use crate::results::{self, AssignmentSummary, Results, Submission};
use crate::sandbox::Sandbox;
use crate::terms::LanguageId;
use crate::{judge, language};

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
/// later trouble is recorded against the submission that it befell.
pub fn grade(
    mut handins: Vec<Handin>,
    assignment: &Assignment,
    sandbox: &Sandbox,
    options: &Options,
    progress: impl Fn() + Sync,
) -> Result<Graded> {
    let protections = sandbox.protections();
    let cache = || Cache::open(assignment.verdict_fingerprint(), &protections);
    let mut class = Class {
        assignment,
        scheme: Scheme::new(assignment),
        examiners: BTreeMap::new(),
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
        version: results::VERSION,
        grader_version: env!("CARGO_PKG_VERSION").into(),
        assignment: AssignmentSummary {
            title: assignment.rubric.title.clone(),
            fingerprint: assignment.fingerprint()?,
            seed: assignment.rubric.seed,
            max_score: class.scheme.max_score(),
        },
        sandbox: protections,
        shard: None,
        diagnoses: judge::advice(),
        submissions: submissions.into_values().collect(),
    };
    let from_cache = class.from_cache.into_inner();
    Ok(Graded {
        results,
        from_cache,
    })
}

/// What the workers share.
struct Class<'a> {
    assignment: &'a Assignment,
    scheme: Scheme,
    /// For each language in the class. A missing toolchain fails its own submissions only.
    examiners: BTreeMap<LanguageId, Result<Examiner<'a>>>,
    cache: Option<Cache>,
    from_cache: AtomicUsize,
}

impl<'a> Class<'a> {
    fn prepare_for(&mut self, handin: &mut Handin, sandbox: &'a Sandbox) -> Result<()> {
        let Work::Found(Answer { language: id, .. }) = handin.work else {
            return Ok(());
        };
        let rubric = &self.assignment.rubric;
        if !rubric.languages.contains(&id) {
            let allowed: Vec<_> = rubric.languages.iter().map(ToString::to_string).collect();
            let allowed = allowed.join(" or ");
            let why =
                format!("This answer is in {id}, but the assignment must be written in {allowed}.");
            handin.work = Work::Refused(why);
        } else if !self.examiners.contains_key(&id) {
            let fits = language::get(id).check_limits(rubric);
            fits.with_context(|| format!("the assignment cannot be graded in {id}"))?;
            self.examiners
                .insert(id, Examiner::new(id, self.assignment, sandbox));
        }
        Ok(())
    }

    fn submission(&self, handin: Handin) -> Submission {
        let examined = match &handin.work {
            // A bug of ours that one submission sets off must not stop the class.
            Work::Found(answer) => Some(
                panic::catch_unwind(AssertUnwindSafe(|| self.examine(answer)))
                    .unwrap_or_else(|_| Err(anyhow!("the grader has a bug; please report it"))),
            ),
            _ => None,
        };
        let mut submission = self.scheme.submission(handin, examined);
        if let Some(policy) = &self.assignment.rubric.late {
            policy.apply(&mut submission);
        }
        submission
    }

    fn examine(&self, answer: &Answer) -> Result<Examined> {
        let examiner = self.examiners[&answer.language].as_ref();
        let examiner = examiner.map_err(|error| anyhow!("{error:#}"))?;
        let entry = self
            .cache
            .as_ref()
            .map(|c| c.entry(examiner.version(), &answer.sources));
        if let Some(examined) = entry.as_ref().and_then(cache::Entry::read) {
            self.from_cache.fetch_add(1, Ordering::Relaxed);
            return Ok(examined);
        }
        let examined = examiner.examine(&answer.sources)?;
        if let Some(entry) = entry {
            entry.write(&examined);
        }
        Ok(examined)
    }
}
