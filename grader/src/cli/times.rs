//! What the grades folder knows about the times of submissions, and a download does not.

use std::collections::HashMap;

use crate::model::{Decision, Flag, Platform, Results, Student};
use crate::record::ClassMarks;

const OLD_TIME: &str = "old-time";

/// `student` with the time that staff gave them in a mark, if any.
pub fn as_marked(student: &Student, marks: &ClassMarks) -> Student {
    let mut newest_first = marks.get(&student.id).into_iter().flatten().rev();
    let time = newest_first.find_map(|mark| match &mark.decision {
        Decision::SubmittedAt(time) => Some(time.clone()),
        _ => None,
    });
    Student {
        submitted_at: time.or(student.submitted_at.clone()),
        ..student.clone()
    }
}

/// Moodle's times are in the worksheet, and not in the download. So this flags work that changed
/// while its time did not. The flag stays for as long as the worksheet is the old one.
pub fn flag_old_times(results: &mut Results, before: &Results, has_old_worksheet: bool) {
    let before: HashMap<_, _> = (before.submissions.iter())
        .map(|one| (&one.student.id, one))
        .collect();
    for now in &mut results.submissions {
        let Some(old) = before.get(&now.student.id) else {
            continue;
        };
        let time = &now.student.submitted_at;
        let was_flagged = old.flags.iter().any(|flag| flag.label == OLD_TIME);
        now.flags.retain(|flag| flag.label != OLD_TIME);
        if now.student.platform == Some(Platform::Moodle)
            && time.is_some()
            && *time == old.student.submitted_at
            && (now.work != old.work || was_flagged && has_old_worksheet)
        {
            now.flags.push(Flag {
                label: OLD_TIME.into(),
                detail: "The work has changed, but its time in the worksheet has not, so the \
                         lateness may be wrong. Name every download, and give a new worksheet \
                         to --gradebook."
                    .into(),
            });
        }
    }
}
