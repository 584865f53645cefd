//! Takes points off late work, by the platform's record of when it came.

use jiff::SignedDuration;

use crate::assignment::{LatePolicy, Submitted};
use crate::model::{Lateness, Points, Student, Submission};

impl LatePolicy {
    /// Sets `score` and `late` afresh from `raw_score` and `student`.
    pub fn apply(&self, submission: &mut Submission) {
        let raw = submission.raw_score;
        submission.late = self.lateness(
            &submission.student,
            raw.unwrap_or_default(),
            submission.max_score,
        );
        let penalty = submission
            .late
            .as_ref()
            .map_or(Points::ZERO, |late| late.penalty);
        submission.score = raw.map(|raw| raw - penalty);
    }

    /// For staff: extensions that match nobody, and work whose time is not known.
    /// `class` is everyone, not one shard.
    pub fn warnings<'a>(&self, class: impl IntoIterator<Item = &'a Student>) -> Vec<String> {
        let class: Vec<_> = class.into_iter().collect();
        let unmatched = self
            .0
            .extensions
            .keys()
            .filter(|who| !class.iter().any(|student| is_known_as(student, who)));
        let mut warnings: Vec<_> = unmatched
            .map(|who| format!("the extension for {who:?} matches nobody; name a student by id, student number or email address"))
            .collect();

        let count = |wanted: fn(Submitted) -> bool| {
            class
                .iter()
                .filter(|student| wanted(self.submitted(student)))
                .count()
        };
        let undated = [
            (
                count(|time| matches!(time, Submitted::NoLaterThan(_))),
                "have a time with no zone",
                "set platform_time_zone under [late]",
            ),
            (
                count(|time| matches!(time, Submitted::Unknown)),
                "have no time from a platform",
                "check their lateness yourself",
            ),
        ];
        for (count, lack, advice) in undated.into_iter().filter(|(count, ..)| *count > 0) {
            warnings.push(format!(
                "{count} of {} submissions {lack}, so they lost no points for lateness; {advice}",
                class.len()
            ));
        }
        warnings
    }

    fn submitted(&self, student: &Student) -> Submitted {
        Submitted::parse(
            student.submitted_at.as_deref(),
            self.0.platform_time_zone.as_ref(),
        )
    }

    fn lateness(
        &self,
        student: &Student,
        raw_score: Points,
        max_score: Points,
    ) -> Option<Lateness> {
        // A group has the longest extension of any member.
        let extensions = self
            .0
            .extensions
            .iter()
            .filter(|(who, _)| is_known_as(student, who));
        let deadline = extensions
            .map(|(_, until)| until)
            .max()
            .unwrap_or(&self.0.deadline);
        let grace = SignedDuration::from_mins(self.0.grace_minutes.into());
        let unknown = |why: &str| {
            let note = format!("{why}, so no points were taken off.");
            Some(Lateness {
                days: None,
                penalty: Points::ZERO,
                note,
            })
        };
        match self.submitted(student) {
            Submitted::At(time) => {
                let days = deadline.days_begun(grace, time)?;
                let share = f64::from(days) * self.0.percent_per_day / 100.0;
                let penalty = Points::from(share * max_score.get()).min(raw_score);
                let note = format!(
                    "Handed in {}, on day {days} after the deadline of {}; each day costs {}% of the maximum.",
                    deadline.show(time),
                    deadline.show(deadline.instant()),
                    self.0.percent_per_day,
                );
                Some(Lateness {
                    days: Some(days),
                    penalty,
                    note,
                })
            }
            Submitted::NoLaterThan(time) => {
                deadline.days_begun(grace, time)?;
                unknown("This may be late, but the platform's time has no zone")
            }
            Submitted::Unknown if student.marked_late == Some(true) => {
                unknown("The platform marks this late but gives no time")
            }
            Submitted::Unknown => None,
        }
    }
}

fn is_known_as(student: &Student, who: &str) -> bool {
    let members = student
        .members
        .iter()
        .flat_map(|member| [&member.sid, &member.email])
        .flatten();
    members
        .chain([&student.id])
        .any(|known| known.eq_ignore_ascii_case(who.trim()))
}

#[cfg(test)]
mod tests;
