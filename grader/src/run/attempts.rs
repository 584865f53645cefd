//! Chooses among a student's graded attempts.

use crate::model::{Status, Submission};

/// The attempt with the highest score after lateness. Of equal ones, `latest` counts.
pub fn best(latest: Submission, earlier: Vec<Submission>) -> Submission {
    let count = earlier.len() + 1;
    // An attempt that we failed to grade may be the best one, so it must not be passed over.
    let rank = |attempt: &Submission| (attempt.status == Status::GraderError, attempt.score);
    let mut best = earlier.into_iter().fold(latest, |best, other| {
        if rank(&other) > rank(&best) {
            other
        } else {
            best
        }
    });
    if count > 1 && best.status != Status::GraderError {
        let time = best.student.submitted_at.as_ref();
        let which = time
            .map(|time| format!(": the one of {time}"))
            .unwrap_or_default();
        best.notes
            .push(format!("The best of {count} attempts counts{which}."));
    }
    best
}
