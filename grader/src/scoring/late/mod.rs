//! Takes points off late work, by the platform's or the roster's record of when it came.

mod check;
#[cfg(test)]
mod tests;

use jiff::{SignedDuration, Timestamp};

use crate::assignment::{Deadline, LatePolicy, Submitted};
use crate::intake::names::{self, fold};
use crate::model::{Lateness, Points, Student};
use crate::text::words;

/// What stands between the names in a list of sections, in the languages whose dates we read.
const JOINTS: [&str; 9] = [
    ",", ";", " and ", " und ", " et ", " y ", " e ", " en ", " и ",
];

impl LatePolicy {
    /// Whether the work came after the last day, and so earns nothing.
    pub(super) fn is_too_late(&self, days: Option<u32>) -> bool {
        (days.zip(self.0.last_day)).is_some_and(|(days, last)| days > last)
    }

    /// Whether both times are known, and `time` is the earlier.
    pub(super) fn is_before(&self, time: &Option<String>, other: &Option<String>) -> bool {
        let both = self.time(time).latest().zip(self.time(other).latest());
        both.is_some_and(|(time, other)| time < other)
    }

    /// Whether `until` is the deadline that counts for `student`.
    pub(super) fn is_deadline_of(&self, student: &Student, until: &str) -> bool {
        self.time(&Some(until.into())).latest() == Some(self.deadline(student).instant())
    }

    fn time(&self, text: &Option<String>) -> Submitted {
        Submitted::parse(text.as_deref(), self.0.platform_time_zone.as_ref())
    }

    /// The latest deadline of the student's sections.
    fn usual_deadline(&self, student: &Student) -> &Deadline {
        let sections = self.0.sections.iter();
        let own = sections.filter(|(section, _)| is_in(student, section));
        let latest = own.map(|(_, deadline)| deadline).max();
        latest.unwrap_or(&self.0.deadline)
    }

    /// Whether the platform gave the student more time, and nothing says how much.
    fn has_unread_extension(&self, student: &Student) -> bool {
        student.extended_until.is_some()
            && self.time(&student.extended_until).latest().is_none()
            && !(self.0.extensions.keys()).any(|who| is_known_as(student, who))
    }

    /// A group has the latest extension of any member. One with no zone is read in the student's
    /// favour.
    fn deadline(&self, student: &Student) -> Deadline {
        let usual = self.usual_deadline(student);
        let recorded = self.time(&student.extended_until).latest();
        let recorded = recorded.map(|until| usual.moved_to(until));
        let extensions = self.0.extensions.iter();
        let own = extensions.filter(|(who, _)| is_known_as(student, who));
        let all = own.map(|(_, until)| until).chain(&recorded);
        all.fold(usual, Ord::max).clone()
    }

    /// None for work that is on time, as far as anyone knows.
    pub(super) fn lateness(
        &self,
        student: &Student,
        raw_score: Points,
        max_score: Points,
    ) -> Option<Lateness> {
        let (table, deadline) = (&self.0, self.deadline(student));
        let grace = SignedDuration::from_mins(table.grace_minutes.into());
        let days_begun = |time: Timestamp| deadline.days_begun(grace, time);

        let why_unknown = match self.time(&student.submitted_at) {
            Submitted::At(time) if self.has_unread_extension(student) => {
                days_begun(time)?;
                "This may be late, but the grader cannot read the extension on the platform"
            }
            Submitted::At(time) => {
                let days = days_begun(time)?;
                let (penalty, rule) = self.penalty(student, days, raw_score, max_score);
                let (time, deadline) = (deadline.show(time), deadline.show(deadline.instant()));
                let note = format!(
                    "Handed in {time}, on day {days} after the deadline of {deadline}; {rule}."
                );
                return Some(Lateness {
                    days: Some(days),
                    penalty,
                    note,
                });
            }
            Submitted::NoLaterThan(time) => {
                days_begun(time)?;
                "This may be late, but the platform's time has no zone"
            }
            Submitted::Unknown if student.marked_late == Some(true) => {
                "The platform says that this is late but gives no time"
            }
            Submitted::Unknown => return None,
        };
        let note = format!("{why_unknown}, so no points were taken off.");
        Some(Lateness {
            days: None,
            penalty: Points::ZERO,
            note,
        })
    }

    /// What `days` of lateness cost, and the rule in words.
    fn penalty(
        &self,
        student: &Student,
        days: u32,
        raw_score: Points,
        max_score: Points,
    ) -> (Points, String) {
        let table = &self.0;
        if let Some(last) = table.last_day.filter(|_| self.is_too_late(Some(days))) {
            let rule = match last {
                0 => "late work earns nothing".into(),
                _ => format!("work that comes after day {last} earns nothing"),
            };
            return (raw_score, rule);
        }
        let own = table
            .free_days_by_student
            .iter()
            .filter(|(who, _)| is_known_as(student, who));
        let free_days = own
            .map(|(_, days)| *days)
            .max()
            .or(student.free_days)
            .unwrap_or(table.free_days);
        let (base, of_what) = match self.is_of_earned_score() {
            true => (raw_score, "the score that was earned"),
            false => (max_score, "the maximum"),
        };
        let percent = f64::from(days.saturating_sub(free_days)) * table.percent_per_day;
        let percent = percent.min(table.max_percent.unwrap_or(f64::MAX));
        let penalty = Points::from(percent / 100.0 * base.get())
            .min(raw_score)
            .max(Points::ZERO);

        let which = match free_days {
            0 => "each day".to_owned(),
            _ => format!(
                "after {}, each day",
                words::count(free_days as usize, "free day")
            ),
        };
        let cap = table
            .max_percent
            .map_or(String::new(), |most| format!(", up to {most}% in all"));
        (
            penalty,
            format!("{which} costs {}% of {of_what}{cap}", table.percent_per_day),
        )
    }
}

fn is_known_as(student: &Student, who: &str) -> bool {
    student
        .identifiers()
        .any(|known| known.eq_ignore_ascii_case(who.trim()))
}

/// `A`, `a` and `Section A` are one section. A student's may be a list, such as `A, B, and C`, in
/// which a name may itself have a comma or an `and`.
fn is_in(student: &Student, section: &str) -> bool {
    let Some(own) = student.section.as_deref() else {
        return false;
    };
    let (mut starts, mut ends) = (vec![0], vec![own.len()]);
    for joint in JOINTS {
        for (at, _) in own.match_indices(joint) {
            ends.push(at);
            starts.push(at + joint.len());
        }
    }
    let short = |name: &str| fold(names::section(name.trim()).unwrap_or(name.trim()));
    let wanted = short(section);
    starts.iter().any(|start| {
        let mut parts = ends.iter().filter_map(|end| own.get(*start..*end));
        parts.any(|part| short(part) == wanted)
    })
}
