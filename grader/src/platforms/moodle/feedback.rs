//! The files for Moodle's "Upload feedback files in a zip".
//!
//! Moodle reads a folder's number as it wrote it: as a group's where each group has a folder, and
//! otherwise as a participant's. So each page goes back under the number that was downloaded.

use std::collections::HashMap;

use super::download::folder_name;
use crate::gradebook::Export;
use crate::gradebook::matching::{self, Match};
use crate::intake::names::is_number;
use crate::model::{Platform, Student, Submission};
use crate::platforms::return_zip::{Content, ReturnZip};

const RELEASES: &str = "return.zip needs a Moodle release from after April 2023, such as 4.3 or later. An early release of 4.1 or 4.2 takes a group's number for a participant's, so do not upload it there";

pub fn files<'a>(class: &[&'a Submission], gradebook: Option<&Export>) -> ReturnZip<'a> {
    let mut returned = ReturnZip::default();
    let students: Vec<_> = class.iter().map(|one| &one.student).collect();
    let worksheet = gradebook.filter(|export| export.platform == Platform::Moodle);
    let folders = match worksheet {
        Some(export) => checked_folders(export, &students, &mut returned.warnings),
        None => {
            let warning = format!("if this is group work, {RELEASES}");
            returned.warnings.push(warning);
            students.iter().map(|one| own_folder(one)).collect()
        }
    };

    let mut uses: HashMap<&str, usize> = HashMap::new();
    for folder in folders.iter().flatten() {
        *uses.entry(&folder.number).or_default() += 1;
    }
    for (submission, folders) in class.iter().zip(&folders) {
        if submission.score.is_none() {
            continue;
        }
        if folders.is_empty() || folders.iter().any(|one| uses[&*one.number] > 1) {
            returned.no_address.push(submission.student.id.clone());
            continue;
        }
        for folder in folders {
            let path = format!("{}/feedback.html", folder.name);
            returned.files.push((path, Content::Page(submission)));
        }
    }
    returned
}

struct Folder {
    number: String,
    name: String,
}

/// Empty for work from elsewhere, and for the default group, which has no number.
fn own_folder(student: &Student) -> Vec<Folder> {
    let number = student.id_in_download();
    if student.platform != Some(Platform::Moodle) || !is_number(number) {
        return Vec::new();
    }
    let name = student.return_prefix.clone();
    vec![Folder {
        number: number.into(),
        name: name.unwrap_or_else(|| folder_name(student.name.as_deref(), number)),
    }]
}

/// The folders of each of `students` whom the worksheet knows.
fn checked_folders(
    export: &Export,
    students: &[&Student],
    warnings: &mut Vec<String>,
) -> Vec<Vec<Folder>> {
    let matches = matching::find_all(export, students);
    let has_group_folders = matching::has_group_ids(export, students, &matches);
    if has_group_folders {
        warnings.push(format!("this is group work, so {RELEASES}"));
    }
    let mut all = Vec::new();
    for (student, found) in students.iter().zip(&matches) {
        all.push(match student.platform {
            _ if found.rows.is_empty() => Vec::new(),
            Some(Platform::Moodle) => own_folder(student),
            // The worksheet does not have the groups' numbers.
            _ if has_group_folders || export.numbers_may_be_groups => Vec::new(),
            _ => participants_folders(found, export),
        });
    }
    all
}

fn participants_folders(found: &Match, export: &Export) -> Vec<Folder> {
    let people = found.rows.iter().map(|at| &export.people[*at]);
    Vec::from_iter(people.map(|person| Folder {
        number: person.number.clone(),
        name: folder_name(person.member.name.as_deref(), &person.number),
    }))
}
