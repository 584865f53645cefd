//! Finds the names and times that the late policy cannot trust.

use anyhow::{Result, anyhow, bail, ensure};
use jiff::SignedDuration;

use super::{is_in, is_known_as};
use crate::assignment::{LatePolicy, Submitted};
use crate::model::Student;

/// A time that is further than this from the deadline more likely has the wrong year.
const MOST_DAYS: i64 = 200;

impl LatePolicy {
    /// Fails if a name in the policy fits two students. One person may be in two groups.
    pub fn check_names(&self, class: &[Student]) -> Result<()> {
        for who in (self.0.extensions.keys()).chain(self.0.free_days_by_student.keys()) {
            let who = who.trim();
            let mut fitting = class.iter().filter(|student| {
                is_known_as(student, who) || student.id_in_download().eq_ignore_ascii_case(who)
            });
            let Some(first) = fitting.next() else {
                continue;
            };
            let person = first.member_known_as(who);
            if let Some(other) =
                fitting.find(|other| person.is_none() || other.member_known_as(who) != person)
            {
                bail!(
                    "{who:?} under [late] in assignment.toml fits both {} and {}; use an id or an \
                     email address that only one of them has",
                    first.id,
                    other.id
                );
            }
        }
        Ok(())
    }

    /// Fails if the student's time or extension is implausibly far from their deadline.
    pub fn check_times(&self, student: &Student) -> Result<()> {
        let margin = SignedDuration::from_hours(24 * MOST_DAYS);
        let usual = self.usual_deadline(student);
        // An extension in the rubric is trusted, so that any time can be allowed.
        let own = self.deadline(&Student {
            extended_until: None,
            ..student.clone()
        });
        for (what, text) in [
            ("time", &student.submitted_at),
            ("extension", &student.extended_until),
        ] {
            let Some(time) = self.time(text).latest() else {
                continue;
            };
            ensure!(
                time.duration_until(usual.instant()) <= margin
                    && time.duration_since(own.instant()) <= margin,
                "the {what} of {} is {}, more than {MOST_DAYS} days from the deadline of {}; check \
                 the year of both. If the work really is that late, give the student an extension \
                 under [late.extensions] in assignment.toml",
                student.id,
                text.as_deref().unwrap_or_default(),
                usual.show(usual.instant())
            );
        }
        Ok(())
    }

    /// The extension that staff mean by `typed`, in the deadline's zone.
    pub fn extension(&self, typed: &str, student: &Student) -> Result<String> {
        let usual = self.usual_deadline(student);
        let until = Submitted::typed(typed, Some(self)).map_err(|why| anyhow!(why))?;
        let text = usual.show(until);
        ensure!(
            until > usual.instant(),
            "{text} is not after the deadline of {}; check its date",
            usual.show(usual.instant())
        );
        self.check_times(&Student {
            submitted_at: None,
            extended_until: Some(text.clone()),
            ..student.clone()
        })?;
        Ok(text)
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
        warnings.extend(empty.map(|section| format!("nobody is in the class section {section:?} of [late.sections]; check its name, or give each student's class section in --roster")));

        let class = Vec::from_iter(class.into_iter().filter(|student| !student.absent));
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
            &|student| self.has_unread_extension(student),
            "have an extension that the grader cannot read, so they lost no points for lateness; download in English, or give it to `grader mark ID --extend TIME`",
        );
        warn(
            &|student| student.section.is_none() && !self.0.sections.is_empty(),
            "have no class section, so the main deadline applies to them; give their class sections in --roster",
        );
        warnings
    }
}
