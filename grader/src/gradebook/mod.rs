//! Reads the sheets that staff give us about the class: a platform's gradebook, which is filled
//! in for importing, and a roster.

mod absent;
pub mod dates;
mod export;
mod fill;
pub mod matching;
mod roster;
pub mod sheet;
#[cfg(test)]
mod tests;

use anyhow::{Result, bail, ensure};

pub use self::absent::absent_students;
pub use self::export::{Export, OldGrade, Person, maximum};
pub use self::fill::{Filled, HandGrade, Written};
pub use self::roster::{Listing, Roster, RosterTime};
use crate::assignment::{LatePolicy, Submitted};
use crate::model::Student;

/// A gradebook that is known to be usable.
pub struct Gradebook {
    pub export: Export,
}

/// What a gradebook says of a student's latest upload.
#[derive(Clone, Default)]
pub struct LatestUpload {
    pub time: Option<String>,
    /// Whether it was uploaded, but not submitted.
    pub is_draft: bool,
}

impl Gradebook {
    pub fn new(export: Export) -> Result<Self> {
        ensure!(
            !export.people.is_empty(),
            "it lists no students; export it again with no filter on"
        );
        Ok(Self { export })
    }

    /// Adds what the gradebook knows about each student, and returns what it says of their latest
    /// upload. Fails where an identifier fits two people.
    pub fn complete(
        &self,
        class: &mut [Student],
        policy: Option<&LatePolicy>,
    ) -> Result<Vec<LatestUpload>> {
        let matches = matching::find_all(&self.export, &Vec::from_iter(class.iter()));
        let mut uploads = Vec::new();
        for (student, found) in class.iter_mut().zip(matches) {
            let people = Vec::from_iter(found.rows.iter().map(|at| &self.export.people[*at]));
            let section = people.iter().find_map(|person| person.section.clone());
            student.section = student.section.take().or(section);
            // Its times are about the work on the platform, not about work from elsewhere.
            if student.platform == Some(self.export.platform) {
                uploads.push(complete_own(student, &people, policy));
                continue;
            }
            if let Some((_, who)) = found
                .unmatched
                .iter()
                .find(|(why, _)| *why == matching::SEVERAL_PEOPLE)
            {
                bail!(
                    "the identifiers of {who} fit more than one person in the gradebook; give \
                     --roster a row with the id {} and that student's own login or email address",
                    student.id
                );
            }
            uploads.push(LatestUpload::default());
        }
        Ok(uploads)
    }
}

fn complete_own(
    student: &mut Student,
    people: &[&Person],
    policy: Option<&LatePolicy>,
) -> LatestUpload {
    let extensions = people
        .iter()
        .filter_map(|person| person.extended_until.clone());
    student.extended_until =
        Submitted::latest_of(extensions.chain(student.extended_until.take()), policy);
    if student.members.is_empty() {
        student
            .members
            .extend(people.iter().map(|person| person.member.clone()));
        student.members.dedup();
    }
    let times = people
        .iter()
        .filter_map(|person| person.submitted_at.clone());
    LatestUpload {
        time: Submitted::latest_of(times, policy),
        is_draft: people.iter().any(|person| person.is_draft),
    }
}
