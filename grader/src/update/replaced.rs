//! Brings back the attempts that no download has any more, where one of them may still count.
//!
//! For each student, `places` has the places of their present attempts among those that were seen,
//! and `wanted` the places of those to bring back.

use anyhow::{Context, Result};

use crate::intake::{self, Handin};
use crate::model::{Attempt, Graded, Status, StudentWork, code_of, files_of};
use crate::record::{GradesFolder, Seen, SeenAttempt};

/// The places of the attempts of `work` to bring back, the oldest first. Unless the best counts,
/// that is only the last answer before an upload with none.
pub fn wanted(
    work: &StudentWork,
    rows: &[SeenAttempt],
    places: &[usize],
    takes_best: bool,
) -> Vec<usize> {
    let mut gone = Vec::from_iter(
        (0..rows.len()).filter(|at| !places.contains(at) && !rows[*at].has_no_answer),
    );
    let latest = &work.latest().graded;
    let is_empty = latest.status == Status::Missing || latest.untouched_starter;
    match takes_best {
        true => gone,
        // A plain folder is staff's own, so they may have emptied it on purpose.
        false => Vec::from_iter(
            gone.pop()
                .filter(|_| is_empty && work.student.platform.is_some()),
        ),
    }
}

/// Those whose code must be run. Their sources go into `seen`, so that a clone has them too.
pub fn find(
    works: &[StudentWork],
    wanted: &[Vec<usize>],
    seen: &mut Seen,
    folder: &GradesFolder,
) -> Result<Vec<Handin>> {
    let (mut handins, mut history) = (Vec::new(), folder.history());
    for (work, wanted) in works.iter().zip(wanted) {
        let id = &work.student.id;
        for (place, row) in seen.attempts.get_mut(id).into_iter().flatten().enumerate() {
            if !wanted.contains(&place) || with_code_of(row, work).is_some() {
                continue;
            }
            if row.answer.is_none() {
                row.answer = history
                    .earlier_work(id, &row.work)?
                    .and_then(|graded| graded.answer());
            }
            let answer = row.answer.clone().with_context(|| {
                format!(
                    "an earlier attempt of {id} may still count, but neither the downloads nor the \
                     history has it; name its download too, or delete the attempt with the work {:?} from {}",
                    row.work,
                    folder.seen_file().display()
                )
            })?;
            handins.push(Handin::new(work.student.clone(), Ok(answer)));
        }
    }
    Ok(handins)
}

/// Puts them before the latest attempt, in the order in which they were seen. `ran` has the results of what [`find`] gave.
pub fn add(
    work: &mut StudentWork,
    places: &mut Vec<usize>,
    wanted: &[usize],
    rows: &[SeenAttempt],
    ran: &[StudentWork],
) {
    for &place in wanted {
        let (row, latest) = (&rows[place], &work.latest().graded);
        let own = ran
            .iter()
            .filter(|other| other.student.id == work.student.id);
        let found = [&*work]
            .into_iter()
            .chain(own)
            .find_map(|one| with_code_of(row, one));
        let Some(mut graded) = found.cloned() else {
            continue;
        };
        graded.student.clone_from(&latest.student);
        (graded.student.submitted_at, graded.student.marked_late) = (None, None);
        graded.upload = row.upload.unwrap_or(0);
        graded.other_files.clone_from(&latest.other_files);
        if let Some(files) = files_of(&latest.work) {
            graded.work = format!("{}-{files}", code_of(&graded.work));
        }
        let later = places.iter().position(|other| *other > place);
        let at = later.unwrap_or(places.len() - 1);
        work.attempts.insert(at, Attempt::new(graded));
        places.insert(at, place);
    }
}

/// Lets the answer that was brought back stand in place of the empty upload after it.
pub fn drop_empty_upload(work: &mut StudentWork) {
    work.attempts.truncate(1);
    let flag = intake::earlier_attempt_flag();
    let graded = &mut work.attempts[0].graded;
    graded.notes.push(flag.detail.clone());
    graded.flags.push(flag);
}

/// The same code at the same time is one attempt, though its other files have changed.
pub fn drop_repeats(work: &mut StudentWork) {
    let key = |one: &Attempt| {
        (
            one.graded.work.clone(),
            one.graded.upload,
            one.submitted_at.clone(),
        )
    };
    let keys = Vec::from_iter(work.attempts.iter().map(key));
    let mut is_last = (0..keys.len()).map(|at| !keys[at + 1..].contains(&keys[at]));
    work.attempts.retain(|_| is_last.next() == Some(true));
}

fn with_code_of<'a>(row: &SeenAttempt, work: &'a StudentWork) -> Option<&'a Graded> {
    let mut all = work.attempts.iter().map(|attempt| &attempt.graded);
    all.find(|graded| code_of(&graded.work) == code_of(&row.work))
}
