//! The one function that makes a score. It chooses the attempt last.

use super::attempt::{AttemptToScore, is_missing};
use super::{cases, marks};
use crate::assignment::Rubric;
use crate::intake::WHICH_COUNTS;
use crate::model::{
    CaseResult, Decision, Fault, Flag, Graded, Mark, Points, Status, Student, StudentWork,
    Submission, Verdict,
};

/// The labels of the flags on a time that is in doubt. A time in a mark settles them.
pub const OLD_TIME: &str = "old-time";
pub const OTHER_TIME: &str = "other-time";
pub const REOPENED: &str = "reopened";
pub const UNREAD_TIME: &str = "unread-time";
/// The label of a flag that matters only where the work is late.
pub const UNREAD_STATUS: &str = "unread-status";
const NO_TIME: &str = "no time";

/// How much of the grade a reader gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    All,
    /// Without the sections that a person marks, as an autograder reports it.
    Automatic,
    /// The part of that which says nothing about the hidden cases.
    Visible,
}

/// The result of `work`.
///
/// `rubric` is None for results that were stored without one, whose late penalty stays as it is.
/// `copies` has what ran for each answer that [`answer_to_grade`](super::answer_to_grade) gives.
pub fn score(
    work: &StudentWork,
    rubric: Option<&Rubric>,
    marks: &[Mark],
    copies: &[Graded],
    scope: Scope,
) -> Submission {
    let attempts = Vec::from_iter((0..work.attempts.len()).map(|at| {
        AttemptToScore {
            attempt: &work.attempts[at],
            number: at + 1,
            student: student_of(work, at, rubric, marks),
            marks: marks::applied(work, at, rubric, marks),
            copy: marks::answer_to_grade(&work.attempts[at].graded, marks)
                .and_then(|answer| copies.iter().find(|copy| copy.sources == answer.sources)),
            rubric,
        }
    }));
    let best = best(&attempts);
    let mut results = Vec::from_iter(attempts.iter().map(|attempt| attempt.result(scope)));
    let mut result = results.remove(best);
    result.other_attempts = results;
    explain_choice(&mut result);

    let has_time_mark =
        (marks.iter()).any(|mark| matches!(mark.decision, Decision::SubmittedAt(_)));
    let is_late = (result.attempts().iter())
        .any(|one| one.late.as_ref().is_some_and(|late| late.days.is_some()));
    for flag in &work.flags {
        let is_settled = match &*flag.label {
            OLD_TIME | OTHER_TIME | REOPENED | UNREAD_TIME => has_time_mark,
            UNREAD_STATUS => has_time_mark || !is_late,
            _ => false,
        };
        if !is_settled && !result.flags.contains(flag) {
            result.flags.push(flag.clone());
        }
    }
    match scope {
        Scope::All | Scope::Automatic => result,
        Scope::Visible => visible_part(result, rubric),
    }
}

/// The student with the time and the extension that hold for the attempt `at`.
fn student_of(work: &StudentWork, at: usize, rubric: Option<&Rubric>, marks: &[Mark]) -> Student {
    let policy = rubric.and_then(|rubric| rubric.late.as_ref());
    let latest = marks::time_of(work, work.attempts.len() - 1, marks);
    let own = marks::time_of(work, at, marks);
    // Where staff excuse the latest attempt, those before it are excused too.
    let is_excused = policy.is_some_and(|policy| policy.is_before(&latest, &own));
    let uploader = &work.attempts[at].graded.student;
    Student {
        submitted_at: if is_excused { latest } else { own },
        extended_until: marks::extension(&work.student, policy, marks),
        marked_late: uploader.marked_late,
        return_prefix: uploader.return_prefix.clone(),
        ..work.student.clone()
    }
}

/// The place of the attempt that counts. Of equal ones, that is the latest.
fn best(attempts: &[AttemptToScore]) -> usize {
    if attempts.len() == 1 {
        return 0;
    }
    let hopes = Vec::from_iter(attempts.iter().map(AttemptToScore::most_that_it_can_earn));
    // An attempt that we failed to grade may be the best one, so it must not be passed over.
    let best = (0..attempts.len()).max_by_key(|&at| (hopes[at].is_none(), hopes[at]));
    let best = best.unwrap_or_default();
    if attempts[best].set_score().is_some() {
        return best;
    }
    // A score that staff set for earlier work stands until other work earns more.
    let stands = |at: &usize| hopes[best].is_some() && attempts[*at].set_score() >= hopes[best];
    (0..attempts.len()).rfind(stands).unwrap_or(best)
}

/// Says which attempt counts, in place of whatever was said about that before the scores were known.
fn explain_choice(result: &mut Submission) {
    let count = result.other_attempts.len() + 1;
    if count == 1 || result.status == Status::GraderError {
        return;
    }
    let time = result.student.submitted_at.as_ref();
    let which = time.map_or(String::new(), |time| format!(": the one of {time}"));
    let notes = &mut result.notes;
    notes.retain(|note| !note.contains(WHICH_COUNTS));
    notes.push(format!("The best of {count}{WHICH_COUNTS}{which}."));

    result.flags.retain(|flag| flag.label != NO_TIME);
    let has_other_time =
        (result.other_attempts.iter()).any(|other| other.student.submitted_at.is_some());
    let may_be_late = result.student.marked_late != Some(false);
    if time.is_none() && has_other_time && may_be_late && !is_missing(result) {
        let detail = "The time of the attempt that counts is not known, so it lost no points for lateness. You may give it a `submitted_at` in attempts.toml, and regrade.";
        result.flags.push(Flag::new(NO_TIME, detail));
    }
}

/// `whole` as if the assignment had only its visible cases.
///
/// The fields are listed one by one, so that a field added later is left out until it is listed.
fn visible_part(whole: Submission, rubric: Option<&Rubric>) -> Submission {
    let cases = Vec::from_iter(whole.cases.into_iter().filter(|case| !case.hidden));
    let earned = Points::from(cases.iter().map(|case| case.points).sum::<f64>());
    // What the rules really cost is capped by the whole score, which is not to be told.
    let rules_penalty = rubric.map_or(Points::ZERO, |rubric| {
        cases::cost_of(&whole.rules_broken, rubric)
    });
    let raw = Some((earned - rules_penalty).max(Points::ZERO));
    let policy = rubric.and_then(|rubric| rubric.late.as_ref());
    let is_too_late = policy
        .zip(whole.late.as_ref())
        .is_some_and(|(policy, late)| policy.is_too_late(late.days));
    let mut late = whole.late;
    if let Some(late) = &mut late {
        // Its size can depend on the whole score too.
        late.penalty = Points::ZERO;
    }
    Submission {
        student: whole.student,
        status: whole.status,
        score: if is_too_late { Some(Points::ZERO) } else { raw },
        raw_score: raw,
        auto_score: raw,
        max_score: cases.iter().map(|case| case.max_points).sum::<f64>().into(),
        late,
        language: whole.language,
        message: whole.message.filter(|_| whole.status != Status::Graded),
        notes: whole.notes,
        build_failure: whole.build_failure,
        sources: whole.sources,
        untouched_starter: whole.untouched_starter,
        rules_broken: whole.rules_broken,
        rules_penalty,
        other_files: whole.other_files,
        faults: (whole.faults.into_iter())
            .filter_map(|fault| shown_by(fault, &cases))
            .collect(),
        cases,
        ..Submission::default()
    }
}

/// `fault` with only those of its cases that are among `cases`. None if it has none there.
fn shown_by(mut fault: Fault, cases: &[CaseResult]) -> Option<Fault> {
    let mut explained = Vec::from_iter(cases);
    explained
        .retain(|case| case.finding.verdict != Verdict::Pass && fault.cases.contains(&case.name));
    fault.cases = explained.iter().map(|case| case.name.clone()).collect();
    fault.points = Points::from(explained.iter().map(|case| case.max_points).sum::<f64>());
    (!explained.is_empty()).then_some(fault)
}
