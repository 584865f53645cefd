//! Where a student stands: whether their score is final, and what is unusual about it.

use super::marking;
use crate::model::{Decision, Points, Status, Submission};

/// The tag of a student who waits for a person to mark their work.
pub const TO_MARK: &str = "to-mark";

/// Whether the student has no final grade because a person has not marked every section.
pub fn awaits_marking(submission: &Submission) -> bool {
    submission.score.is_none() && !submission.excluded && submission.status != Status::GraderError
}

/// The most that the code can earn without the sections that a person marks.
pub fn automatic_max(submission: &Submission) -> Points {
    let sections = submission.sections.iter();
    sections.fold(submission.max_score, |max, one| max - one.max_points)
}

/// Why the student's score is in no statistic, in words that follow a number of students.
pub fn why_not_counted(submission: &Submission) -> Option<&'static str> {
    if submission.excluded {
        Some("excluded")
    } else if submission.status == Status::Ambiguous && !submission.has_set_score() {
        Some("ambiguous")
    } else if awaits_marking(submission) {
        Some("not marked yet")
    } else {
        submission.score.is_none().then_some("with a grader error")
    }
}

/// Single words to show beside the status.
pub fn tags(submission: &Submission) -> Vec<&'static str> {
    let is_late = match submission.late.as_ref().and_then(|late| late.days) {
        // The policy knows of extensions, and the platform's own mark may not.
        Some(days) => days > 0,
        None => submission.student.marked_late == Some(true),
    };
    let is_changed = marking::decisions(submission).any(|m| m.mark.decision != Decision::Exclude);
    let tags = [
        ("late", is_late),
        ("marked", is_changed),
        ("excluded", submission.excluded),
        (TO_MARK, awaits_marking(submission)),
    ];
    let that_hold = tags.into_iter().filter(|(_, holds)| *holds);
    that_hold.map(|(tag, _)| tag).collect()
}
