//! Reads the sheets that staff give us about the class: a platform's gradebook, which is filled
//! in for importing, and a roster.

mod absent;
pub mod dates;
mod export;
mod fill;
pub mod matching;
mod remark;
mod roster;
pub mod sheet;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap};

use anyhow::{Result, bail};

pub use self::absent::absent_students;
pub use self::export::{Export, OldGrade, Person, UploadState, maximum};
pub use self::fill::{Filled, HandGrade, Written};
pub use self::roster::{Listing, Roster, RosterTime};
use crate::assignment::{LatePolicy, Submitted};
use crate::model::{Points, Student};
use crate::text::words;

/// What a gradebook says of a student's latest upload.
#[derive(Clone, Default)]
pub struct LatestUpload {
    pub time: Option<String>,
    pub state: UploadState,
}

impl Export {
    /// Adds what the gradebook knows about each student, and returns what it says of their latest
    /// upload. Fails where an identifier fits two people.
    pub fn complete(
        &self,
        class: &mut [Student],
        policy: Option<&LatePolicy>,
    ) -> Result<Vec<LatestUpload>> {
        let matches = matching::find_all(self, &Vec::from_iter(class.iter()));
        let usual_due_date = self.usual_due_date();
        let mut uploads = Vec::new();
        for (student, found) in class.iter_mut().zip(matches) {
            let people = Vec::from_iter(found.rows.iter().map(|at| &self.people[*at]));
            let section = all_sections(people.iter().map(|person| &person.section));
            student.section = student.section.take().or(section);
            // Its times are about the work on the platform, not about work from elsewhere.
            if student.platform == Some(self.platform) {
                let mut team = people.clone();
                if let Some(group) = people.iter().find_map(|one| (self.group_of)(student, one)) {
                    team.extend(self.people.iter().filter(|one| one.groups.contains(&group)));
                    student.group = Some(group);
                }
                add_extensions(student, &team, usual_due_date, policy);
                uploads.push(complete_own(student, &people, policy));
                continue;
            }
            let mut unmatched = found.unmatched.iter();
            if let Some((_, who)) = unmatched.find(|(why, _)| *why == matching::SEVERAL_PEOPLE) {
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

    /// What the assignment is worth there, which is the same in every row.
    pub fn maximum(&self) -> Option<Points> {
        self.people.first()?.maximum.map(Points::from)
    }

    /// The due date that most rows have.
    pub fn usual_due_date(&self) -> Option<&str> {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for person in &self.people {
            if let Some(date) = &person.due_date {
                *counts.entry(date).or_default() += 1;
            }
        }
        // Of two that are as common, the earlier.
        let usual = counts
            .into_iter()
            .max_by(|a, b| a.1.cmp(&b.1).then(b.0.cmp(a.0)));
        usual.map(|(date, _)| date)
    }
}

/// The different ones among `sections`, as one cell would hold them.
fn all_sections<'a>(sections: impl Iterator<Item = &'a Option<String>>) -> Option<String> {
    let all = BTreeSet::from_iter(sections.filter_map(Option::as_deref));
    (!all.is_empty()).then(|| words::list(all, usize::MAX))
}

/// The row's due date, unless it only repeats the class's deadline.
fn own_due_date(
    person: &Person,
    usual: Option<&str>,
    policy: Option<&LatePolicy>,
) -> Option<String> {
    let date = person.due_date.as_deref()?;
    let is_own = match policy.and_then(|policy| policy.compare_with_deadline(date)) {
        Some(Ordering::Greater) => true,
        Some(Ordering::Equal) => false,
        // It may still be later than the deadline of the student's section.
        Some(Ordering::Less) | None => Some(date) != usual,
    };
    is_own.then(|| date.into())
}

fn add_extensions(
    student: &mut Student,
    people: &[&Person],
    usual_due_date: Option<&str>,
    policy: Option<&LatePolicy>,
) {
    let mut extensions = Vec::from_iter(student.extended_until.take());
    for person in people {
        let until = person.extended_until.as_deref();
        extensions.extend(until.map(Into::into));
        // An extension that we cannot read may end after the due date.
        if until.is_none() || Submitted::parse(until, None).latest().is_some() {
            extensions.extend(own_due_date(person, usual_due_date, policy));
        }
    }
    student.extended_until = Submitted::latest_of(extensions, policy);
}

fn complete_own(
    student: &mut Student,
    people: &[&Person],
    policy: Option<&LatePolicy>,
) -> LatestUpload {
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
        state: (people.iter().map(|person| person.state).max()).unwrap_or_default(),
    }
}
