//! Finds the rows of a gradebook that a submission belongs to.

use std::collections::{BTreeSet, HashMap};

use super::export::Export;
use super::sheet::plain;
use crate::model::Student;

/// The rows under each number, alias and group.
pub struct Directory<'a> {
    export: &'a Export,
    rows: HashMap<(Key, String), BTreeSet<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Number,
    Alias,
    /// An email address up to its `@`.
    Mailbox,
    Group,
}

/// Where a submission's score goes.
#[derive(Default)]
pub struct Match {
    pub rows: BTreeSet<usize>,
    /// The submission or those of its members that have no row, or no one row.
    pub unmatched: Vec<String>,
}

impl<'a> Directory<'a> {
    pub fn new(export: &'a Export) -> Self {
        let mut rows: HashMap<_, BTreeSet<_>> = HashMap::new();
        for (at, person) in export.people.iter().enumerate() {
            let mut keys = vec![(Key::Number, person.number.as_str())];
            keys.extend(person.group.as_deref().map(|group| (Key::Group, group)));
            for alias in &person.aliases {
                keys.push((Key::Alias, alias));
                keys.extend(
                    alias
                        .split_once('@')
                        .map(|(mailbox, _)| (Key::Mailbox, mailbox)),
                );
            }
            for (key, text) in keys.into_iter().filter(|(_, text)| !text.is_empty()) {
                rows.entry((key, spelling(text))).or_default().insert(at);
            }
        }
        Self { export, rows }
    }

    /// Never goes by a person's name, which two students may share.
    pub fn find(&self, student: &Student) -> Match {
        let name = student.name.as_deref().unwrap_or_default();
        let label = if name.is_empty() {
            student.id.clone()
        } else {
            format!("{name} ({})", student.id)
        };
        let by_id = match student.platform {
            Some(platform) if platform == self.export.platform => {
                self.on_own_platform(&student.id, name)
            }
            None => self.one_person(&[Key::Number, Key::Alias, Key::Mailbox], &student.id),
            Some(platform) if platform.ids_are_logins() => {
                self.one_person(&[Key::Alias, Key::Mailbox], &student.id)
            }
            // One platform's numbers mean nothing on another.
            Some(_) => None,
        };
        if by_id.is_some() || student.members.is_empty() {
            let unmatched = by_id.is_none().then_some(label).into_iter().collect();
            return Match {
                rows: by_id.unwrap_or_default(),
                unmatched,
            };
        }

        let mut found = Match::default();
        for member in &student.members {
            let email = member.email.as_deref();
            let ids = [
                member.sid.as_deref(),
                email,
                email.and_then(|email| email.split('@').next()),
            ];
            match ids
                .into_iter()
                .flatten()
                .find_map(|id| self.one_person(&[Key::Alias], id))
            {
                Some(rows) => found.rows.extend(rows),
                None => found.unmatched.push(format!(
                    "{} in {}",
                    member.name.as_deref().or(email).unwrap_or("a member"),
                    student.id
                )),
            }
        }
        found
    }

    /// In group work the number may be a group's, and may happen to be a participant's too.
    fn on_own_platform(&self, number: &str, name: &str) -> Option<BTreeSet<usize>> {
        let is_them = |at: &usize| {
            let person = &self.export.people[*at];
            person.group.is_none() || plain(name).contains(&plain(&person.name))
        };
        let group = self.rows.get(&(Key::Group, spelling(name))).cloned();
        group.or_else(|| {
            self.one_person(&[Key::Number], number)
                .filter(|rows| rows.iter().all(is_them))
        })
    }

    /// None unless `id` fits exactly one person, who may have a row for each section.
    fn one_person(&self, keys: &[Key], id: &str) -> Option<BTreeSet<usize>> {
        let rows = keys
            .iter()
            .filter_map(|key| self.rows.get(&(*key, spelling(id))));
        let rows: BTreeSet<_> = rows.flatten().copied().collect();
        let numbers: BTreeSet<_> = rows
            .iter()
            .map(|at| &self.export.people[*at].number)
            .collect();
        (numbers.len() == 1).then_some(rows)
    }
}

/// Spreadsheets drop an id's leading zeros, or keep them with `'0101` or `="0101"`.
fn spelling(id: &str) -> String {
    let bare = id
        .trim_start_matches(['=', '"', '\''])
        .trim_end_matches('"');
    let bare = bare.strip_suffix(".0").unwrap_or(bare);
    bare.parse::<u128>()
        .map_or_else(|_| plain(id), |number| number.to_string())
}
