//! Reads results.json, of this version or an earlier one.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use serde::Deserialize;

use super::RESULTS;
use crate::assignment::Rubric;
use crate::model::{Results, VERSION};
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
    // The first release stored neither of these.
    for submission in results
        .submissions
        .iter_mut()
        .filter(|one| one.work.is_empty())
    {
        submission.work = submission.hash_of_work();
        submission.auto_score = submission.raw_score;
    }
    Ok(results)
}

/// The rubric that `results` were graded with, if they hold it.
pub fn rubric_of(results: &Results) -> Result<Option<Rubric>> {
    let rubric = results.assignment.rubric.as_deref().map(Rubric::parse);
    rubric
        .transpose()
        .context("the rubric in results.json is damaged; grade again to replace it")
}
