//! `--roster`: who is behind each submission, their section, and when they handed in.

mod file;

use std::collections::{BTreeMap, HashMap, HashSet};

use anyhow::{Result, ensure};

use super::all_sections;
use super::sheet::spelling;
use crate::assignment::{LatePolicy, Submitted};
use crate::intake::fold;
use crate::intake::names::list;
use crate::model::{Member, Student};

pub struct Roster {
    entries: Vec<RosterEntry>,
    /// Whether a folder's name is the assignment's name and then an entry's `id`, as a clone's is.
    has_usernames: bool,
    /// Whether it has the column `submitted_at`.
    has_times: bool,
    warnings: Vec<String>,
}

/// One row. Rows with the same `id` are the members of a group.
struct RosterEntry {
    id: String,
    /// The one that counts, where GitHub Classroom names it. A student may have an abandoned one too.
    repository: Option<String>,
    member: Member,
    section: Option<String>,
    submitted_at: Option<String>,
    extended_until: Option<String>,
    free_days: Option<u32>,
}

/// What a roster says of a class, beside what goes into each [`Student`].
#[derive(Default)]
pub struct Listing {
    /// One for each student.
    pub times: Vec<RosterTime>,
    /// Those who are in the roster with no submission and no time. Empty while some submission is
    /// not in the roster, since it may be theirs.
    pub absent: Vec<Student>,
    pub warnings: Vec<String>,
}

/// When a roster says that a student's latest attempt came.
#[derive(Clone, Default, PartialEq, Debug)]
pub enum RosterTime {
    At(String),
    /// The student's cell is empty.
    Blank,
    /// The roster has no row for the student, or no column for times.
    #[default]
    Unlisted,
}

impl Roster {
    /// Adds what the roster says to each student. Fails where a row fits two students.
    pub fn complete(&self, class: &mut [Student], policy: Option<&LatePolicy>) -> Result<Listing> {
        let ids = Vec::from_iter(class.iter().map(|student| fold(&student.id)));
        let prefix = self.clones_prefix(&ids);
        let mut by_id: HashMap<_, Vec<_>> = HashMap::new();
        for entry in &self.entries {
            by_id
                .entry(entry.key(&ids, &prefix))
                .or_default()
                .push(entry);
        }
        // A spreadsheet may have dropped an id's leading zeros.
        let mut respelled: HashMap<_, Vec<_>> = HashMap::new();
        for id in by_id.keys() {
            respelled.entry(spelling(id)).or_default().push(id.clone());
        }
        let find = |id: &str| match respelled.get(&spelling(id)).map(Vec::as_slice) {
            _ if by_id.contains_key(&fold(id)) => Some(fold(id)),
            Some([only]) if !ids.contains(only) => Some(only.clone()),
            _ => None,
        };

        let mut listing = Listing::default();
        // For each id that is used, the first submission that used it, and the member whom it means.
        let (mut owners, mut unlisted) = (HashMap::new(), Vec::new());
        for (student, id) in class.iter_mut().zip(&ids) {
            let mut found = Vec::new();
            let own = find(&repository_key(id)).or_else(|| find(id.strip_prefix(&prefix)?));
            match own.or_else(|| find(student.original_id.as_deref()?)) {
                Some(id) => found.push((id, None)),
                // Where the platform lists the members, a row may name one of them.
                None => {
                    for member in &student.members {
                        let rows = member.identifiers().filter_map(find);
                        found.extend(rows.map(|id| (id, Some(member.clone()))));
                    }
                }
            }
            for (id, member) in &found {
                let (other, theirs) = owners
                    .entry(id.clone())
                    .or_insert((student.id.clone(), member.clone()));
                ensure!(
                    *other == student.id || (member.is_some() && member == theirs),
                    "its id {:?} fits both {other} and {}; give each of them a row with an id that only they have",
                    by_id[id][0].id,
                    student.id
                );
            }
            let entries = Vec::from_iter(found.iter().flat_map(|(id, _)| &by_id[id]).copied());
            if entries.is_empty() {
                unlisted.push(student.id.clone());
            }
            let members_are_known = found.iter().any(|(_, member)| member.is_some());
            describe(student, &entries, members_are_known, policy);
            listing.times.push(self.time_in(&entries, policy));
        }

        by_id.retain(|id, _| !owners.contains_key(id));
        let mut unused = Vec::from_iter(by_id.into_values());
        unused.sort_by_key(|entries| &entries[0].id);
        for entries in unused.iter().filter(|_| unlisted.is_empty()) {
            if entries.iter().all(|entry| entry.submitted_at.is_none()) {
                let mut student = Student {
                    id: (entries[0].repository.clone().filter(|_| !prefix.is_empty()))
                        .unwrap_or_else(|| format!("{prefix}{}", entries[0].id)),
                    ..Student::default()
                };
                describe(&mut student, entries, false, policy);
                listing.absent.push(student);
            }
        }
        listing.warnings.clone_from(&self.warnings);
        let unused = Vec::from_iter(unused.iter().map(|entries| entries[0].id.clone()));
        for (ids, what) in [
            (unlisted, "handed in, but not in the roster"),
            (unused, "in the roster with no submission"),
        ] {
            if !ids.is_empty() {
                listing
                    .warnings
                    .push(format!("{} {what}: {}", ids.len(), list(&ids)));
            }
        }
        Ok(listing)
    }

    /// Every name and id in it.
    pub fn identifiers(&self) -> Vec<String> {
        let mut all = Vec::new();
        for entry in &self.entries {
            all.push(entry.id.clone());
            all.extend(entry.member.name_and_identifiers());
        }
        all
    }

    fn time_in(&self, entries: &[&RosterEntry], policy: Option<&LatePolicy>) -> RosterTime {
        let times = entries
            .iter()
            .filter_map(|entry| entry.submitted_at.clone());
        match Submitted::latest_of(times, policy) {
            Some(time) => RosterTime::At(time),
            None if self.has_times && !entries.is_empty() => RosterTime::Blank,
            None => RosterTime::Unlisted,
        }
    }

    /// `hw3-`, for clones such as `hw3-student01`. A username may hold `-` too, so this is decided
    /// once for the class: it is the beginning that leaves the most usernames.
    fn clones_prefix(&self, ids: &[String]) -> String {
        let listed = HashSet::<String>::from_iter(self.entries.iter().map(|one| fold(&one.id)));
        let mut votes: BTreeMap<&str, usize> = BTreeMap::new();
        for id in ids.iter().filter(|_| self.has_usernames) {
            let cuts = id.match_indices('-').map(|(at, _)| at + 1).chain([0]);
            for at in cuts.filter(|at| listed.contains(&id[*at..])) {
                *votes.entry(&id[..at]).or_default() += 1;
            }
        }
        let best = votes.into_iter().rev().max_by_key(|(_, count)| *count);
        best.map_or("", |(prefix, _)| prefix).into()
    }
}

impl RosterEntry {
    /// What finds its submission among `ids`, which begin with `prefix`. Where it names a repository,
    /// the username may stand for that only in a folder that cannot be another repository's clone.
    fn key(&self, ids: &[String], prefix: &str) -> String {
        let id = fold(&self.id);
        let Some(repository) = self.repository.as_deref().map(fold) else {
            return id;
        };
        let has_usual_name = repository.ends_with(&format!("-{id}"));
        match ids.contains(&repository) || !(prefix.is_empty() || has_usual_name) {
            true => repository_key(&repository),
            false => id,
        }
    }
}

/// No username is equal to it.
fn repository_key(name: &str) -> String {
    format!("/{name}")
}

/// Everything but the time, which belongs to one attempt.
fn describe(
    student: &mut Student,
    entries: &[&RosterEntry],
    members_are_known: bool,
    policy: Option<&LatePolicy>,
) {
    let mut members = Vec::from_iter(entries.iter().map(|entry| entry.member.clone()));
    members.retain(|member| *member != Member::default());
    members.dedup();
    let names = Vec::from_iter(members.iter().filter_map(|member| member.name.as_deref()));
    // A platform's own name for the work is needed to find its rows.
    if student.name.is_none() && !names.is_empty() {
        student.name = Some(names.join(", "));
    }
    if !members_are_known && members.iter().any(Member::has_identifier) {
        student.members = members;
    }
    let section = all_sections(entries.iter().map(|entry| &entry.section));
    let extensions = entries
        .iter()
        .filter_map(|entry| entry.extended_until.clone());
    student.section = section.or(student.section.take());
    student.extended_until =
        Submitted::latest_of(extensions.chain(student.extended_until.take()), policy);
    let free_days = entries.iter().filter_map(|entry| entry.free_days).max();
    student.free_days = free_days.or(student.free_days);
}
