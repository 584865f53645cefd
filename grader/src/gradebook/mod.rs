//! Reads the sheets that staff give us about the class: a platform's gradebook, which is filled
//! in for importing, and a roster.

pub mod dates;
mod export;
mod fill;
pub mod matching;
mod roster;
pub mod sheet;
#[cfg(test)]
mod tests;

use anyhow::{Result, ensure};

pub use self::export::{Export, OldGrade, Person, maximum};
pub use self::fill::{Filled, HandGrade, Written};
pub use self::roster::Roster;
use crate::intake::{EARLIER_ATTEMPT, Handin};
use crate::model::Flag;

/// A gradebook that is known to be usable.
pub struct Gradebook {
    pub export: Export,
    /// The file as staff gave it.
    pub bytes: Vec<u8>,
}

impl Gradebook {
    pub fn new(export: Export, bytes: &[u8]) -> Result<Self> {
        ensure!(
            !export.people.is_empty(),
            "it lists no students; export it again with no filter on"
        );
        let bytes = bytes.into();
        Ok(Self { export, bytes })
    }

    /// Adds what the gradebook knows about each student, where nothing else has said it.
    pub fn complete(&self, class: &mut [Handin]) {
        let students: Vec<_> = class.iter().map(|handin| &handin.student).collect();
        let matches = matching::find_all(&self.export, &students);
        for (handin, found) in class.iter_mut().zip(matches) {
            let people: Vec<_> = found
                .rows
                .iter()
                .map(|at| &self.export.people[*at])
                .collect();
            let section = people.iter().find_map(|person| person.section.clone());
            handin.change_student(|student| {
                student.section = student.section.take().or(section.clone())
            });
            // Its times are about the work on the platform, not about work from elsewhere.
            if handin.student.platform == Some(self.export.platform) {
                complete_own(handin, &people);
            }
        }
    }
}

fn complete_own(handin: &mut Handin, people: &[&Person]) {
    let latest = |time: fn(&Person) -> &Option<String>| {
        people
            .iter()
            .filter_map(|person| time(person).clone())
            .max()
    };
    let extension = latest(|person| &person.extended_until);
    handin.change_student(|student| {
        student.extended_until = student.extended_until.take().or(extension.clone());
        if student.members.is_empty() {
            student
                .members
                .extend(people.iter().map(|person| person.member.clone()));
            student.members.dedup();
        }
    });
    let is_latest = handin
        .flags
        .iter()
        .all(|flag| flag.label != EARLIER_ATTEMPT);
    if is_latest
        && handin.student.submitted_at.is_none()
        && let Some(time) = latest(|person| &person.submitted_at)
    {
        handin.set_time(time);
    }
    if people.iter().any(|person| person.is_draft) {
        handin.flags.push(Flag {
            label: "draft".into(),
            detail: "The work is a draft: it was uploaded, but not submitted. It was graded like any other.".into(),
        });
    }
}
