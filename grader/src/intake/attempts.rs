//! Gathers each student's attempts, and picks the one that counts.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use super::answer::choice;
use super::answer::layout::Wanted;
use super::handin::{FoundFile, Handin, NoAnswer};
use super::names::list;
use super::upload::{Upload, UploadedFile};
use crate::model::Flag;

/// The label of the flag on work that is graded although a later attempt exists.
pub const EARLIER_ATTEMPT: &str = "earlier attempt";

/// An upload that has been searched for its answer.
pub struct Found {
    pub handin: Handin,
    /// How many answers it holds, counting copies and starters. None if it could not be read.
    pub answers: Option<usize>,
    pub upload: Upload,
    /// The folder or archive that it was found in.
    pub home: Rc<Path>,
    /// The files of the attempts that do not count, oldest first.
    pub other_attempts: Vec<Vec<UploadedFile>>,
}

/// How much an attempt holds. The latest of those that hold the most counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Holds {
    Nothing,
    /// The untouched starter, or a source that does not look like the answer.
    SomeCode,
    /// Or something that may be one, so that a person must look.
    Answer,
}

impl Found {
    pub fn new(upload: Upload, wanted: &Wanted) -> Self {
        let inspected = choice::inspect(&upload, wanted);
        let mut handin = inspected.handin;
        handin.student.return_prefix = return_prefix(&upload.parts, &handin);
        let home = upload.parts.first().map(|part| part.node.home.clone());
        Self {
            handin,
            answers: inspected.answers,
            home: home.unwrap_or_else(|| Path::new("").into()),
            upload,
            other_attempts: Vec::new(),
        }
    }

    /// What could not be read may hold one.
    pub fn holds_answer(&self) -> bool {
        self.answers != Some(0)
    }

    fn holds(&self) -> Holds {
        match &self.handin.answer {
            Err(NoAnswer::Missing(_)) => Holds::Nothing,
            Ok(answer) if answer.untouched_starter || !self.holds_answer() => Holds::SomeCode,
            Ok(_)
            | Err(NoAnswer::Ambiguous(_) | NoAnswer::Refused(_) | NoAnswer::Unreadable(_)) => {
                Holds::Answer
            }
        }
    }

    /// The time and the number of the upload, as far as the platform gives them.
    fn order(&self) -> (Option<String>, u64) {
        let number = self.upload.parts.iter().map(|part| part.upload).max();
        (
            self.handin.student.submitted_at.clone(),
            number.unwrap_or(0),
        )
    }

    fn is_copy_of(&self, other: &Self) -> bool {
        self.order() == other.order()
            && self.handin.answer == other.handin.answer
            && self.handin.other_files == other.handin.other_files
    }
}

/// That of the file that was graded, or else of the last file.
fn return_prefix(parts: &[UploadedFile], handin: &Handin) -> Option<String> {
    let origin = handin
        .answer
        .as_ref()
        .ok()
        .map(|answer| &answer.sources[0].origin);
    let graded = origin.and_then(|origin| origin.split('/').next());
    let returnable = parts.iter().filter(|part| part.return_prefix.is_some());
    let part = returnable.max_by_key(|part| (Some(&*part.name) == graded, part.upload))?;
    part.return_prefix.clone()
}

/// One for each student. Where the platform does not order attempts, the later in `all` is later.
pub fn merge(all: Vec<Found>, warnings: &mut Vec<String>) -> Vec<Found> {
    let mut by_student: BTreeMap<_, Vec<Found>> = BTreeMap::new();
    let mut class = Vec::new();
    for found in all {
        // Two folders with one name may be two people's.
        let Some(platform) = found.handin.student.platform else {
            class.push(found);
            continue;
        };
        let attempts = by_student
            .entry((platform, found.upload.key.clone()))
            .or_default();
        attempts.retain(|other| !other.is_copy_of(&found));
        attempts.push(found);
    }
    let mut unordered = Vec::new();
    for mut attempts in by_student.into_values() {
        attempts.sort_by_key(Found::order);
        if attempts
            .windows(2)
            .any(|pair| pair[0].order() == pair[1].order())
        {
            unordered.push(attempts[0].handin.student.id.clone());
        }
        class.push(pick(attempts));
    }
    if !unordered.is_empty() {
        warnings.push(format!(
            "the downloads hold different work from {} and do not say which is newer, so the \
             download that is named last is taken as the newest",
            list(unordered)
        ));
    }
    class
}

/// `attempts` are one student's, oldest first.
fn pick(mut attempts: Vec<Found>) -> Found {
    let count = attempts.len();
    // The id stays the same when the student hands in again, and so do staff's marks.
    let id = attempts[0].handin.student.id.clone();
    for (index, Found { handin, .. }) in attempts.iter_mut().enumerate().filter(|_| count > 1) {
        handin.student.id = id.clone();
        let which = match index + 1 {
            number if number == count => "The latest".to_owned(),
            number => format!("Number {number}"),
        };
        let time = handin.student.submitted_at.as_ref();
        let when = time.map(|time| format!(": the one of {}", time.replace('T', " ")));
        let note = format!(
            "{which} of {count} attempts counts{}.",
            when.unwrap_or_default()
        );
        handin.notes.insert(0, note);
    }

    share_other_files(&mut attempts);
    let index = (0..count)
        .max_by_key(|index| attempts[*index].holds())
        .unwrap_or(0);
    let mut counted = attempts.remove(index);
    if index + 1 < count {
        let why = "The latest attempt holds no answer, so an earlier one was graded.";
        counted.handin.notes.push(why.into());
        counted.handin.flags.push(Flag {
            label: EARLIER_ATTEMPT.into(),
            detail: why.into(),
        });
    }
    for other in attempts {
        if other.holds() == Holds::Answer && other.handin.answer.is_ok() {
            counted.handin.earlier.push(other.handin);
        }
        counted.other_attempts.push(other.upload.parts);
    }
    counted
}

/// Gives every attempt the newest of each other file, since a student seldom sends them all again.
fn share_other_files(attempts: &mut [Found]) {
    let mut newest: Vec<FoundFile> = Vec::new();
    for file in attempts.iter().flat_map(|one| &one.handin.other_files) {
        match newest.iter_mut().find(|known| known.name == file.name) {
            Some(known) => known.clone_from(file),
            None => newest.push(file.clone()),
        }
    }
    for Found { handin, .. } in attempts {
        let borrowed = newest
            .iter()
            .filter(|file| !handin.other_files.contains(file));
        let notes = borrowed.map(|file| {
            format!(
                "`{}` is taken from the latest attempt that has it.",
                file.name
            )
        });
        handin.notes.extend(Vec::from_iter(notes));
        handin.other_files.clone_from(&newest);
    }
}
