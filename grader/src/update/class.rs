//! Completes a class that was just graded or merged, from its sheets and from earlier runs.

use std::collections::{HashMap, HashSet};
use std::slice;

use anyhow::Result;

use super::scores::{self, Rerun};
use super::sheets::Sheets;
use super::times::{self, SheetTimes};
use super::{Update, replaced};
use crate::assignment::Rubric;
use crate::gradebook::absent_students;
use crate::intake::{self, Handin};
use crate::model::{Flag, GradedClass, Platform, Student, StudentWork};
use crate::record::{self, Seen, State};
use crate::scoring::{self, Scope};

impl Update<'_> {
    /// Gives each student what the sheets say, each attempt its time, and the class its absent
    /// students. `others` are in the downloads, but not in this part of the class.
    pub fn complete(
        &mut self,
        state: &mut State,
        others: Vec<Student>,
        rerun: Rerun,
    ) -> Result<()> {
        let rubric = record::rubric_of(&state.class.summary)?;
        let policy = rubric.as_ref().and_then(|rubric| rubric.late.as_ref());
        let sheets = Sheets::of(&state.setup, &state.class.summary.assignment.title)?;
        let is_whole =
            state.setup.is_class && others.is_empty() && state.class.summary.shard.is_none();
        let mut seen = self.seen(state)?;

        let (absent, mut works): (Vec<_>, Vec<_>) =
            (state.class.students.drain(..)).partition(|work| work.student.absent);
        let mut class = Vec::from_iter(
            works
                .iter()
                .map(|work| work.latest().graded.student.clone()),
        );
        class.extend(others);
        let (listing, uploads) = sheets.complete(&mut class, policy)?;
        self.messages.of_class.extend(listing.warnings);

        let before = self.state.iter().flat_map(|state| &state.class.students);
        let before = HashMap::<_, _>::from_iter(before.map(|work| (&work.student.id, work)));
        let mut places = Vec::new();
        for (work, student) in works.iter_mut().zip(&class) {
            work.student.clone_from(student);
            let rows = seen.attempts.entry(student.id.clone()).or_default();
            places.push(times::list(work, rows, before.get(&student.id).copied()));
        }
        if rubric.as_ref().is_some_and(Rubric::takes_best_attempt) {
            let handins = replaced::find(&works, &places, &mut seen, self.locked.folder)?;
            let ran = scores::grade(handins, &state.class.summary, &state.setup, rerun)?;
            replaced::add(&mut works, &mut places, &seen, &ran.students);
        }
        for (at, work) in works.iter_mut().enumerate() {
            let rows = seen.attempts.entry(work.student.id.clone()).or_default();
            let given = SheetTimes::of(at, &listing.times, &uploads);
            let doubt = times::set(work, rows, &places[at], given).filter(|_| policy.is_some());
            let is_draft = uploads.get(at).is_some_and(|upload| upload.is_draft);
            work.flags = Vec::from_iter(doubt.into_iter().chain(is_draft.then(draft)));
            replaced::drop_repeats(work);
        }

        state.class.students = works;
        if !is_whole || (state.setup.roster.is_none() && state.setup.export.is_none()) {
            let is_still_absent =
                |work: &StudentWork| class.iter().all(|one| one.id != work.student.id);
            state
                .class
                .students
                .extend(absent.into_iter().filter(is_still_absent));
        } else {
            let export = sheets.gradebook.as_ref().map(|gradebook| &gradebook.export);
            match absent_students(&class, listing.absent, export) {
                Ok(absent) => add_absent(&mut state.class, absent, &seen),
                Err(why) => (self.messages.of_class).push(format!(
                    "nobody is given a 0 for handing in nothing, because {why}"
                )),
            }
        }
        state
            .class
            .students
            .sort_by(|a, b| a.student.id.cmp(&b.student.id));
        note_people(&state.class, &mut seen);
        state.setup.seen = Some(seen);
        self.check_lateness(state, rubric.as_ref(), is_whole)
    }

    /// The attempts that this folder has seen, with any that `state` brings from elsewhere.
    fn seen(&self, state: &mut State) -> Result<Seen> {
        let mut seen = Seen::default();
        if state.setup.is_class {
            let last = self.state.as_ref().filter(|last| last.setup.is_class);
            let of_last = || {
                last.map(|last| {
                    last.setup
                        .seen
                        .clone()
                        .unwrap_or_else(|| times::seen_in(last))
                })
            };
            seen = self
                .locked
                .folder
                .seen()?
                .or_else(of_last)
                .unwrap_or_default();
        }
        seen.add(state.setup.seen.take().unwrap_or_default());
        Ok(seen)
    }

    /// Fails on an implausible time, and warns of what else the late policy cannot use.
    fn check_lateness(
        &mut self,
        state: &State,
        rubric: Option<&Rubric>,
        is_whole: bool,
    ) -> Result<()> {
        let Some(policy) = rubric.and_then(|rubric| rubric.late.as_ref()) else {
            return Ok(());
        };
        let marks = self.locked.folder.all_marks()?;
        let mut students = Vec::new();
        for work in &state.class.students {
            let own = marks.get(&work.student.id).map_or(&[][..], Vec::as_slice);
            let scored = scoring::score(work, rubric, own, &[], Scope::All);
            if !scored.excluded {
                policy.check_times(&scored.student)?;
            }
            students.push(scored.student);
        }
        if is_whole {
            self.messages.of_class.extend(policy.warnings(&students));
        }
        Ok(())
    }
}

/// Like [`Update::complete`], for a submission that goes into no folder.
pub fn complete_try(state: &mut State) -> Result<()> {
    let rubric = record::rubric_of(&state.class.summary)?;
    let policy = rubric.as_ref().and_then(|rubric| rubric.late.as_ref());
    let sheets = Sheets::of(&state.setup, &state.class.summary.assignment.title)?;
    for work in &mut state.class.students {
        let (listing, uploads) = sheets.complete(slice::from_mut(&mut work.student), policy)?;
        let mut rows = Vec::new();
        let places = times::list(work, &mut rows, None);
        times::set(
            work,
            &mut rows,
            &places,
            SheetTimes::of(0, &listing.times, &uploads),
        );
    }
    Ok(())
}

fn draft() -> Flag {
    Flag {
        label: "draft".into(),
        detail:
            "The work is a draft: it was uploaded, but not submitted. It was graded like any other."
                .into(),
    }
}

/// Whoever handed in something that an earlier run saw is not absent, though their download is.
fn add_absent(class: &mut GradedClass, mut absent: Vec<Student>, seen: &Seen) {
    let mut classmates = class.students.iter().map(|work| &work.latest().graded);
    let Some(classmate) = classmates.find(|graded| !graded.cases.is_empty()).cloned() else {
        return;
    };
    let known = seen
        .people
        .iter()
        .filter(|(id, _)| seen.attempts.contains_key(*id));
    let known = HashSet::<&String>::from_iter(known.flat_map(|(_, people)| people));
    absent.retain(|student| {
        !seen.attempts.contains_key(&student.id)
            && !student
                .identifiers()
                .any(|id| known.contains(&intake::fold(id)))
    });
    let works = absent
        .into_iter()
        .map(|student| StudentWork::new(vec![scoring::absent(student, &classmate)]));
    class.students.extend(works);
}

fn note_people(class: &GradedClass, seen: &mut Seen) {
    let students = class
        .students
        .iter()
        .map(|work| &work.latest().graded.student);
    if students.clone().any(is_gradescopes) {
        for student in students.filter(|student| student.absent || is_gradescopes(student)) {
            let members = student
                .members
                .iter()
                .flat_map(|member| member.identifiers());
            seen.people
                .insert(student.id.clone(), members.map(intake::fold).collect());
        }
    }
}

/// Gradescope gives each upload a new id. This gives it the id that its people had before.
pub fn keep_ids(handins: &mut [Handin], seen: &Seen) {
    let mut taken = HashSet::<String>::from_iter(handins.iter().map(|one| one.student.id.clone()));
    for handin in handins.iter_mut() {
        if !is_gradescopes(&handin.student) || seen.people.contains_key(&handin.student.id) {
            continue;
        }
        let members = handin
            .student
            .members
            .iter()
            .flat_map(|member| member.identifiers());
        let now = Vec::from_iter(members.map(intake::fold));
        let mut free = seen.people.iter().filter(|(id, _)| !taken.contains(*id));
        if let Some((id, _)) =
            free.find(|(_, people)| now.iter().any(|person| people.contains(person)))
        {
            taken.insert(id.clone());
            handin.change_student(|student| student.id.clone_from(id));
        }
    }
    handins.sort_by(|a, b| a.student.id.cmp(&b.student.id));
}

fn is_gradescopes(student: &Student) -> bool {
    student.platform == Some(Platform::Gradescope)
}
