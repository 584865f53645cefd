//! `--roster`: who is behind each submission, their section, and when they handed in.

mod file;

use std::collections::{BTreeMap, HashMap};

use super::sheet::spelling;
use crate::intake::names::list;
use crate::intake::{Handin, fold};
use crate::model::{Member, Student};

pub struct Roster {
    entries: Vec<RosterEntry>,
    /// Whether a folder's name is the assignment's name and then an entry's `id`, as a clone's is.
    has_usernames: bool,
    warnings: Vec<String>,
}

/// One row. Rows with the same `id` are the members of a group.
struct RosterEntry {
    id: String,
    member: Member,
    section: Option<String>,
    submitted_at: Option<String>,
    extended_until: Option<String>,
    free_days: Option<u32>,
}

impl Roster {
    /// Adds what the roster says to each student, and returns warnings for staff.
    pub fn complete(&self, class: &mut [Handin]) -> Vec<String> {
        let mut by_id: HashMap<_, Vec<_>> = HashMap::new();
        for entry in &self.entries {
            by_id.entry(fold(&entry.id)).or_default().push(entry);
        }
        // A spreadsheet may have dropped an id's leading zeros.
        let mut respelled: HashMap<_, Vec<_>> = HashMap::new();
        for id in by_id.keys() {
            respelled.entry(spelling(id)).or_default().push(id.clone());
        }
        let ids: Vec<_> = class
            .iter()
            .map(|handin| fold(&handin.student.id))
            .collect();
        let prefix = self.clones_prefix(&ids, |id| by_id.contains_key(id));
        let find = |id: &str| match respelled.get(&spelling(id)).map(Vec::as_slice) {
            _ if by_id.contains_key(&fold(id)) => Some(fold(id)),
            Some([only]) if !ids.contains(only) => Some(only.clone()),
            _ => None,
        };

        let (mut unused, mut unlisted) = (by_id.clone(), Vec::new());
        for (handin, id) in class.iter_mut().zip(&ids) {
            // Where the platform lists the members, a row may name one of them.
            let (found, members_are_known) = match id.strip_prefix(&prefix).and_then(find) {
                Some(id) => (vec![id], false),
                None => (
                    handin
                        .student
                        .identifiers()
                        .skip(1)
                        .filter_map(find)
                        .collect(),
                    true,
                ),
            };
            let entries: Vec<_> = found.iter().flat_map(|id| &by_id[id]).copied().collect();
            found.iter().for_each(|id| drop(unused.remove(id)));
            if entries.is_empty() {
                unlisted.push(handin.student.id.clone());
            }
            handin.change_student(|student| describe(student, &entries, members_are_known));
            let time = entries
                .iter()
                .filter_map(|entry| entry.submitted_at.clone())
                .max();
            if let Some(time) = time {
                handin.set_time(time);
            }
        }

        let mut unused: Vec<_> = unused
            .into_values()
            .map(|entries| entries[0].id.clone())
            .collect();
        unused.sort();
        let mut warnings = self.warnings.clone();
        for (ids, what) in [
            (unlisted, "handed in, but not in the roster"),
            (unused, "in the roster with no submission"),
        ] {
            if !ids.is_empty() {
                warnings.push(format!("{} {what}: {}", ids.len(), list(&ids)));
            }
        }
        warnings
    }

    /// `hw3-`, for clones such as `hw3-student01`. A username may hold `-` too, so this is decided
    /// once for the class: it is the beginning that leaves the most usernames.
    fn clones_prefix(&self, ids: &[String], is_listed: impl Fn(&str) -> bool) -> String {
        let mut votes: BTreeMap<&str, usize> = BTreeMap::new();
        for id in ids.iter().filter(|_| self.has_usernames) {
            let cuts = id.match_indices('-').map(|(at, _)| at + 1).chain([0]);
            for (prefix, _) in cuts
                .map(|at| id.split_at(at))
                .filter(|(_, rest)| is_listed(rest))
            {
                *votes.entry(prefix).or_default() += 1;
            }
        }
        let best = votes.into_iter().rev().max_by_key(|(_, count)| *count);
        best.map_or("", |(prefix, _)| prefix).into()
    }
}

/// Everything but the time, which belongs to one attempt.
fn describe(student: &mut Student, entries: &[&RosterEntry], members_are_known: bool) {
    let members = entries.iter().map(|entry| entry.member.clone());
    let mut members: Vec<_> = members
        .filter(|member| *member != Member::default())
        .collect();
    members.dedup();
    let names: Vec<_> = members
        .iter()
        .filter_map(|member| member.name.as_deref())
        .collect();
    // A platform's own name for the work is needed to find its rows.
    if student.name.is_none() && !names.is_empty() {
        student.name = Some(names.join(", "));
    }
    if !members_are_known
        && members
            .iter()
            .any(|member| member.identifiers().next().is_some())
    {
        student.members = members;
    }
    let section = entries.iter().find_map(|entry| entry.section.clone());
    let extension = entries
        .iter()
        .filter_map(|entry| entry.extended_until.clone())
        .max();
    student.section = section.or(student.section.take());
    student.extended_until = extension.or(student.extended_until.take());
    student.free_days = entries.iter().filter_map(|entry| entry.free_days).max();
}
