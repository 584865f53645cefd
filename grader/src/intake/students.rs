//! Decides which attempts are one student's.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;
use std::rc::Rc;

use anyhow::{Result, ensure};

use super::attempts::Found;
use super::names::{fold, list, quoted};
use crate::model::{Platform, Student};

/// The attempts of each student, in the order of their downloads.
pub fn gather(mut all: Vec<Found>, warnings: &mut Vec<String>) -> Result<Vec<Vec<Found>>> {
    // Gradescope's attempts are followed through time, since their ids and members change.
    all.sort_by_cached_key(|found| {
        let student = &found.handin.student;
        let time = student.submitted_at.clone();
        (found.download, time.filter(|_| student.is_on_gradescope()))
    });
    keep_namesakes_apart(&mut all);
    let mut class = Class::default();
    for found in &all {
        class.present.insert((found.home.clone(), id_of(found)));
    }
    for found in all {
        let at = class.place_of(&found)?.unwrap_or(class.students.len());
        class.add(at, found);
    }
    let is_left = Vec::from_iter((0..class.students.len()).map(|at| class.is_left_by_all(at)));
    let (mut left, mut staying) = (Vec::new(), Vec::new());
    for (attempts, is_left) in class.students.into_iter().zip(is_left) {
        match is_left {
            true => left.push(attempts[0].handin.student.id.clone()),
            false => staying.push(attempts),
        }
    }
    if !left.is_empty() {
        warnings.push(format!("all who handed in {} have handed in again with other partners, so only that later work is graded", list(left)));
    }
    Ok(staying)
}

/// The email addresses, or else the numbers, of the people behind a submission.
fn people(student: &Student) -> BTreeSet<String> {
    let members = student.members.iter();
    let known =
        members.filter_map(|member| member.email.as_deref().or(member.identifiers().next()));
    known.map(fold).collect()
}

#[derive(Default)]
struct Class {
    students: Vec<Vec<Found>>,
    /// Each download with each id that it has.
    present: HashSet<(Rc<Path>, String)>,
    by_key: HashMap<(Platform, String), usize>,
    /// The places of the students who have had an id, or have had a person as a member.
    by_id: HashMap<String, BTreeSet<usize>>,
    by_person: HashMap<String, BTreeSet<usize>>,
}

impl Class {
    fn add(&mut self, at: usize, found: Found) {
        let student = &found.handin.student;
        if let Some(platform) = student.platform {
            self.by_key.insert((platform, found.upload.key.clone()), at);
        }
        self.by_id.entry(id_of(&found)).or_default().insert(at);
        for person in people(student) {
            self.by_person.entry(person).or_default().insert(at);
        }
        if at == self.students.len() {
            self.students.push(Vec::new());
        }
        self.students[at].push(found);
    }

    /// None for a new student.
    fn place_of(&self, found: &Found) -> Result<Option<usize>> {
        let student = &found.handin.student;
        let key = student
            .platform
            .map(|platform| (platform, found.upload.key.clone()));
        let known = key.and_then(|key| self.by_key.get(&key).copied());
        if let Some(at) = known.or_else(|| self.with_other_partners(found)) {
            return Ok(Some(at));
        }
        // Two folders with one name may be two people's, unless one came as a later download.
        let namesakes = self.by_id.get(&id_of(found)).into_iter().flatten().copied();
        let earlier = Vec::from_iter(namesakes.filter(|at| {
            let last = self.latest(*at);
            last.download < found.download && !(found.is_from_platform() && last.is_from_platform())
        }));
        ensure!(
            earlier.len() < 2,
            "{} in {} fits {} students of the earlier downloads; put the work into the right one's \
             own folder instead",
            quoted(&student.id),
            found.home.display(),
            earlier.len()
        );
        Ok(earlier.first().copied())
    }

    /// The same Gradescope submission with other members, or else an earlier one whose members have
    /// taken a partner.
    fn with_other_partners(&self, found: &Found) -> Option<usize> {
        let now = people(&found.handin.student);
        let places = now.iter().filter_map(|person| self.by_person.get(person));
        let mut related = Vec::from_iter(places.flatten().copied());
        related.retain(|at| {
            let last = self.latest(*at);
            last.home != found.home
                && last.handin.student.is_on_gradescope()
                && found.handin.student.is_on_gradescope()
        });
        related.sort_unstable();
        let same = related
            .iter()
            .find(|at| id_of(self.latest(**at)) == id_of(found));
        let continued = related.iter().find(|at| {
            let last = self.latest(**at);
            people(&last.handin.student).is_subset(&now)
                && !self.present.contains(&(found.home.clone(), id_of(last)))
        });
        same.or(continued).copied()
    }

    /// Whether each member of a Gradescope submission has a later one, in a download that lacks it.
    fn is_left_by_all(&self, at: usize) -> bool {
        let old = self.latest(at);
        let has_moved = |person: &String| {
            self.by_person[person]
                .iter()
                .map(|other| self.latest(*other))
                .any(|new| {
                    new.handin.student.submitted_at > old.handin.student.submitted_at
                        && people(&new.handin.student).contains(person)
                        && !self.present.contains(&(new.home.clone(), id_of(old)))
                })
        };
        let members = people(&old.handin.student);
        old.handin.student.is_on_gradescope()
            && !members.is_empty()
            && members.iter().all(has_moved)
    }

    fn latest(&self, at: usize) -> &Found {
        let attempts = &self.students[at];
        &attempts[attempts.len() - 1]
    }
}

/// A name may change between downloads. But where one download has a number under two names, such
/// as a group's and a participant's, the name tells them apart in every download.
fn keep_namesakes_apart(all: &mut [Found]) {
    let (mut names, mut shared) = (HashMap::new(), HashSet::new());
    for found in all.iter() {
        let student = &found.handin.student;
        let number = (student.platform, student.id.clone());
        let first = names
            .entry((found.home.clone(), number.clone()))
            .or_insert(&student.name);
        if **first != student.name
            && matches!(student.platform, Some(Platform::Canvas | Platform::Moodle))
        {
            shared.insert(number);
        }
    }
    for Found { handin, upload, .. } in all {
        let student = &handin.student;
        if shared.contains(&(student.platform, student.id.clone())) {
            let name = student.name.as_deref().unwrap_or_default();
            upload.key = format!("{} {name}", student.id);
        }
    }
}

fn id_of(found: &Found) -> String {
    fold(&found.handin.student.id)
}
