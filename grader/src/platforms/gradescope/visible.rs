//! The part of a result that says nothing about the hidden cases.

use crate::model::{CaseResult, Fault, Lateness, Points, Status, Submission, Verdict};

/// `submission` as if the assignment had only its visible cases.
///
/// The fields are listed one by one, so that a field added later is left out until it is listed.
pub fn only(submission: &Submission) -> Submission {
    let cases: Vec<_> = submission
        .cases
        .iter()
        .filter(|case| !case.hidden)
        .cloned()
        .collect();
    let failed = || {
        cases
            .iter()
            .filter(|case| case.finding.verdict != Verdict::Pass)
    };
    let sum = |points: fn(&CaseResult) -> f64| Points::from(cases.iter().map(points).sum::<f64>());
    let fault = |fault: &Fault| {
        let explained = || failed().filter(|case| fault.cases.contains(&case.name));
        explained().next().is_some().then(|| Fault {
            cases: explained().map(|case| case.name.clone()).collect(),
            points: explained().map(|case| case.max_points).sum::<f64>().into(),
            ..fault.clone()
        })
    };
    // A small failing input is looked for after a hidden case fails too.
    let mut reproducers = submission.reproducers.clone();
    reproducers.retain(|one| failed().any(|case| case.operation == one.operation));
    Submission {
        student: submission.student.clone(),
        status: submission.status,
        score: Some(sum(|case| case.points)),
        raw_score: Some(sum(|case| case.points)),
        auto_score: Some(sum(|case| case.points)),
        max_score: sum(|case| case.max_points),
        // The size of a penalty can depend on the whole score.
        late: submission.late.clone().map(|late| Lateness {
            penalty: Points::ZERO,
            ..late
        }),
        language: submission.language,
        message: submission
            .message
            .clone()
            .filter(|_| submission.status != Status::Graded),
        notes: submission.notes.clone(),
        build_failure: submission.build_failure.clone(),
        sources: submission.sources.clone(),
        untouched_starter: submission.untouched_starter,
        rules_broken: submission.rules_broken.clone(),
        other_files: submission.other_files.clone(),
        faults: submission.faults.iter().filter_map(fault).collect(),
        reproducers,
        cases,
        ..Submission::default()
    }
}
