//! Takes a class through compiling, running and judging, several submissions at a time.

mod answer;
mod cache;
mod readiness;
mod rules;
pub mod shard;
mod workers;

use std::collections::BTreeMap;
use std::mem;
use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result, anyhow};
use serde::Serialize;
use serde::de::DeserializeOwned;

use answer::LanguageGrader;
use cache::Cache;
pub use readiness::readiness;

use crate::assignment::Assignment;
use crate::intake::{Handin, NoAnswer};
use crate::languages;
use crate::model::{
    self, Answer, AnswerRun, BrokenRule, Graded, GradedClass, LanguageId, Results, StudentWork,
};
use crate::sandbox::Sandbox;
use crate::scoring::PointsTable;
use crate::text::verbose;

pub struct Options {
    pub jobs: NonZeroUsize,
    pub use_cache: bool,
}

pub struct Finished {
    pub class: GradedClass,
    /// How many submissions were not run again.
    pub from_cache: usize,
}

/// Grades `handins`, calling `progress` after each. It fails only before it has begun: a later
/// error is recorded with the submission that it happened to.
pub fn grade(
    mut handins: Vec<Handin>,
    assignment: &Assignment,
    sandbox: &Sandbox,
    options: &Options,
    progress: impl Fn() + Sync,
) -> Result<Finished> {
    let (rubric, protections) = (&assignment.rubric, sandbox.protections());
    let cache = match options.use_cache {
        true => Cache::open(assignment.verdict_fingerprint()?, &protections),
        false => None,
    };
    let mut class = ClassRun {
        assignment,
        points: PointsTable::new(assignment),
        graders: BTreeMap::new(),
        cache,
    };
    for handin in &mut handins {
        handin.earlier.retain(|_| rubric.takes_best_attempt());
        class.prepare_for(handin, sandbox)?;
    }

    let from_cache = AtomicUsize::new(0);
    let students = workers::map(handins, options.jobs, |mut handin| {
        let earlier = mem::take(&mut handin.earlier).into_iter();
        let mut attempts = Vec::from_iter(earlier.map(|attempt| class.attempt(attempt).0));
        let (latest, was_cached) = class.attempt(handin);
        if was_cached {
            verbose::say(
                &latest.student.id,
                "the cache has the result of these sources",
            );
        }
        attempts.push(latest);
        from_cache.fetch_add(was_cached.into(), Ordering::Relaxed);
        progress();
        StudentWork::new(attempts)
    });

    let mut toolchains = BTreeMap::new();
    for (&id, grader) in &class.graders {
        if let Ok(grader) = grader {
            toolchains.insert(id, grader.examiner.version().into());
        }
    }
    let summary = Results {
        version: model::VERSION,
        grader_version: env!("CARGO_PKG_VERSION").into(),
        assignment: assignment.summary()?,
        toolchains,
        sandbox: protections,
        diagnoses: assignment.kind.diagnoses(),
        ..Results::default()
    };
    let from_cache = from_cache.into_inner();
    Ok(Finished {
        class: GradedClass { summary, students },
        from_cache,
    })
}

/// What the workers share.
struct ClassRun<'a> {
    assignment: &'a Assignment,
    points: PointsTable<'a>,
    /// For each language in the class. A missing toolchain fails its own submissions only.
    graders: BTreeMap<LanguageId, Result<LanguageGrader<'a>>>,
    cache: Option<Cache>,
}

impl<'a> ClassRun<'a> {
    fn prepare_for(&mut self, handin: &mut Handin, sandbox: &'a Sandbox) -> Result<()> {
        for attempt in &mut handin.earlier {
            self.prepare_for(attempt, sandbox)?;
        }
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
            let fits = languages::check_limits(id, &rubric.limits());
            fits.with_context(|| format!("the assignment cannot be graded in {id}"))?;
            let cache = self.cache.as_ref().map(|cache| &*cache.folder);
            self.graders
                .insert(id, LanguageGrader::new(id, self.assignment, sandbox, cache));
        }
        Ok(())
    }

    /// Also says whether its result came from the cache.
    fn attempt(&self, handin: Handin) -> (Graded, bool) {
        let mut was_cached = false;
        let ran = handin.answer.as_ref().ok().map(|answer| {
            // A bug of ours that one submission sets off must not stop the class.
            panic::catch_unwind(AssertUnwindSafe(|| {
                self.run_answer(answer, &mut was_cached)
            }))
            .unwrap_or_else(|_| Err(anyhow!("the grader has a bug; please report it")))
        });
        (self.points.graded(handin, ran), was_cached)
    }

    fn run_answer(
        &self,
        answer: &Answer,
        was_cached: &mut bool,
    ) -> Result<(AnswerRun, Vec<BrokenRule>)> {
        let grader = self.graders[&answer.language].as_ref();
        let grader = grader.map_err(|error| anyhow!("{error:#}"))?;
        *was_cached = true;
        let ran = self.cached(grader.examiner.version(), answer, || {
            *was_cached = false;
            grader.run_answer(&answer.sources)
        })?;
        let rules = &self.assignment.rubric.rules;
        if rules.is_empty() || matches!(ran, AnswerRun::CompileFailed(_)) {
            return Ok((ran, Vec::new()));
        }
        // Cached apart, so that a new rule runs nobody's code again.
        let setting = (
            grader.examiner.version(),
            &rules.require,
            &rules.forbid,
            rules.max_line_length,
        );
        let broken = self.cached(&format!("{setting:?}"), answer, || {
            rules::broken(&*grader.examiner, &answer.sources, rules)
        })?;
        Ok((ran, broken))
    }

    /// What `compute` gives for `answer` in `setting`. An error is never cached.
    fn cached<T: Serialize + DeserializeOwned>(
        &self,
        setting: &str,
        answer: &Answer,
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let Some(cache) = &self.cache else {
            return compute();
        };
        let entry = cache.entry(setting, &answer.sources)?;
        match entry.read() {
            Some(known) => Ok(known),
            None => compute().inspect(|value| entry.write(value)),
        }
    }
}
