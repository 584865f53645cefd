//! Compares two results of a class: whose score moved, and why.

use std::collections::BTreeMap;

use crate::model::{
    CaseResult, Changes, Decision, Results, ScoreChange, Status, Submission, code_of, files_of,
    hash_of_code,
};

pub fn between(old: &Results, new: &Results) -> Changes {
    let mut earlier = BTreeMap::from_iter(old.submissions.iter().map(|one| (&one.student.id, one)));
    let same_assignment = old.assignment.fingerprint == new.assignment.fingerprint;
    let mut changes = Changes::default();
    for now in &new.submissions {
        let id = now.student.id.clone();
        let Some(before) = earlier.remove(&id) else {
            changes.new.push(id);
            continue;
        };
        let is_automatic = before.score.is_none() && now.score.is_none();
        let (from, to) = match is_automatic {
            true => (before.auto_score, now.auto_score),
            false => (before.score, now.score),
        };
        if from != to {
            let reasons = reasons(before, now, same_assignment);
            changes.moved.push(ScoreChange {
                id,
                from,
                to,
                is_automatic,
                reasons,
            });
        }
    }
    changes.gone = earlier.into_keys().cloned().collect();
    changes
}

fn reasons(old: &Submission, new: &Submission, same_assignment: bool) -> Vec<String> {
    let has_error = [old.status, new.status].contains(&Status::GraderError);
    let same_code = alike(old, new, |one| hash_of_code(&one.sources, &one.choices));
    let same_work = code_of(&old.work) == code_of(&new.work)
        && (files_of(&old.work).zip(files_of(&new.work))).is_none_or(|(old, new)| old == new);
    let same_marks = applying(old).eq(applying(new));
    let same_cases = alike(old, new, |one| {
        of_cases(one, |case| (case.name.clone(), case.hidden))
    });
    let same_verdicts = alike(old, new, |one| of_cases(one, |case| case.finding.verdict));
    let same_shares = alike(old, new, |one| of_cases(one, |case| case.max_points));
    let same_totals = old.max_score == new.max_score && worth_of_cases(old) == worth_of_cases(new);
    let same_sections = old.sections == new.sections;
    let same_lateness =
        alike(old, new, |one| {
            one.late.as_ref().map(|late| (late.days, late.note.clone()))
        }) && (old.raw_score != new.raw_score || !same_marks || old.late == new.late);
    let other_verdicts = !has_error && same_cases && same_code && !same_verdicts;

    let by_case = !has_error && !same_cases || other_verdicts && !same_assignment;
    let by_rubric = !has_error && (!same_totals || same_cases && !same_shares)
        || same_code && old.rules_penalty != new.rules_penalty
        || same_marks && !same_sections;
    let mut reasons = Vec::new();
    for (reason, is_so) in [
        ("new work", !same_work),
        ("a grader error", has_error),
        ("a case", by_case),
        ("the rubric", by_rubric),
        ("lateness", !same_lateness),
        ("a mark", !same_marks),
    ] {
        reasons.extend(is_so.then(|| reason.into()));
    }
    if other_verdicts && same_assignment {
        reasons.push("another result from the same code and cases".into());
    } else if reasons.is_empty() {
        reasons.push("the grader changed".into());
    }
    reasons
}

fn alike<T: PartialEq>(
    old: &Submission,
    new: &Submission,
    part: impl Fn(&Submission) -> T,
) -> bool {
    part(old) == part(new)
}

fn applying(submission: &Submission) -> impl Iterator<Item = &Decision> {
    let marks = submission.marks.iter().filter(|one| one.applies);
    marks.map(|one| &one.mark.decision)
}

/// In whole points.
fn worth_of_cases(submission: &Submission) -> f64 {
    let shares = submission.cases.iter().map(|case| case.max_points);
    shares.sum::<f64>().round()
}

fn of_cases<T>(submission: &Submission, part: impl Fn(&CaseResult) -> T) -> Vec<T> {
    submission.cases.iter().map(part).collect()
}
