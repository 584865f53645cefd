//! Renders every file of a grades folder from its results.

use anyhow::Result;

use crate::cli::console::Messages;
use crate::files::file_names;
use crate::model::Results;
use crate::platforms;
use crate::record::{KeptFiles, LockedFolder, RESULTS, Reports, StoredExport};
use crate::report::{self, Pages};
use crate::text::words;

const GRADEBOOK: &str = "gradebook.csv";

pub struct RenderJob<'a> {
    pub results: &'a Results,
    pub export: Option<&'a StoredExport>,
    /// The students of the results before these, whose pages may have to go.
    pub earlier_ids: Vec<String>,
    /// Whether the folder was rendered from the same state and marks, and is as we left it.
    pub is_current: bool,
}

pub fn write(
    locked: &LockedFolder,
    mut reports: Reports,
    job: &RenderJob,
    messages: &mut Messages,
) -> Result<()> {
    let results = job.results;
    let gradebook = job.export.and_then(|export| {
        let read = platforms::gradebook(
            &export.bytes,
            export.column.as_deref(),
            &results.assignment.title,
        );
        let unusable =
            |error: &_| format!("{} cannot be filled in any more: {error:#}", export.name);
        read.inspect_err(|error| messages.warnings.push(unusable(error)))
            .ok()
    });
    let mut csv = None;
    if let Some(gradebook) = &gradebook {
        let filled = gradebook.fill(results);
        messages.warnings.extend(filled.warnings);
        csv = Some(filled.csv);
    }

    let mut json = Vec::new();
    report::write_json(results, &mut json)?;
    if job.is_current && reports.has(RESULTS, &json) {
        return Ok(());
    }
    reports.write(RESULTS, &json)?;
    drop(json);
    reports.write("grades.csv", &report::grades_csv(results)?)?;
    if let Some(csv) = csv {
        reports.write(GRADEBOOK, &csv)?;
    }
    let pages = Pages::new(results)?;
    for submission in &results.submissions {
        let [text, page, staff] = pages_of(&submission.student.id);
        reports.write(
            &text,
            report::plain_feedback(results, submission).as_bytes(),
        )?;
        reports.write(&page, pages.feedback(submission)?.as_bytes())?;
        reports.write(&staff, pages.staff(submission)?.as_bytes())?;
    }
    // Last, so that its links lead somewhere even if this run is killed.
    reports.write("index.html", pages.index()?.as_bytes())?;

    let kept = reports.finish(job.earlier_ids.iter().flat_map(|id| pages_of(id)))?;
    messages.warnings.extend(describe(&kept));
    Ok(())
}

fn pages_of(id: &str) -> [String; 3] {
    let stem = file_names::for_id(id);
    [
        format!("feedback/{stem}.txt"),
        format!("feedback/{stem}.html"),
        format!("staff/{stem}.html"),
    ]
}

fn describe(kept: &KeptFiles) -> Option<String> {
    let (place, names) = (
        kept.folder.display(),
        words::list(kept.names.iter().map(String::as_str), 4),
    );
    match &kept.names[..] {
        [] => None,
        [name] => Some(format!(
            "{name} was edited by hand, or was not written by this grader. It is replaced, and a copy is kept as {place}/{name}"
        )),
        _ => Some(format!(
            "{names} were edited by hand, or were not written by this grader. They are replaced, and copies are kept in {place}"
        )),
    }
}
