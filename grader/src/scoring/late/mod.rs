//! Takes points off late work, by the platform's or the roster's record of when it came.

use jiff::{SignedDuration, Timestamp};

use crate::assignment::{LatePolicy, Submitted};
use crate::intake::names::{self, fold};
use crate::model::{Lateness, Points, Student, Submission};
use crate::text::words;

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

    /// For staff: names in the policy that match nobody, and work whose time or section is not
    /// known. `class` is everyone, not one shard.
    pub fn warnings<'a>(&self, class: impl IntoIterator<Item = &'a Student>) -> Vec<String> {
        let class: Vec<_> = class.into_iter().collect();
        let extensions = self.0.extensions.keys().map(|who| ("extension", who));
        let free_days = self
            .0
            .free_days_by_student
            .keys()
            .map(|who| ("number of free days", who));
        let mut warnings: Vec<_> = (extensions.chain(free_days))
            .filter(|(_, who)| !class.iter().any(|student| is_known_as(student, who)))
            .map(|(what, who)| format!("the {what} for {who:?} matches nobody; name a student by id, student number or email address"))
            .collect();
        let sections = self.0.sections.keys();
        let empty = sections.filter(|section| !class.iter().any(|student| is_in(student, section)));
        warnings.extend(empty.map(|section| format!("nobody is in the section {section:?} of [late.sections]; check its name, or give each student's section in --roster")));

        let mut warn = |about: &dyn Fn(&Student) -> bool, what: &str| {
            let count = class.iter().filter(|student| about(student)).count();
            if count > 0 {
                warnings.push(format!("{count} of {} submissions {what}", class.len()));
            }
        };
        let is_unknown =
            |student: &Student| matches!(self.time(&student.submitted_at), Submitted::Unknown);
        warn(
            &|student| matches!(self.time(&student.submitted_at), Submitted::NoLaterThan(_)),
            "have a time with no zone, so they lost no points for lateness; set platform_time_zone under [late]",
        );
        warn(
            &|student| is_unknown(student) && student.submitted_at.is_none(),
            "have no time from a platform, so they lost no points for lateness; give their times in --roster, or check their lateness yourself",
        );
        warn(
            &|student| is_unknown(student) && student.submitted_at.is_some(),
            "have a time that the grader cannot read, so they lost no points for lateness; download in English, or give their times in --roster",
        );
        warn(
            &|student| student.section.is_none() && !self.0.sections.is_empty(),
            "have no section, so the main deadline applies to them; give their sections in --roster",
        );
        warnings
    }

    fn time(&self, text: &Option<String>) -> Submitted {
        Submitted::parse(text.as_deref(), self.0.platform_time_zone.as_ref())
    }

    fn lateness(
        &self,
        student: &Student,
        raw_score: Points,
        max_score: Points,
    ) -> Option<Lateness> {
        let table = &self.0;
        let section = table
            .sections
            .iter()
            .find(|(section, _)| is_in(student, section));
        let usual = section.map_or(&table.deadline, |(_, deadline)| deadline);
        // A group has the longest extension of any member. One with no zone is read in the
        // student's favour.
        let recorded = match self.time(&student.extended_until) {
            Submitted::At(until) | Submitted::NoLaterThan(until) => Some(usual.moved_to(until)),
            Submitted::Unknown => None,
        };
        let extensions = table
            .extensions
            .iter()
            .filter(|(who, _)| is_known_as(student, who));
        let deadline = extensions
            .map(|(_, until)| until)
            .chain(&recorded)
            .fold(usual, Ord::max);
        let grace = SignedDuration::from_mins(table.grace_minutes.into());
        let days_begun = |time: Timestamp| deadline.days_begun(grace, time);

        let why_unknown = match self.time(&student.submitted_at) {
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
                "The platform marks this late but gives no time"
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

/// `A`, `a` and `Section A` are one section.
fn is_in(student: &Student, section: &str) -> bool {
    let short = |name: &str| fold(names::section(name.trim()).unwrap_or(name.trim()));
    student
        .section
        .as_deref()
        .is_some_and(|own| short(own) == short(section))
}

#[cfg(test)]
mod tests;
