//! Reads results.json, of this version or an earlier one.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use serde::Deserialize;

use super::{RESULTS, upgrade};
use crate::model::{Decision, Graded, Results, Student, StudentWork, Submission, VERSION};
use crate::scoring::BAD_MARK;
use crate::text::encoding;

/// Reads a grades folder's results.json, or such a file under any name.
pub fn read(folder_or_file: &Path) -> Result<Results> {
    let mut path = folder_or_file.to_owned();
    if path.is_dir() {
        path.push(RESULTS);
    }
    let shown = path.display();
    let text = fs::read(&path).map(|bytes| encoding::decode(&bytes));
    let text = text.with_context(|| {
        format!("cannot read {shown}; name the output folder of an earlier run, or grade first")
    })?;

    // A newer file may not fit our structure, so then its version is read alone.
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let results = serde_json::from_str::<Results>(&text);
    let version = match &results {
        Ok(results) => results.version,
        Err(_) => serde_json::from_str(&text).map_or(VERSION, |only: Versioned| only.version),
    };
    if version > VERSION {
        bail!(
            "{shown} has version {version}, but this grader reads up to version {VERSION}; \
             use a newer grader, or grade again with this one"
        );
    }
    let mut results = results.with_context(|| {
        format!("{shown} is damaged or is not this grader's results; grade again to replace it")
    })?;
    for submission in &mut results.submissions {
        upgrade::submission(submission, &results.diagnoses);
    }
    Ok(results)
}

/// What ran for `submission`, for results that come with no history.
pub fn work_of(submission: &Submission) -> StudentWork {
    let attempts = submission.attempts().into_iter();
    let handed_in = attempts.map(|one| one.handed_in.as_deref().unwrap_or(one));
    StudentWork::new(handed_in.map(graded_of).collect())
}

/// What ran for the sources that `submission` shows, without what marks made of it.
pub fn graded_of(submission: &Submission) -> Graded {
    let one = submission.clone();
    let (max_score, late, submitted_at) = match one.before_marks {
        Some(before) => (before.max_score, before.late, before.submitted_at),
        None => (one.max_score, one.late, one.student.submitted_at.clone()),
    };
    // The marks are applied again, so an extension that came from one is not the student's own.
    let is_from_mark = |until: &String| {
        (one.marks.iter()).any(|applied| applied.mark.decision == Decision::Extend(until.clone()))
    };
    Graded {
        student: Student {
            submitted_at,
            extended_until: one
                .student
                .extended_until
                .filter(|until| !is_from_mark(until)),
            ..one.student
        },
        upload: 0,
        work: one.work,
        status: one.status,
        auto_score: one.auto_score,
        max_score,
        rules_penalty: one.rules_penalty,
        stored_lateness: late,
        language: one.language,
        message: one.message,
        notes: one.notes,
        build_failure: one.build_failure,
        cases: one.cases,
        sources: one.sources,
        untouched_starter: one.untouched_starter,
        faults: one.faults,
        rules_broken: one.rules_broken,
        remarks: one.remarks,
        flags: Vec::from_iter(one.flags.into_iter().filter(|flag| flag.label != BAD_MARK)),
        choices: one.choices,
        other_files: one.other_files,
    }
}
