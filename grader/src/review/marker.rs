//! Applies one action to one student's marks.

use anyhow::{Result, ensure};

use super::action::{Action, Refusal, SourceLine, Target, mark_id};
use super::earlier::EarlierWork;
use crate::assignment::Section;
use crate::model::{AppliedMark, Decision, Location, Mark, Points, Status, Submission};
use crate::record::GradesFolder;
use crate::scoring;
use crate::text::escape;

const MOST_CHARACTERS: usize = 4000;
const MOST_POINTS: f64 = 1e6;

/// One student's work, ready to be marked.
pub struct Marker<'a> {
    pub submission: &'a Submission,
    pub sections: &'a [Section],
    pub author: &'a str,
    pub folder: &'a GradesFolder,
}

impl Marker<'_> {
    pub fn apply(&self, target: &Target, action: &Action, marks: &mut Vec<Mark>) -> Result<()> {
        ensure!(
            target.work == self.submission.work,
            Refusal("the student's work has changed since the page showed it. Look at it again.")
        );
        ensure!(
            target.choice == self.choice(marks),
            Refusal(
                "someone has chosen another answer since the page showed this one. Look at it again."
            )
        );
        self.step(action, target.place, marks)
    }

    fn step(
        &self,
        action: &Action,
        place: Option<SourceLine>,
        marks: &mut Vec<Mark>,
    ) -> Result<()> {
        let no_line = || Refusal("the student's code has no such line.");
        let location = place.map(|place| place.location(self.submission).ok_or_else(no_line));
        let location = location.transpose()?;
        match action {
            Action::Give { item } => {
                let mut items = self.sections.iter().flat_map(|one| &one.items);
                let is_known = items.any(|known| known.name == *item);
                ensure!(is_known, Refusal("the rubric no longer has that item."));
                let new = self.mark(Decision::Item(item.clone()), "")?;
                self.add_once(marks, new, location);
            }
            Action::Take { item } => marks.retain(|mark| {
                let is_here = location.is_none()
                    || (mark.location == location && mark.is_on_code_of(&self.submission.work));
                !(is_here && mark.decision == Decision::Item(item.clone()))
                    || self.is_of_other_attempt(mark)
            }),
            Action::Comment { text } => {
                let new = self.mark(Decision::Comment, &checked(text)?)?;
                self.add_once(marks, new, location);
            }
            Action::Done { sections } => self.finish(sections, marks)?,
            Action::Remove { mark } => drop(take(marks, mark)),
            Action::Keep { mark } => self.keep(mark, location, marks)?,
            Action::Score { points, reason } => {
                marks.push(self.mark(Decision::Score(*points), &checked(reason)?)?);
            }
            Action::Adjust { points, reason } => {
                marks.push(self.mark(Decision::Adjust(bounded(*points)?), &checked(reason)?)?);
            }
            Action::Exclude { reason } => {
                let new = self.mark(Decision::Exclude, &checked(reason)?)?;
                self.add_once(marks, new, None);
            }
            Action::Choose { choice } => self.choose(*choice, marks)?,
            Action::All { steps } => {
                for step in steps {
                    self.step(&step.action, step.place, marks)?;
                }
            }
        }
        Ok(())
    }

    fn finish(&self, names: &[String], marks: &mut Vec<Mark>) -> Result<()> {
        ensure!(
            self.submission.choices.is_empty()
                || self.submission.status != Status::Ambiguous
                || self.choice(marks).is_some(),
            Refusal(
                "this student handed in several answers. Open the tab of the one that counts, and choose it first."
            )
        );
        let mut earlier = self.submission.marks.iter();
        ensure!(
            !earlier.any(|one| marks.contains(&one.mark) && self.would_be_lost(one, names)),
            Refusal("this student has marks on earlier work. Keep or remove them first.")
        );
        for name in names {
            let is_known = self.sections.iter().any(|one| one.name == *name);
            ensure!(is_known, Refusal("the rubric no longer has that section."));
            let done = Decision::Done(name.clone());
            marks.retain(|mark| {
                mark.decision != done || self.is_current(mark) || self.is_of_other_attempt(mark)
            });
            self.add_once(marks, self.mark(done, "")?, None);
        }
        Ok(())
    }

    /// Whether the student would never see this comment, or this item's line, once the sections
    /// called `names` are finished.
    fn would_be_lost(&self, applied: &AppliedMark, names: &[String]) -> bool {
        let mut sections = self.submission.sections.iter();
        let is_lost = match &applied.mark.decision {
            Decision::Comment => {
                sections.all(|one| one.points.is_some() || names.contains(&one.name))
            }
            Decision::Item(name) if applied.mark.location.is_some() => sections.any(|one| {
                names.contains(&one.name) && one.items.iter().any(|item| item.name == *name)
            }),
            _ => false,
        };
        is_lost && applied.stale && !applied.mark.is_on_code_of(&self.submission.work)
    }

    fn keep(&self, id: &str, location: Option<Location>, marks: &mut Vec<Mark>) -> Result<()> {
        let old = take(marks, id).ok_or(Refusal("someone has changed or removed that mark."))?;
        let new = self.mark(old.decision.clone(), &old.reason)?;
        match &old.decision {
            Decision::Done(name) => self.finish(std::slice::from_ref(name), marks)?,
            Decision::Item(_) | Decision::Comment => {
                let now = || EarlierWork::new(self.submission, self.folder).line_now(&old);
                self.add_once(marks, new, location.or_else(now));
            }
            _ => marks.push(new),
        }
        Ok(())
    }

    fn choose(&self, choice: usize, marks: &mut Vec<Mark>) -> Result<()> {
        let answer = self.submission.choices.get(choice);
        let first = answer.and_then(|answer| answer.sources.first());
        let first = first.ok_or(Refusal("the student has no such answer."))?;
        // A choice among earlier work stays while marks on that work may need it to find their lines.
        marks.retain(|mark| {
            !matches!(mark.decision, Decision::Answer(_))
                || !mark.is_on_code_of(&self.submission.work)
        });
        let reason = "You handed in more than one answer.";
        marks.push(self.mark(Decision::Answer(first.origin.clone()), reason)?);
        Ok(())
    }

    fn choice(&self, marks: &[Mark]) -> Option<usize> {
        let Submission { choices, work, .. } = self.submission;
        scoring::chosen(choices, work, marks.iter())
    }

    /// Two tabs, or a student and their group, may ask for the same mark.
    fn add_once(&self, marks: &mut Vec<Mark>, new: Mark, location: Option<Location>) {
        let is_same = |old: &Mark| {
            (&old.decision, &old.reason, &old.location) == (&new.decision, &new.reason, &location)
        };
        if !marks.iter().any(|old| is_same(old) && self.is_current(old)) {
            marks.push(Mark { location, ..new });
        }
    }

    fn mark(&self, decision: Decision, reason: &str) -> Result<Mark, Refusal> {
        let mark = self.submission.mark(decision, reason, self.author);
        mark.or(Err(Refusal(
            "give a score from 0 to the maximum. For a bonus, adjust the score.",
        )))
    }

    fn is_current(&self, mark: &Mark) -> bool {
        (mark.work.as_ref()).is_none_or(|work| *work == self.submission.work)
    }

    /// Where the best attempt counts, marking one attempt leaves the marks of the others alone.
    fn is_of_other_attempt(&self, mark: &Mark) -> bool {
        let has_it = |attempt: &Submission| {
            attempt.marks.iter().any(|applied| {
                applied.mark.decision == mark.decision && applied.mark.work == mark.work
            })
        };
        !has_it(self.submission) && self.submission.other_attempts.iter().any(has_it)
    }
}

/// Removes the mark that the page calls `id`.
fn take(marks: &mut Vec<Mark>, id: &str) -> Option<Mark> {
    let index = marks.iter().position(|mark| mark_id(mark) == id)?;
    Some(marks.remove(index))
}

fn checked(text: &str) -> Result<String> {
    let text = text.trim();
    ensure!(
        !text.is_empty(),
        Refusal("write some words for the student first.")
    );
    ensure!(
        text.chars().count() <= MOST_CHARACTERS,
        Refusal(
            "the text has over 4,000 characters. Shorten it, or split it into several comments."
        )
    );
    Ok(escape::block(&text.replace("\r\n", "\n")))
}

fn bounded(points: Points) -> Result<Points> {
    let is_bounded = points.get().abs() <= MOST_POINTS;
    ensure!(is_bounded, Refusal("that number of points is too large."));
    Ok(points)
}
