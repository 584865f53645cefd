//! Finds the worksheet's rows for the folders of a Moodle download.
//!
//! A folder's number is a participant's or a group's, and the two may be equal. Only the name
//! beside the number tells which it is.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::gradebook::Person;
use crate::gradebook::matching::{NO_ROW, Rows, SEVERAL_PEOPLE};
use crate::gradebook::sheet::plain;
use crate::model::Student;

const OTHER_NAME: &str = "handed in, but the worksheet has no group with that name, and no participant with that name and number";

pub fn find(people: &[Person], class: &[&Student]) -> Vec<Rows> {
    let by_number: HashMap<_, _> = people
        .iter()
        .enumerate()
        .map(|(at, person)| (&*person.number, at))
        .collect();
    // Different names may give the same folder name.
    let mut groups: HashMap<String, BTreeMap<&str, BTreeSet<usize>>> = HashMap::new();
    for (at, person) in people.iter().enumerate() {
        for group in &person.groups {
            let namesakes = groups.entry(plain(&as_in_folder(group))).or_default();
            namesakes.entry(group).or_default().insert(at);
        }
    }
    let numbered = |student: &Student| by_number.get(student.id_in_download()).copied();
    let participant = |student: &Student| {
        let is_named = |person: &Person| match &student.name {
            Some(name) if person.member.name.is_some() || !person.groups.is_empty() => {
                person.own_names.iter().any(|own| words(own) == words(name))
            }
            Some(_) | None => true,
        };
        numbered(student).filter(|at| is_named(&people[*at]))
    };
    let group = |student: &Student| groups.get(&plain(&as_in_folder(student.name.as_deref()?)));

    // Where most folders are participants' and none is a group's, a name that is spelled
    // differently does no harm.
    let (participants, others): (Vec<&Student>, Vec<_>) = class
        .iter()
        .partition(|student| participant(student).is_some());
    let is_individual =
        participants.len() >= others.len() && others.iter().all(|student| group(student).is_none());
    let rows = |student: &&Student| match (participant(student), group(student), numbered(student))
    {
        (Some(at), ..) => Ok([at].into()),
        (None, Some(namesakes), _) if namesakes.len() > 1 => Err(SEVERAL_PEOPLE),
        (None, Some(namesakes), _) => Ok(namesakes.values().flatten().copied().collect()),
        (None, None, Some(at)) if is_individual => Ok([at].into()),
        (None, None, Some(_)) => Err(OTHER_NAME),
        (None, None, None) => Err(NO_ROW),
    };
    class.iter().map(rows).collect()
}

/// A name as Moodle writes it in a folder's name.
pub fn as_in_folder(name: &str) -> String {
    let kept = name
        .chars()
        .filter(|c| !c.is_control() && !"&<>\"`|':\\/".contains(*c));
    kept.collect::<String>().replace('_', " ")
}

/// A site may put the family name first in one place, and last in another.
fn words(name: &str) -> BTreeSet<String> {
    let name = plain(&as_in_folder(name));
    name.split([' ', ','])
        .filter(|word| !word.is_empty())
        .map(Into::into)
        .collect()
}
