//! Finds the student whom a command line names.

use std::collections::BTreeSet;

use anyhow::{Result, bail};

use crate::intake::fold;
use crate::model::Student;
use crate::text::words;

/// The student with the id `wanted`, or else the only one with that name, address or number.
pub fn find<'a>(wanted: &str, class: impl IntoIterator<Item = &'a Student>) -> Result<&'a Student> {
    let class: Vec<_> = class.into_iter().collect();
    if let Some(student) = class.iter().find(|student| student.id == wanted) {
        return Ok(student);
    }
    let folded = fold(wanted.trim());
    let is_them = |student: &&&Student| names_of(student).any(|name| fold(name) == folded);
    match Vec::from_iter(class.iter().filter(is_them))[..] {
        [one] => Ok(one),
        [] => {
            let names = BTreeSet::from_iter(class.iter().flat_map(|student| names_of(student)));
            let names = Vec::from_iter(names);
            match &similar::get_close_matches(wanted, &names, 3, 0.6)[..] {
                [] => bail!(
                    "no student has the id {wanted}, or that name or address; the ids are in the class table's first column"
                ),
                close => bail!(
                    "no student has the id {wanted}, or that name or address; the nearest are {}",
                    close.join(", ")
                ),
            }
        }
        ref several => {
            let ids = words::list(several.iter().map(|student| &*student.id), 8);
            bail!("{wanted} fits more than one submission; give one of the ids {ids}")
        }
    }
}

fn names_of(student: &Student) -> impl Iterator<Item = &str> {
    let members = student.members.iter().map(|member| &member.name);
    let names = members.chain([&student.name]).filter_map(Option::as_deref);
    let all = names.chain(student.identifiers());
    all.filter(|name| !name.is_empty())
}
