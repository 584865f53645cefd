//! Keeps the output folder in step with the results, and reads them back.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::unix::fs::FileExt;
use std::path::Path;

use anyhow::{Context, Result, bail};
use serde::Deserialize;

use crate::files;
use crate::files::file_names;
use crate::model::{GraderError, Results, VERSION};
use crate::report::{self, Pages};
use crate::text::encoding;

const RESULTS: &str = "results.json";

/// Writes every report into `folder`, and removes ours that are stale. Nothing else is touched.
/// Other runs keep out of the folder until the returned lock is dropped.
pub fn write(folder: &Path, results: &Results) -> Result<File, GraderError> {
    let turn = take_turn(folder).with_context(|| {
        format!(
            "cannot use {} for the reports; give --out a folder that you can write to",
            folder.display()
        )
    })?;

    // First, since everything else can be rendered again from it.
    files::replace_with(&folder.join(RESULTS), |out| {
        report::write_json(results, out)
    })?;
    files::replace(&folder.join("grades.csv"), &report::grades_csv(results)?)?;

    let pages = Pages::new(results)?;
    let mut current = HashSet::new();
    for submission in &results.submissions {
        let stem = file_names::for_id(&submission.student.id);
        for (name, page) in [
            (
                format!("feedback/{stem}.txt"),
                report::plain_feedback(results, submission),
            ),
            (format!("feedback/{stem}.html"), pages.feedback(submission)?),
            (format!("staff/{stem}.html"), pages.staff(submission)?),
        ] {
            files::replace(&folder.join(&name), (page + &signature(&name)).as_bytes())?;
            current.insert(name);
        }
    }
    // Last, so that its links lead somewhere even if this run is killed.
    files::replace(&folder.join("index.html"), pages.index()?.as_bytes())?;

    ["", "feedback/", "staff/"]
        .into_iter()
        .try_for_each(|part| {
            remove_stale(folder, part, &current).with_context(|| {
                format!(
                    "cannot clear old reports from {}; check that it is writable",
                    folder.join(part).display()
                )
            })
        })?;
    Ok(turn)
}

/// Waits until no other run is writing to `folder`. The lock goes when the file is dropped.
fn take_turn(folder: &Path) -> io::Result<File> {
    fs::create_dir_all(folder)?;
    let lock = File::open(folder)?;
    // Some network file systems have no locks. Each file is still replaced in one step.
    let _ = lock.lock();
    Ok(lock)
}

/// The last line of a student's page. By it we know our own files with no list to lose, and
/// since it holds the file's name, a copy that someone keeps is not taken for ours.
fn signature(name: &str) -> String {
    if name.ends_with(".html") {
        format!("\n<!-- Written by grader as {name} -->\n")
    } else {
        format!("\nWritten by grader as {name}\n")
    }
}

/// Removes from one `part` of `folder` our half-written files, and our pages that are not current.
fn remove_stale(folder: &Path, part: &str, current: &HashSet<String>) -> io::Result<()> {
    let entries = match fs::read_dir(folder.join(part)) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        entries => entries?,
    };
    for entry in entries {
        let entry = entry?;
        let file_name = entry.file_name().to_string_lossy().into_owned();
        let name = format!("{part}{file_name}");
        if current.contains(&name) || !entry.file_type()?.is_file() {
            continue;
        }
        let signed = || ends_with(&entry.path(), &signature(&name)).unwrap_or(false);
        if file_name.starts_with(files::PARTIAL_PREFIX) || signed() {
            match fs::remove_file(entry.path()) {
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                removed => removed?,
            }
        }
    }
    Ok(())
}

fn ends_with(path: &Path, ending: &str) -> io::Result<bool> {
    let file = File::open(path)?;
    let mut last = vec![0; ending.len()];
    let start = file.metadata()?.len().saturating_sub(ending.len() as u64);
    file.read_exact_at(&mut last, start)?;
    Ok(last == ending.as_bytes())
}

/// Whether an earlier run left its results in `folder`.
pub fn has_results(folder: &Path) -> bool {
    folder.join(RESULTS).exists()
}

/// Reads an output folder's results.json, or such a file under any name.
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
    let damaged =
        || format!("{shown} is damaged or is not this grader's results; grade again to replace it");

    // The version is read alone, since a newer file may not fit our structure.
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let Versioned { version } = serde_json::from_str(&text).with_context(damaged)?;
    if version > VERSION {
        bail!(
            "{shown} has version {version}, but this grader reads up to version {VERSION}; \
             use a newer grader, or grade again with this one"
        );
    }
    serde_json::from_str(&text).with_context(damaged)
}

#[cfg(test)]
mod tests;
