//! Follows a person whose id would change, so that their marks stay theirs.

use std::collections::{BTreeSet, HashSet};

use anyhow::Result;

use crate::assignment::LatePolicy;
use crate::files::file_names;
use crate::intake::{self, Handin};
use crate::model::{Decision, Flag, GradedClass, Member, Student, StudentWork, code_of};
use crate::record::{ClassMarks, GradesFolder, Seen};
use crate::scoring;
use crate::text::verbose;

/// Notes who is behind the ids that a later upload may not have.
pub fn note_people(class: &GradedClass, seen: &mut Seen) {
    for student in class.students.iter().map(|work| &work.student) {
        if (student.absent || student.is_on_gradescope()) && !people(student).is_empty() {
            seen.people.insert(student.id.clone(), people(student));
        }
    }
}

/// Gradescope gives each upload a new id. This gives it the id that its people had before.
pub fn keep_ids(handins: &mut [Handin], seen: &Seen) {
    let mut taken = HashSet::<String>::from_iter(handins.iter().map(|one| one.student.id.clone()));
    for handin in handins.iter_mut() {
        if !handin.student.is_on_gradescope() || seen.people.contains_key(&handin.student.id) {
            continue;
        }
        let now = people(&handin.student);
        let mut free = seen.people.iter().filter(|(id, _)| !taken.contains(*id));
        if let Some((id, _)) = free.find(|(_, people)| !now.is_disjoint(people)) {
            let new = &handin.student.id;
            verbose::say(
                id,
                &format!("{new} has the same people, so it keeps this id"),
            );
            taken.insert(id.clone());
            handin.change_student(|student| student.id.clone_from(id));
        }
    }
    handins.sort_by(|a, b| a.student.id.cmp(&b.student.id));
}

/// A person who joins a partner's submission has marks under an id which is no longer in the class.
/// An extension goes with them. Any other mark may not be meant for the partner, so it is flagged.
pub fn inherit_marks(
    works: &mut [StudentWork],
    seen: &Seen,
    marks: &ClassMarks,
    policy: Option<&LatePolicy>,
) {
    for (id, marks) in marks {
        let is_gone = || works.iter().all(|work| work.student.id != *id);
        let Some(earlier) = seen.people.get(id).filter(|_| is_gone()) else {
            continue;
        };
        let has_other_marks = marks
            .iter()
            .any(|mark| !matches!(mark.decision, Decision::Extend(_)));
        for StudentWork { student, flags, .. } in works.iter_mut() {
            if people(student).is_disjoint(earlier) {
                continue;
            }
            student.extended_until = scoring::extension(student, policy, marks);
            if has_other_marks {
                let detail = format!(
                    "A member has marks as {id}, and only an extension among them counts here. \
                     Give the group any others that should count. Then delete all but the extension \
                     from marks/{}.toml, and regrade.",
                    file_names::for_id(id)
                );
                flags.push(Flag::new("earlier-marks", detail));
            }
        }
    }
}

/// Where the same upload has another id than it had `before`, moves its marks to that id. An earlier
/// release made two students of one whose name or partners had changed.
pub fn move_marks(before: &GradedClass, class: &GradedClass, folder: &GradesFolder) -> Result<()> {
    let present = HashSet::<&String>::from_iter(class.students.iter().map(|work| &work.student.id));
    for old in &before.students {
        if present.contains(&old.student.id) || old.student.platform.is_none() {
            continue;
        }
        let mut same = class.students.iter().filter(|new| is_same_upload(old, new));
        if let (Some(new), None) = (same.next(), same.next()) {
            folder
                .take_marks(&[(new.student.id.clone(), folder.marks(&old.student.id)?)].into())?;
            folder.clear_marks(&old.student.id)?;
        }
    }
    Ok(())
}

fn is_same_upload(old: &StudentWork, new: &StudentWork) -> bool {
    let (was, is) = (&old.student, &new.student);
    let is_same_person = match was.is_on_gradescope() {
        true => !people(was).is_empty() && people(was) == people(is),
        false => (was.id_in_download(), &was.name) == (is.id_in_download(), &is.name),
    };
    was.platform == is.platform
        && is_same_person
        && code_of(&old.latest().graded.work) == code_of(&new.latest().graded.work)
}

/// Every number, address and login of the members.
fn people(student: &Student) -> BTreeSet<String> {
    let identifiers = student.members.iter().flat_map(Member::identifiers);
    identifiers.map(intake::fold).collect()
}
