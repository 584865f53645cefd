//! Finds the rows of a gradebook that a submission belongs to.
//!
//! An identifier matches only one of its own kind, and only as a whole. A name never matches,
//! since two students may share it.

use std::collections::{BTreeSet, HashMap};

use super::export::Export;
use super::sheet::spelling;
use crate::intake::fold;
use crate::model::{Member, Student};

/// The places of one person's or group's rows, or why there are none.
pub type Rows = Result<BTreeSet<usize>, &'static str>;

/// Each of these follows the number of such submissions, in a message.
pub const NO_ROW: &str = "handed in, but with no row in the gradebook (check that the export is of this class and has no filter on)";
pub const SEVERAL_PEOPLE: &str = "handed in, but fitting more than one person in the gradebook";
const UNKNOWN_IDENTIFIER: &str = "handed in, but no row of the gradebook has exactly their student number, login or email address (--roster can give one)";
const OTHER_PLATFORM: &str = "handed in, but known only by a number from another platform than the gradebook's (--roster can give their student numbers)";
const ANONYMOUS: &str = "handed in, but anonymous ids cannot be matched to a gradebook (enter these grades by hand, or download again once names are shown)";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum IdKind {
    /// The platform's own.
    Number,
    Sid,
    Login,
    Email,
}

/// Where a submission's score goes.
#[derive(Default)]
pub struct Match {
    pub rows: BTreeSet<usize>,
    /// The submission, or those of its members, that have no row: why, and who.
    pub unmatched: Vec<(&'static str, String)>,
}

/// A match for each of `class`.
pub fn find_all(export: &Export, class: &[&Student]) -> Vec<Match> {
    let is_own =
        |student: &Student| student.platform == Some(export.platform) && !student.anonymous;
    let mut own = class.to_vec();
    own.retain(|student| is_own(student));
    let mut own_rows = (export.find_own)(&export.people, &own).into_iter();
    let directory = Directory::new(export);
    let mut matches = Vec::new();
    for student in class {
        let mut found = Match::default();
        if is_own(student) {
            found.add(own_rows.next().unwrap_or(Err(NO_ROW)), label(student));
        } else if !student.members.iter().any(Member::has_identifier) {
            found.add(directory.by_id(student), label(student));
        } else {
            for member in &student.members {
                let who = member.name.as_deref().or(member.identifiers().next());
                let label = format!("{} in {}", who.unwrap_or("a member"), student.id);
                found.add(directory.by_member(member), label);
            }
        }
        matches.push(found);
    }
    matches
}

/// A student, for a message.
pub fn label(student: &Student) -> String {
    match &student.name {
        Some(name) if *name != student.id => format!("{name} ({})", student.id),
        _ => student.id.clone(),
    }
}

/// Whether the platform's own download names groups by numbers that are not their members'.
/// `matches` are those of `class`.
pub fn has_group_ids(export: &Export, class: &[&Student], matches: &[Match]) -> bool {
    class.iter().zip(matches).any(|(student, found)| {
        let mut people = found.rows.iter().map(|at| &export.people[*at]);
        student.platform == Some(export.platform)
            && people.any(|person| person.number != student.id_in_download())
    })
}

impl Match {
    fn add(&mut self, rows: Rows, who: String) {
        match rows {
            Ok(rows) => self.rows.extend(rows),
            Err(why) => self.unmatched.push((why, who)),
        }
    }
}

/// The rows under each identifier.
struct Directory<'a> {
    export: &'a Export,
    rows: HashMap<(IdKind, String), BTreeSet<usize>>,
}

impl<'a> Directory<'a> {
    fn new(export: &'a Export) -> Self {
        let mut rows: HashMap<_, BTreeSet<_>> = HashMap::new();
        for (at, person) in export.people.iter().enumerate() {
            let Member {
                sid, email, login, ..
            } = &person.member;
            let number = Some(person.number.clone()).filter(|_| !export.numbers_may_be_groups);
            // Many schools use the whole address as the login.
            let address = login.clone().filter(|login| login.contains('@'));
            for (kind, id) in [
                (IdKind::Number, &number),
                (IdKind::Sid, sid),
                (IdKind::Sid, &person.other_sid),
                (IdKind::Login, login),
                (IdKind::Email, email),
                (IdKind::Email, &address),
            ] {
                if let Some(id) = id.as_deref().filter(|id| !id.is_empty()) {
                    rows.entry(key(kind, id)).or_default().insert(at);
                }
            }
        }
        Self { export, rows }
    }

    fn by_id(&self, student: &Student) -> Rows {
        use IdKind::{Email, Login, Number, Sid};
        let id = student.id_in_download();
        match student.platform {
            _ if student.anonymous => Err(ANONYMOUS),
            // Staff may name folders by any kind of identifier.
            None => self.one_person([Number, Sid, Login, Email].map(|kind| (kind, id))),
            Some(platform) if platform.ids_are_logins() => {
                self.one_person([(Login, id), (Email, id)])
            }
            Some(_) => Err(OTHER_PLATFORM),
        }
    }

    fn by_member(&self, member: &Member) -> Rows {
        let ids = [
            (IdKind::Sid, &member.sid),
            (IdKind::Email, &member.email),
            (IdKind::Login, &member.login),
            (IdKind::Sid, &member.identifier),
            (IdKind::Email, &member.identifier),
            (IdKind::Login, &member.identifier),
            (IdKind::Number, &member.identifier),
        ];
        self.one_person(
            ids.into_iter()
                .filter_map(|(kind, id)| Some((kind, id.as_deref()?))),
        )
    }

    /// All of `ids` that fit anyone must fit one person, who may have a row for each section.
    fn one_person<'b>(&self, ids: impl IntoIterator<Item = (IdKind, &'b str)>) -> Rows {
        let mut rows = BTreeSet::<usize>::new();
        for (kind, id) in ids {
            rows.extend(self.rows.get(&key(kind, id)).into_iter().flatten());
        }
        let people = BTreeSet::from_iter(rows.iter().map(|at| self.export.people[*at].key()));
        match people.len() {
            0 => Err(UNKNOWN_IDENTIFIER),
            1 => Ok(rows),
            _ => Err(SEVERAL_PEOPLE),
        }
    }
}

fn key(kind: IdKind, id: &str) -> (IdKind, String) {
    match kind {
        // It never has a leading zero that a spreadsheet could drop.
        IdKind::Number => (kind, fold(id)),
        IdKind::Sid | IdKind::Login | IdKind::Email => (kind, spelling(id)),
    }
}
