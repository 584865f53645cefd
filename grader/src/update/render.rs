//! Renders every file of a grades folder from its results.

use anyhow::Result;

use super::{Copies, Messages, Scores};
use crate::files::file_names;
use crate::gradebook::{Export, Filled, Written};
use crate::model::Results;
use crate::platforms;
use crate::record::{ClassMarks, KeptFiles, LockedFolder, RESULTS, Reports, Setup};
use crate::report::{self, Pages};
use crate::scoring::Scope;
use crate::text::words;

const GRADEBOOK: &str = "gradebook.csv";

pub struct RenderJob<'a> {
    pub results: &'a Results,
    pub gradebook: Option<Export>,
    /// The students of the results before these, whose pages may have to go.
    pub earlier_ids: Vec<String>,
    /// Whether the folder was rendered from the same state and marks, and is as we left it.
    pub is_current: bool,
}

/// The export of `setup`, for the assignment called `title`.
pub fn gradebook(setup: &Setup, title: &str, messages: &mut Messages) -> Option<Export> {
    let column = setup.settings.column.as_deref();
    match platforms::gradebook(setup.export.as_ref()?, column, title) {
        Ok(gradebook) => Some(gradebook),
        Err(error) => {
            let warning = format!("the gradebook cannot be filled in any more: {error:#}");
            messages.warnings.push(warning);
            None
        }
    }
}

pub fn write(
    locked: &LockedFolder,
    mut reports: Reports,
    job: &RenderJob,
    messages: &mut Messages,
) -> Result<()> {
    let (results, gradebook) = (job.results, job.gradebook.as_ref());
    let filled = gradebook
        .map(|gradebook| fill(locked, &reports, gradebook, results))
        .transpose()?;
    if filled.is_none() && reports.is_foreign(GRADEBOOK)? {
        let path = locked.folder.path.join(GRADEBOOK);
        messages.of_class.push(format!(
            "{} is not from this run; give --gradebook to renew it",
            path.display()
        ));
    }
    let is_whole_class = results.shard.is_none();
    let csv = filled.as_ref().map(|filled| filled.csv.clone());
    match filled {
        Some(filled) if is_whole_class => messages.gradebook = Some((filled, locked.folder.path.clone())),
        Some(_) => messages.notes.push("This is one part of the class. Merge the parts with `grader report` before you import.".into()),
        None => {}
    }

    // Staff are told who is left out of it even when it need not be written again.
    let mut returned = platforms::return_zip(results, gradebook);
    messages.of_class.append(&mut returned.warnings);

    let mut json = serde_json::to_vec_pretty(results)?;
    json.push(b'\n');
    if job.is_current && reports.has(RESULTS, &json) {
        return Ok(());
    }
    reports.write(RESULTS, &json)?;
    drop(json);
    reports.write("grades.csv", &report::grades_csv(results)?)?;
    if let Some(csv) = csv {
        reports.write(GRADEBOOK, &csv)?;
    }
    if let Some(bytes) = returned.bytes(results)? {
        reports.write("return.zip", &bytes)?;
        let path = locked.folder.path.join("return.zip");
        let note = format!("{} has the feedback, ready to upload.", path.display());
        messages.notes.extend(is_whole_class.then_some(note));
    }
    let pages = Pages::new(results)?;
    for submission in &results.submissions {
        let [text, page, staff] = pages_of(&submission.student.id);
        let feedback = report::plain_feedback(results, submission);
        reports.write(&text, feedback.as_bytes())?;
        reports.write(&page, pages.feedback(submission)?.as_bytes())?;
        reports.write(&staff, pages.staff(submission)?.as_bytes())?;
    }
    // Last, so that its links lead somewhere even if this run is killed.
    reports.write("index.html", pages.index()?.as_bytes())?;

    let kept = reports.finish(job.earlier_ids.iter().flat_map(|id| pages_of(id)))?;
    messages.warnings.extend(describe(&kept));
    Ok(())
}

/// Fills in `gradebook`, and remembers each grade before the file that holds it is written.
fn fill(
    locked: &LockedFolder,
    reports: &Reports,
    gradebook: &Export,
    results: &Results,
) -> Result<Filled> {
    let stored: Written = locked.written_grades()?;
    let mut earlier = stored.clone();
    // The first release kept no list. Its results became the folder's first state.
    if earlier.is_empty()
        && reports.is_foreign(GRADEBOOK)?
        && let Ok(first) = locked.folder.history().state(1)
    {
        let first = Scores::new(first.class, ClassMarks::new(), Copies::default())?;
        earlier = gradebook
            .fill_in(&first.results(Scope::All), &earlier)
            .written;
    }
    let filled = gradebook.fill_in(results, &earlier);
    if filled.written != stored {
        locked.save_written_grades(&filled.written)?;
    }
    Ok(filled)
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
    let (place, names) = (kept.folder.display(), words::list(&kept.names, 4));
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
