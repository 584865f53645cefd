//! The files for Moodle's "Upload multiple feedback files in a zip".

use anyhow::Result;

use super::matching::as_in_folder;
use crate::files::NewFile;
use crate::gradebook::{Gradebook, matching};
use crate::intake::{fold, names};
use crate::model::{Platform, Results, Student, Submission};
use crate::platforms::return_zip::Returned;
use crate::report::Pages;

/// Words that show that a folder is a group's.
const GROUP_WORDS: [&str; 8] = [
    "group", "team", "grupp", "grupo", "groep", "équipe", "equip", "pair",
];

/// Moodle looks a folder's number up among participants, so a group needs a folder for each member.
pub fn files(
    results: &Results,
    ready: &[&Submission],
    gradebook: Option<&Gradebook>,
) -> Result<Returned> {
    let mut returned = Returned::default();
    let worksheet = gradebook
        .map(|gradebook| &gradebook.export)
        .filter(|export| export.platform == Platform::Moodle);
    let class: Vec<_> = results
        .submissions
        .iter()
        .filter(|one| !one.excluded && !one.student.absent)
        .collect();
    let students: Vec<_> = class.iter().map(|one| &one.student).collect();
    let is_own = |student: &Student| student.platform == Some(Platform::Moodle);

    // For each submission, the name and the number of everyone who gets its feedback.
    let readers: Vec<Vec<(&str, &str)>> = match worksheet {
        Some(export) => {
            let reader = |at: usize| (&*export.people[at].own_names[0], &*export.people[at].number);
            let found = matching::find_all(export, &students).into_iter();
            found
                .map(|found| found.rows.into_iter().map(reader).collect())
                .collect()
        }
        None if students
            .iter()
            .any(|student| is_own(student) && may_be_group(student)) =>
        {
            returned.warnings.push("return.zip was not written, because this looks like group work; give --gradebook Moodle's grading worksheet, which lists each group's members".into());
            return Ok(returned);
        }
        None => {
            returned.warnings.push("return.zip takes each Moodle folder as one participant's; for group work, do not upload it, and give --gradebook the grading worksheet".into());
            let own = students
                .iter()
                .map(|student| Some(*student).filter(|student| is_own(student)));
            own.map(|student| {
                Vec::from_iter(student.map(|one| {
                    (
                        one.name.as_deref().unwrap_or("Participant"),
                        one.id_in_download(),
                    )
                }))
            })
            .collect()
        }
    };

    let pages = Pages::new(results)?;
    let is_only_one = |number: &str| {
        readers
            .iter()
            .flatten()
            .filter(|(_, other)| *other == number)
            .count()
            == 1
    };
    for (submission, readers) in class.iter().zip(&readers) {
        if !ready.iter().any(|one| std::ptr::eq(*one, *submission)) {
            continue;
        }
        if readers.is_empty() || !readers.iter().all(|(_, number)| is_only_one(number)) {
            returned.no_address.push(submission.student.id.clone());
            continue;
        }
        let page = pages.feedback(submission)?;
        for (name, number) in readers {
            // Moodle skips a name that begins with one of these.
            let name = as_in_folder(name);
            let name = name.trim_start_matches(['.', '~', ' ']);
            let path = format!("{name}_{number}_assignsubmission_file/feedback.html");
            returned.files.push(NewFile::new(path, page.as_str()));
        }
    }
    Ok(returned)
}

fn may_be_group(student: &Student) -> bool {
    let name = fold(student.name.as_deref().unwrap_or_default());
    let mut words = name.split(' ');
    !names::is_number(student.id_in_download())
        || words.any(|word| GROUP_WORDS.iter().any(|known| word.starts_with(known)))
}
