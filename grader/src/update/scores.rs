//! Scores a whole class, and grades the fixed copies that its marks name.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::thread;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::stored;
use crate::assignment::Rubric;
use crate::intake::Handin;
use crate::kinds;
use crate::model::{
    Advice, Graded, GradedClass, LanguageId, Location, Mark, Results, SourceFile, Status,
    StudentWork, Submission,
};
use crate::record::{self, ClassMarks, GradesFolder, Setup};
use crate::run::{self, Options};
use crate::sandbox::Sandbox;
use crate::scoring::{self, Scope};

/// How sources that are in no download are graded.
#[derive(Clone, Copy)]
pub enum Rerun {
    /// Only those that have no result yet.
    Missing,
    /// All of them, as the rest of the class just was.
    All { use_cache: bool, contain: bool },
}

/// All that a class's scores are worked out from.
pub struct Scores {
    pub class: GradedClass,
    /// None for results that were stored without one.
    pub rubric: Option<Rubric>,
    pub marks: ClassMarks,
    pub(super) copies: Copies,
}

/// What ran for the sources that marks put in place of students' own.
#[derive(Default, Serialize, Deserialize)]
pub struct Copies {
    /// Each with the fingerprint of the assignment that it was graded with.
    graded: BTreeMap<String, Vec<Graded>>,
    diagnoses: BTreeMap<String, Advice>,
}

impl Scores {
    pub fn new(class: GradedClass, marks: ClassMarks, copies: Copies) -> Result<Self> {
        Ok(Self {
            rubric: stored::rubric_of(&class.summary)?,
            class,
            marks,
            copies,
        })
    }

    pub fn results(&self, scope: Scope) -> Results {
        let mut results = self.class.summary.clone();
        results.diagnoses.extend(self.copies.diagnoses.clone());
        if let Some(rubric) = &self.rubric {
            results.assignment.max_score = match scope {
                Scope::All => rubric.max_score(),
                Scope::Automatic | Scope::Visible => rubric.points.total().into(),
            };
        }
        for work in &self.class.students {
            results
                .submissions
                .push(self.score(work, self.marks_of(work), scope));
        }
        results
    }

    pub fn score(&self, work: &StudentWork, marks: &[Mark], scope: Scope) -> Submission {
        let copies = self.copies.graded_with(&self.class.summary);
        scoring::score(work, self.rubric.as_ref(), marks, copies, scope)
    }

    /// Where `sources` declare `method`.
    pub fn declaration(
        &self,
        language: LanguageId,
        sources: &[SourceFile],
        method: &str,
    ) -> Option<Location> {
        let kind = kinds::named(self.rubric.as_ref()?.kind.as_deref()).ok()?;
        kind.declaration(language, sources, method)
    }

    fn marks_of(&self, work: &StudentWork) -> &[Mark] {
        self.marks.get(&work.student.id).map_or(&[], Vec::as_slice)
    }

    /// Leaves a result for each copy that a mark names, and for no other.
    pub(super) fn grade_copies(&mut self, setup: &Setup, rerun: Rerun) -> Result<()> {
        let fingerprint = &self.class.summary.assignment.fingerprint;
        let mut known = self.copies.graded.remove(fingerprint).unwrap_or_default();
        known.retain(|copy| matches!(rerun, Rerun::Missing) && copy.status != Status::GraderError);
        let (mut copies, mut to_grade) = (Vec::new(), Vec::new());
        for work in &self.class.students {
            for attempt in &work.attempts {
                let Some(answer) = scoring::answer_to_grade(&attempt.graded, self.marks_of(work))
                else {
                    continue;
                };
                match known.iter().find(|copy| copy.sources == answer.sources) {
                    Some(copy) => copies.push(copy.clone()),
                    None => to_grade.push(Handin::new(work.student.clone(), Ok(answer.clone()))),
                }
            }
        }
        if !to_grade.is_empty() {
            let graded = grade(to_grade, &self.class.summary, setup, rerun)
                .context("cannot grade the sources that a mark names")?;
            self.copies.diagnoses = graded.summary.diagnoses;
            let attempts = graded.students.into_iter().flat_map(|work| work.attempts);
            copies.extend(attempts.map(|attempt| attempt.graded));
        }
        if copies.is_empty() {
            self.copies.diagnoses.clear();
        }
        self.copies.graded = [(fingerprint.clone(), copies)].into();
        Ok(())
    }
}

impl Copies {
    /// Earlier releases kept them in results.json alone.
    pub fn of(folder: &GradesFolder) -> Self {
        let in_results = || Some(Self::within(&record::read_results(&folder.path).ok()?));
        folder
            .graded_copies()
            .or_else(in_results)
            .unwrap_or_default()
    }

    /// Those that were graded like the class of `summary`.
    pub fn graded_with(&self, summary: &Results) -> &[Graded] {
        self.graded
            .get(&summary.assignment.fingerprint)
            .map_or(&[], Vec::as_slice)
    }

    pub(super) fn within(results: &Results) -> Self {
        let attempts = results.submissions.iter().flat_map(Submission::attempts);
        let fixed = attempts
            .filter(|one| one.handed_in.is_some())
            .map(record::graded_of);
        Self {
            graded: [(results.assignment.fingerprint.clone(), fixed.collect())].into(),
            diagnoses: results.diagnoses.clone(),
        }
    }

    pub(super) fn add(&mut self, other: Self) {
        for (fingerprint, graded) in other.graded {
            self.graded.entry(fingerprint).or_default().extend(graded);
        }
        self.diagnoses.extend(other.diagnoses);
    }
}

/// Grades `handins` with the assignment that the class of `summary` was graded with.
pub(super) fn grade(
    handins: Vec<Handin>,
    summary: &Results,
    setup: &Setup,
    rerun: Rerun,
) -> Result<GradedClass> {
    if handins.is_empty() {
        return Ok(GradedClass::default());
    }
    let assignment = stored::assignment_of(summary, setup)?;
    let (sandbox, use_cache) = match rerun {
        Rerun::All { use_cache, contain } => (Sandbox::open(contain)?, use_cache),
        Rerun::Missing => match Sandbox::open(true) {
            // Staff chose --no-sandbox for this class, and this machine has none.
            Err(_) if !summary.sandbox.seccomp => (Sandbox::open(false)?, true),
            opened => (opened?, true),
        },
    };
    let jobs = thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let options = Options { jobs, use_cache };
    Ok(run::grade(handins, &assignment, &sandbox, &options, || {})?.class)
}
