//! Applies marks to a whole class, and grades the fixed copies that they name.

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::{mem, thread};

use anyhow::{Context, Result};

use super::stored;
use crate::intake::Handin;
use crate::model::{Results, Status, Submission};
use crate::record::{self, ClassMarks, GradesFolder, Setup};
use crate::run::{self, Options};
use crate::sandbox::Sandbox;
use crate::scoring;

/// Which fixed copies are graded.
#[derive(Clone, Copy)]
pub enum Rerun {
    /// Those that have no result yet.
    Missing,
    /// All of them, as the rest of the class just was.
    All { use_cache: bool, contain: bool },
}

/// The results of fixed copies among `results`, each with the assignment's fingerprint.
pub fn fixed_copies(results: &Results) -> impl Iterator<Item = (String, Submission)> {
    let all = results.submissions.iter();
    let fixed = all.filter(|one| one.handed_in.is_some() && one.status != Status::GraderError);
    fixed.map(|one| {
        (
            results.assignment.fingerprint.clone(),
            Submission {
                handed_in: None,
                ..one.clone()
            },
        )
    })
}

/// `results` with no marks, but with the rubric's sections and letters.
pub fn scored(mut results: Results) -> Result<Results> {
    apply(
        &mut results,
        &Setup::default(),
        &ClassMarks::new(),
        &[],
        Rerun::Missing,
    )?;
    Ok(results)
}

/// `known` are the results of fixed copies that were graded before.
pub fn apply(
    results: &mut Results,
    setup: &Setup,
    marks: &ClassMarks,
    known: &[(String, Submission)],
    rerun: Rerun,
) -> Result<()> {
    let marks_of = |submission: &Submission| {
        marks
            .get(&submission.student.id)
            .map_or(&[][..], Vec::as_slice)
    };
    let (mut others, mut to_grade) = (HashMap::new(), Vec::new());
    for submission in &results.submissions {
        let Some(answer) = scoring::answer_to_grade(submission, marks_of(submission)) else {
            continue;
        };
        let is_it = |(fingerprint, copy): &&(String, Submission)| {
            *fingerprint == results.assignment.fingerprint
                && copy.student.id == submission.student.id
                && copy.sources == answer.sources
        };
        match (rerun, known.iter().find(is_it)) {
            (Rerun::Missing, Some((_, copy))) => {
                drop(others.insert(copy.student.id.clone(), copy.clone()))
            }
            _ => to_grade.push(Handin {
                student: submission.student.clone(),
                answer: Ok(answer.clone()),
                notes: Vec::new(),
                choices: Vec::new(),
                other_files: Vec::new(),
                flags: Vec::new(),
                earlier: Vec::new(),
            }),
        }
    }
    if !to_grade.is_empty() {
        let graded = grade(to_grade, results, setup, rerun)
            .context("cannot grade the sources that a mark names")?;
        results.diagnoses.extend(graded.diagnoses);
        others.extend(
            graded
                .submissions
                .into_iter()
                .map(|one| (one.student.id.clone(), one)),
        );
    }

    let rubric = record::rubric_of(results)?;
    for submission in &mut results.submissions {
        if let Some(other) = others.remove(&submission.student.id) {
            *submission = scoring::with_other_answer(mem::take(submission), other);
        }
        scoring::rescore(submission, rubric.as_ref(), marks_of(submission));
    }
    if let Some(rubric) = rubric {
        results.assignment.max_score = rubric.max_score();
    }
    Ok(())
}

fn grade(handins: Vec<Handin>, class: &Results, setup: &Setup, rerun: Rerun) -> Result<Results> {
    let assignment = stored::assignment_of(class, setup)?;
    let (sandbox, use_cache) = match rerun {
        Rerun::All { use_cache, contain } => (Sandbox::open(contain)?, use_cache),
        Rerun::Missing => match Sandbox::open(true) {
            // Staff chose --no-sandbox for this class, and this machine has none.
            Err(_) if !class.sandbox.seccomp => (Sandbox::open(false)?, true),
            opened => (opened?, true),
        },
    };
    let jobs = thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    Ok(run::grade(
        handins,
        &assignment,
        &sandbox,
        &Options { jobs, use_cache },
        || {},
    )?
    .results)
}

/// A warning about marks for students who are not in the class.
pub fn unknown_students(
    results: &Results,
    marks: &ClassMarks,
    folder: &GradesFolder,
) -> Option<String> {
    let is_unknown = |id: &&String| !results.submissions.iter().any(|one| one.student.id == **id);
    let files = Vec::from_iter(
        marks
            .keys()
            .filter(is_unknown)
            .map(|id| folder.marks_file(id).display().to_string()),
    );
    (!files.is_empty() && results.shard.is_none()).then(|| {
        format!(
            "these marks are for students who are not in the results, and are kept for later: {}",
            crate::text::words::list(files.iter().map(String::as_str), 5)
        )
    })
}
