//! Completes a class that was just graded or merged, from its sheets and from earlier runs.

use std::collections::{HashMap, HashSet};
use std::slice;

use anyhow::Result;

use super::scores::{self, Rerun};
use super::sheets::Sheets;
use super::times::{self, SheetTimes};
use super::{Update, ids, replaced, stored};
use crate::assignment::{Rubric, Submitted};
use crate::gradebook::{LatestUpload, UploadState, absent_students};
use crate::intake::{self, names};
use crate::model::{Flag, GradedClass, Student, StudentWork};
use crate::record::{Seen, State};
use crate::scoring::{self, Scope};
use crate::text::verbose;

impl Update<'_> {
    /// Gives each student what the sheets say, each attempt its time, and the class its absent
    /// students. `others` are in the downloads, but not in this part of the class.
    pub fn complete(
        &mut self,
        state: &mut State,
        others: Vec<Student>,
        rerun: Rerun,
    ) -> Result<()> {
        let rubric = stored::rubric_of(&state.class.summary)?;
        let policy = rubric.as_ref().and_then(|rubric| rubric.late.as_ref());
        let sheets = Sheets::of(&state.setup, &state.class.summary.assignment.title)?;
        let is_whole =
            state.setup.is_class && others.is_empty() && state.class.summary.shard.is_none();
        let mut seen = self.seen(state)?;

        let (mut absent, mut works): (Vec<_>, Vec<_>) =
            (state.class.students.drain(..)).partition(|work| work.student.absent);
        let latest = works.iter().map(StudentWork::latest);
        let mut class = Vec::from_iter(latest.map(|attempt| attempt.graded.student.clone()));
        class.extend(others);
        let (listing, uploads) = sheets.complete(&mut class, policy)?;
        self.messages.of_class.extend(listing.warnings);
        self.messages.of_class.extend(sheets.later_due_date(policy));

        for (work, student) in works.iter_mut().zip(&class) {
            work.student.clone_from(student);
            let known = format!("they are known as {}", names::list(student.identifiers()));
            verbose::say(&student.id, &known);
        }
        let given = (0..works.len()).map(|at| SheetTimes::of(at, &listing.times, &uploads));
        self.add_attempts_and_times(
            &mut works,
            &mut seen,
            given.collect(),
            state,
            rubric.as_ref(),
            rerun,
        )?;
        for (work, upload) in works.iter_mut().zip(&uploads) {
            let has_policy = policy.is_some();
            work.flags.extend(flag_for(upload, work, has_policy));
            work.flags.extend(unread_time(work).filter(|_| has_policy));
        }
        ids::inherit_marks(&mut works, &seen, &self.locked.folder.all_marks()?, policy);

        state.class.students = works;
        if !is_whole || (state.setup.roster.is_none() && state.setup.export.is_none()) {
            absent.retain(|work| class.iter().all(|one| one.id != work.student.id));
            state.class.students.extend(absent);
        } else {
            match absent_students(&class, listing.absent, sheets.gradebook.as_ref()) {
                Ok(absent) => add_absent(&mut state.class, absent, &seen),
                Err(why) => (self.messages.of_class).push(format!(
                    "nobody is given a 0 for handing in nothing, because {why}"
                )),
            }
        }
        let students = &mut state.class.students;
        students.sort_by(|a, b| a.student.id.cmp(&b.student.id));
        ids::note_people(&state.class, &mut seen);
        state.setup.seen = Some(seen);
        self.check_lateness(state, rubric.as_ref(), is_whole)?;
        match &self.state {
            Some(last) if last.setup.is_class && is_whole => {
                ids::move_marks(&last.class, &state.class, self.locked.folder)
            }
            _ => Ok(()),
        }
    }

    /// Lists each attempt in `seen`, brings back those that were replaced, and sets their times.
    fn add_attempts_and_times(
        &self,
        works: &mut [StudentWork],
        seen: &mut Seen,
        given: Vec<SheetTimes>,
        state: &State,
        rubric: Option<&Rubric>,
        rerun: Rerun,
    ) -> Result<()> {
        let takes_best = rubric.is_some_and(Rubric::takes_best_attempt);
        let has_policy = rubric.is_some_and(|rubric| rubric.late.is_some());
        let before = self.state.iter().flat_map(|state| &state.class.students);
        let before = HashMap::<_, _>::from_iter(before.map(|work| (&work.student.id, work)));
        let (mut places, mut wanted) = (Vec::new(), Vec::new());
        for work in works.iter() {
            let rows = seen.attempts.entry(work.student.id.clone()).or_default();
            let own = times::list(work, rows, before.get(&work.student.id).copied());
            wanted.push(replaced::wanted(work, rows, &own, takes_best));
            places.push(own);
        }
        let handins = replaced::find(works, &wanted, seen, self.locked.folder)?;
        let ran = scores::grade(handins, &state.class.summary, &state.setup, rerun)?.students;
        for (at, (work, given)) in works.iter_mut().zip(given).enumerate() {
            let rows = seen.attempts.entry(work.student.id.clone()).or_default();
            replaced::add(work, &mut places[at], &wanted[at], rows, &ran);
            let doubt = times::set(work, rows, &places[at], given, takes_best);
            work.flags = Vec::from_iter(doubt.filter(|_| has_policy));
            if takes_best {
                replaced::drop_repeats(work);
            } else if !wanted[at].is_empty() {
                replaced::drop_empty_upload(work);
            }
        }
        Ok(())
    }

    /// The attempts that this folder has seen, with any that `state` brings from elsewhere.
    fn seen(&self, state: &mut State) -> Result<Seen> {
        let mut seen = Seen::default();
        if state.setup.is_class {
            let last = self.state.as_ref().filter(|last| last.setup.is_class);
            let in_file = self.locked.folder.seen()?;
            seen = in_file
                .or_else(|| last.map(times::seen_in))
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
    let rubric = stored::rubric_of(&state.class.summary)?;
    let policy = rubric.as_ref().and_then(|rubric| rubric.late.as_ref());
    let sheets = Sheets::of(&state.setup, &state.class.summary.assignment.title)?;
    for work in &mut state.class.students {
        let (listing, uploads) = sheets.complete(slice::from_mut(&mut work.student), policy)?;
        let mut rows = Vec::new();
        let places = times::list(work, &mut rows, None);
        let given = SheetTimes::of(0, &listing.times, &uploads);
        times::set(work, &mut rows, &places, given, false);
    }
    Ok(())
}

/// What staff should know about the state of a student's latest upload.
fn flag_for(upload: &LatestUpload, work: &StudentWork, has_policy: bool) -> Option<Flag> {
    let has_time = work.latest().submitted_at.is_some();
    let (label, detail) = match upload.state {
        UploadState::Draft => (
            "draft",
            "The work is a draft: it was uploaded, but not submitted. It was graded like any other.",
        ),
        UploadState::Reopened if has_policy && !has_time => (
            scoring::REOPENED,
            "The submission was reopened, so the worksheet no longer has the time of this work. It \
             lost no points for lateness. If it was late, use `grader mark --submitted-at`.",
        ),
        UploadState::Unknown if has_policy && upload.time.is_some() => (
            scoring::UNREAD_STATUS,
            "The work is late by the worksheet's time, but the grader cannot read its status. If it \
             was reopened or has an extension, the lateness is wrong. Download the worksheet in \
             English, or settle the time with `grader mark --submitted-at`.",
        ),
        UploadState::Submitted | UploadState::Reopened | UploadState::Unknown => return None,
    };
    Some(Flag::new(label, detail))
}

fn unread_time(work: &StudentWork) -> Option<Flag> {
    let time = work.latest().submitted_at.as_deref()?;
    matches!(Submitted::parse(Some(time), None), Submitted::Unknown).then(|| Flag {
        label: scoring::UNREAD_TIME.into(),
        detail: format!(
            "The grader cannot read the time {time:?}, so the work lost no points for lateness. \
             Download in English, or settle the time with `grader mark --submitted-at`."
        ),
    })
}

/// Whoever handed in something that an earlier run saw is not absent, though their download is.
fn add_absent(class: &mut GradedClass, absent: Vec<Student>, seen: &Seen) {
    let mut classmates = class.students.iter().map(|work| &work.latest().graded);
    let Some(classmate) = classmates.find(|graded| !graded.cases.is_empty()).cloned() else {
        return;
    };
    let mut known = HashSet::new();
    for (id, people) in &seen.people {
        if seen.attempts.contains_key(id) {
            known.extend(people);
        }
    }
    for student in absent {
        let is_known = |id| known.contains(&intake::fold(id));
        if !seen.attempts.contains_key(&student.id) && !student.identifiers().any(is_known) {
            let graded = scoring::absent(student, &classmate);
            class.students.push(StudentWork::new(vec![graded]));
        }
    }
}
