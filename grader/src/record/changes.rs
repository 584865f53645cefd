//! Compares two results of a class: whose score moved, and why.

use std::collections::BTreeMap;

use crate::model::{
    CaseResult, Changes, Results, ScoreChange, Status, Submission, code_of, files_of, hash_of_code,
};

pub fn between(old: &Results, new: &Results) -> Changes {
    let mut earlier: BTreeMap<_, _> = old
        .submissions
        .iter()
        .map(|one| (&one.student.id, one))
        .collect();
    let same_assignment = old.assignment.fingerprint == new.assignment.fingerprint;
    let mut changes = Changes::default();
    for now in &new.submissions {
        let id = now.student.id.clone();
        let Some(before) = earlier.remove(&id) else {
            changes.new.push(id);
            continue;
        };
        let is_automatic = before.score.is_none() && now.score.is_none();
        let [from, to] = [before, now].map(|one| {
            if is_automatic {
                one.auto_score
            } else {
                one.score
            }
        });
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
    let has_error = [old, new]
        .iter()
        .any(|one| one.status == Status::GraderError);
    let same_code = alike(old, new, |one| hash_of_code(&one.sources, &one.choices));
    let same_work = code_of(&old.work) == code_of(&new.work)
        && (files_of(&old.work).zip(files_of(&new.work))).is_none_or(|(old, new)| old == new);
    let same_marks = alike(old, new, |one| {
        Vec::from_iter(
            one.marks
                .iter()
                .filter(|mark| mark.applies)
                .map(|mark| mark.mark.decision.clone()),
        )
    });
    let same_cases = alike(old, new, |one| {
        of_cases(one, |case| (case.name.clone(), case.hidden))
    });
    let same_verdicts = alike(old, new, |one| of_cases(one, |case| case.finding.verdict));
    let same_shares = alike(old, new, |one| of_cases(one, |case| case.max_points));
    let same_totals = alike(old, new, |one| {
        (
            one.max_score,
            one.cases
                .iter()
                .map(|case| case.max_points)
                .sum::<f64>()
                .round(),
        )
    });
    let same_sections = old.sections == new.sections;
    let same_lateness =
        alike(old, new, |one| {
            one.late.as_ref().map(|late| (late.days, late.note.clone()))
        }) && (old.raw_score != new.raw_score || !same_marks || old.late == new.late);
    let other_verdicts = !has_error && same_cases && same_code && !same_verdicts;

    let found = [
        ("new work", !same_work),
        ("a grader error", has_error),
        (
            "a case",
            !has_error && !same_cases || other_verdicts && !same_assignment,
        ),
        (
            "the rubric",
            !has_error && (!same_totals || same_cases && !same_shares)
                || same_code && old.rules_penalty != new.rules_penalty
                || same_marks && !same_sections,
        ),
        ("lateness", !same_lateness),
        ("a mark", !same_marks),
    ];
    let mut reasons = Vec::from_iter(
        found
            .iter()
            .filter(|(_, is_so)| *is_so)
            .map(|(reason, _)| reason.to_string()),
    );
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

fn of_cases<T>(submission: &Submission, part: impl Fn(&CaseResult) -> T) -> Vec<T> {
    submission.cases.iter().map(part).collect()
}
