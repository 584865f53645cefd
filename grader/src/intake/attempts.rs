//! Puts each student's attempts in order, and picks the latest that holds an answer.

use std::path::Path;
use std::rc::Rc;

use super::answer::choice;
use super::answer::layout::Wanted;
use super::handin::{FoundFile, Handin, NoAnswer};
use super::names::list;
use super::upload::{Upload, UploadedFile};
use crate::model::{Flag, Student};
use crate::text::verbose;

/// The label of the flag on work that is graded although a later attempt exists.
pub const EARLIER_ATTEMPT: &str = "earlier attempt";

/// Scoring finds the note on which attempt counts by these words. Histories store them.
pub const WHICH_COUNTS: &str = " attempts counts";

pub fn earlier_attempt_flag() -> Flag {
    let detail = "The latest attempt holds no answer, so an earlier one was graded.";
    Flag::new(EARLIER_ATTEMPT, detail)
}

/// An upload that has been searched for its answer.
pub struct Found {
    pub handin: Handin,
    /// How many answers it holds, counting copies and starters. None if it could not be read.
    pub answers: Option<usize>,
    /// What was made of its files, for `--verbose`.
    pub reasons: Vec<String>,
    pub upload: Upload,
    /// The folder or archive that it was found in.
    pub home: Rc<Path>,
    /// 0 for the first downloads, and 1 or more for one that `grader regrade` added.
    pub download: usize,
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
            reasons: inspected.reasons,
            home: home.unwrap_or_else(|| Path::new("").into()),
            upload,
            download: 0,
            other_attempts: Vec::new(),
        }
    }

    /// Says whose files these are, and what they hold.
    pub fn explain(&self) {
        let Student { id, platform, .. } = &self.handin.student;
        let parts = self.upload.parts.iter();
        let files = list(parts.map(|part| part.node.address().display().to_string()));
        let why = match platform {
            Some(platform) => format!("{} puts this id in the name", platform.title()),
            None => "no platform named it".into(),
        };
        verbose::say(id, &format!("one attempt is {files}; {why}"));
        for reason in &self.reasons {
            verbose::say(id, reason);
        }
    }

    pub fn is_from_platform(&self) -> bool {
        self.handin.student.platform.is_some()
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
        (self.handin.student.submitted_at.clone(), self.handin.upload)
    }

    fn is_copy_of(&self, other: &Self) -> bool {
        self.order() == other.order()
            && self.handin.answer == other.handin.answer
            && self.handin.other_files == other.handin.other_files
    }
}

/// That of the file that was graded, or else of the last file.
fn return_prefix(parts: &[UploadedFile], handin: &Handin) -> Option<String> {
    let answer = handin.answer.as_ref().ok();
    let graded = answer.and_then(|answer| answer.sources[0].origin.split('/').next());
    let returnable = parts.iter().filter(|part| part.return_prefix.is_some());
    let part = returnable.max_by_key(|part| (Some(&*part.name) == graded, part.upload))?;
    part.return_prefix.clone()
}

/// One for each of `students`. Where the platform does not order attempts, the later in a list is
/// later.
pub fn merge(students: Vec<Vec<Found>>, warnings: &mut Vec<String>) -> Vec<Found> {
    let (mut class, mut unordered) = (Vec::new(), Vec::new());
    for all in students {
        let mut attempts: Vec<Found> = Vec::new();
        for found in all {
            let Some(at) = attempts.iter().position(|other| other.is_copy_of(&found)) else {
                attempts.push(found);
                continue;
            };
            // A new download of the class does not undo work that came in another way meanwhile.
            if attempts[at + 1..].iter().all(Found::is_from_platform) {
                attempts.remove(at);
                attempts.push(found);
            }
        }
        match attempts.iter().all(Found::is_from_platform) {
            true => attempts.sort_by_key(Found::order),
            false => attempts.sort_by_key(|one| (one.download, one.order())),
        }
        let is_tie = |pair: &[Found]| {
            (pair[0].download, pair[0].order()) == (pair[1].download, pair[1].order())
        };
        if attempts.windows(2).any(is_tie) {
            unordered.push(attempts[0].handin.student.id.clone());
        }
        class.push(pick(attempts));
    }
    unordered.sort();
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
    share_identity(&mut attempts);
    for (index, Found { handin, .. }) in attempts.iter_mut().enumerate().filter(|_| count > 1) {
        let which = match index + 1 {
            number if number == count => "The latest".to_owned(),
            number => format!("Number {number}"),
        };
        let time = handin.student.submitted_at.as_ref();
        let when = time.map(|time| format!(": the one of {}", time.replace('T', " ")));
        let when = when.unwrap_or_default();
        let note = format!("{which} of {count}{WHICH_COUNTS}{when}.");
        handin.notes.insert(0, note);
    }

    share_other_files(&mut attempts);
    let index = (0..count)
        .max_by_key(|index| attempts[*index].holds())
        .unwrap_or(0);
    let mut counted = attempts.remove(index);
    if index + 1 < count {
        let flag = earlier_attempt_flag();
        counted.handin.notes.push(flag.detail.clone());
        counted.handin.flags.push(flag);
    }
    for other in attempts {
        if other.holds() == Holds::Answer && other.handin.answer.is_ok() {
            counted.handin.earlier.push(other.handin);
        }
        counted.other_attempts.push(other.upload.parts);
    }
    counted
}

/// The id stays the first one, and with it staff's marks. The name and the partners are the newest.
fn share_identity(attempts: &mut [Found]) {
    let students = Vec::from_iter(attempts.iter().map(|one| one.handin.student.clone()));
    let on_platform = students.iter().rfind(|student| student.platform.is_some());
    let newest = on_platform.unwrap_or(&students[students.len() - 1]);
    for Found { handin, .. } in attempts {
        let own = &handin.student;
        handin.student = Student {
            id: students[0].id.clone(),
            section: students.iter().rev().find_map(|one| one.section.clone()),
            submitted_at: own.submitted_at.clone(),
            marked_late: own.marked_late,
            return_prefix: own.return_prefix.clone().or(newest.return_prefix.clone()),
            ..newest.clone()
        };
    }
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
        for file in &newest {
            if !handin.other_files.contains(file) {
                let name = &file.name;
                let note = format!("`{name}` is taken from the latest attempt that has it.");
                handin.notes.push(note);
            }
        }
        handin.other_files.clone_from(&newest);
    }
}
