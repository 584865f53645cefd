//! Finds the people who handed in nothing. Each gets a 0, so nobody is listed while in doubt.

use std::collections::{BTreeSet, HashSet};
use std::mem;

use unicode_normalization::UnicodeNormalization;

use super::matching::{self, Match, NO_ROW};
use super::{Export, Person};
use crate::intake::fold;
use crate::model::{Member, Platform, Student};

/// Fewer absent students than this are never in doubt for their number.
const FEW: usize = 10;

/// Those of the roster's `listed` and of the export's people who are not in `class`. The error says
/// why that cannot be told.
pub fn absent_students(
    class: &[Student],
    mut listed: Vec<Student>,
    export: Option<&Export>,
) -> Result<Vec<Student>, &'static str> {
    // They get the id that their upload would have, so that their marks stay theirs.
    let platform = class.iter().find_map(|student| student.platform);
    for student in &mut listed {
        student.platform = platform.filter(|platform| *platform != Platform::Gradescope);
        if platform == Some(Platform::Gradescope) && student.members.is_empty() {
            student.members.push(Member {
                identifier: Some(student.id.clone()),
                ..Member::default()
            });
        }
    }
    if let Some(export) = export {
        let present = Vec::from_iter(class);
        let with_work = matching::find_all(export, &present);
        let mut free = rows_with_no_work(class, &with_work, export)?;
        let matches = matching::find_all(export, &Vec::from_iter(&listed));
        for (mut student, found) in mem::take(&mut listed).into_iter().zip(matches) {
            if let Some(at) = found.rows.first() {
                student.name = student.name.or(export.people[*at].member.name.clone());
            }
            if found.rows.iter().all(|at| free.remove(at)) {
                listed.push(student);
            }
        }
        let id_place = place_of_ids(class, export);
        let has_group_ids = matching::has_group_ids(export, &present, &with_work);
        for at in free {
            let mut student = of_row(&export.people[at], export, platform, id_place);
            // A group may have the same number, now or in a later download, and would get their marks.
            if has_group_ids {
                student.original_id = Some(student.id.clone());
                student.id = format!("participant-{}", student.id);
            }
            listed.push(student);
        }
    }
    let mut taken =
        HashSet::<String>::from_iter(class.iter().map(|student| fold(student.id_in_download())));
    listed.retain(|student| taken.insert(fold(&student.id)));
    if listed.len() >= FEW && listed.len() * 2 > class.len() {
        return Err("so many are absent that the downloads may hold only a part of the class");
    }
    listed.iter_mut().for_each(|student| student.absent = true);
    Ok(listed)
}

/// `matches` are those of `class`.
fn rows_with_no_work(
    class: &[Student],
    matches: &[Match],
    export: &Export,
) -> Result<BTreeSet<usize>, &'static str> {
    let mut free = BTreeSet::from_iter(0..export.people.len());
    free.retain(|at| {
        export.people[*at].submitted_at.is_none() && export.people[*at].protected.is_none()
    });
    for found in matches {
        free.retain(|at| !found.rows.contains(at));
    }
    if free.is_empty() {
        return Ok(free);
    }
    for (student, found) in class.iter().zip(matches) {
        // The platform's own number for a person cannot mean somebody else.
        let is_nobodys = |why: &str| why == NO_ROW && !export.numbers_may_be_groups;
        if found.unmatched.iter().any(|(why, _)| !is_nobodys(why)) {
            return Err("some work matches no row, and it may be theirs");
        }
        let is_canvas =
            student.platform == Some(Platform::Canvas) && export.platform == Platform::Canvas;
        let mut people = found.rows.iter().map(|at| &export.people[*at]);
        if is_canvas && people.any(|person| !is_named_after(student, person)) {
            return Err("this looks like group work, for which Canvas names only one member");
        }
    }
    if matches.iter().all(|found| found.rows.is_empty()) {
        return Err("no work matches a row");
    }
    Ok(free)
}

/// Canvas names a group's files after the group, and a person's after the person.
fn is_named_after(student: &Student, person: &Person) -> bool {
    let letters =
        |name: &str| String::from_iter(fold(name).nfd().filter(char::is_ascii_alphanumeric));
    let in_file = letters(student.name.as_deref().unwrap_or_default());
    let name = person.member.name.as_deref().unwrap_or_default();
    let mut words = name.split([' ', ',']).map(letters);
    // A name in another script is spelled in ways that we cannot follow.
    letters(name).is_empty()
        || letters(name).contains(&in_file)
        || words.any(|word| word.len() > 2 && in_file.contains(&word))
}

/// What a person's folder may be called, the most usual first.
fn ids_of(person: &Person) -> [Option<&str>; 4] {
    let Member {
        login, sid, email, ..
    } = &person.member;
    [
        login.as_deref(),
        email.as_deref(),
        sid.as_deref(),
        Some(&person.number),
    ]
}

/// Which of [`ids_of`] the class's ids are.
fn place_of_ids(class: &[Student], export: &Export) -> usize {
    let ids = HashSet::<String>::from_iter(class.iter().map(|student| fold(&student.id)));
    let is_used = |at: &usize| {
        let mut of_kind = export
            .people
            .iter()
            .filter_map(|person| ids_of(person)[*at]);
        of_kind.any(|id| ids.contains(&fold(id)))
    };
    (0..4).find(is_used).unwrap_or(0)
}

fn of_row(
    person: &Person,
    export: &Export,
    platform: Option<Platform>,
    id_place: usize,
) -> Student {
    let (ids, is_own) = (ids_of(person), platform == Some(export.platform));
    let id = ids[id_place]
        .or(ids.into_iter().flatten().next())
        .filter(|_| !is_own);
    Student {
        id: id.unwrap_or(&person.number).into(),
        name: (person.member.name.clone()).or(person.own_names.first().cloned()),
        platform: platform.filter(|_| is_own),
        members: vec![person.member.clone()],
        section: person.section.clone(),
        extended_until: person.extended_until.clone().filter(|_| is_own),
        ..Student::default()
    }
}
