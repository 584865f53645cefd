//! What the page can ask to have done to a student's marks.

use std::fmt;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::assignment::Section;
use crate::model::{Decision, Location, Mark, Points, Submission};
use crate::text::escape;

const MOST_CHARACTERS: usize = 4000;
const MOST_POINTS: f64 = 1e6;

/// One operation. It says what to change, never what the marks should be afterwards, so it
/// cannot undo what someone else did in the meantime.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Action {
    Give {
        item: String,
    },
    /// At the target's line, or everywhere if the target has no line.
    Take {
        item: String,
    },
    Comment {
        text: String,
    },
    Done {
        sections: Vec<String>,
    },
    Remove {
        mark: String,
    },
    /// Makes a mark that was made on earlier work a mark on the present work.
    Keep {
        mark: String,
    },
    Score {
        points: Points,
        reason: String,
    },
    Adjust {
        points: Points,
        reason: String,
    },
    Exclude {
        reason: String,
    },
    /// By its index among the submission's choices.
    Choose {
        choice: usize,
    },
}

/// The student that an action is for.
#[derive(Serialize, Deserialize)]
pub struct Target {
    pub key: String,
    /// The work that the page showed.
    pub work: String,
    pub place: Option<SourceLine>,
}

/// A line of source, with no file name, which could show who wrote it.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct SourceLine {
    /// An index of the submission's sources.
    file: usize,
    line: u32,
}

impl SourceLine {
    pub fn of(location: &Location, submission: &Submission) -> Option<Self> {
        let file = (submission.sources.iter()).position(|file| file.path == location.file)?;
        let line = location.line;
        Some(Self { file, line })
    }

    fn location(self, submission: &Submission) -> Option<Location> {
        let file = submission
            .sources
            .get(self.file)
            .filter(|_| self.line > 0)?;
        Location::within(&submission.sources, &file.path, self.line)
    }
}

/// Why a request cannot be met, in words that name no student.
#[derive(Debug)]
pub struct Refusal(pub &'static str);

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for Refusal {}

/// The line of a mark. None for a mark on earlier work, whose line is not a line of this work.
pub fn current_location<'a>(mark: &'a Mark, submission: &Submission) -> Option<&'a Location> {
    mark.location
        .as_ref()
        .filter(|_| mark.is_on_code_of(&submission.work))
}

fn is_current(mark: &Mark, submission: &Submission) -> bool {
    (mark.work.as_ref()).is_none_or(|work| *work == submission.work)
}

/// What the page calls a mark.
pub fn mark_id(mark: &Mark, submission: &Submission) -> String {
    let location = current_location(mark, submission).cloned();
    let described = format!(
        "{:?}",
        Mark {
            location,
            ..mark.clone()
        }
    );
    blake3::hash(described.as_bytes()).to_hex()[..16].into()
}

/// One student's work, ready to be marked.
pub struct Marker<'a> {
    submission: &'a Submission,
    sections: &'a [Section],
    author: &'a str,
    location: Option<Location>,
}

impl<'a> Marker<'a> {
    pub fn new(
        target: &Target,
        submission: &'a Submission,
        sections: &'a [Section],
        author: &'a str,
    ) -> Result<Self> {
        ensure!(
            target.work == submission.work,
            Refusal("the student's work has changed since the page showed it. Look at it again.")
        );
        let no_line = || Refusal("the student's code has no such line.");
        let location = (target.place).map(|place| place.location(submission).ok_or_else(no_line));
        Ok(Self {
            submission,
            sections,
            author,
            location: location.transpose()?,
        })
    }

    pub fn apply(&self, action: &Action, marks: &mut Vec<Mark>) -> Result<()> {
        match action {
            Action::Give { item } => {
                let mut items = self.sections.iter().flat_map(|one| &one.items);
                let is_known = items.any(|known| known.name == *item);
                ensure!(is_known, Refusal("the rubric no longer has that item."));
                self.add_once(marks, Decision::Item(item.clone()), String::new())?;
            }
            Action::Take { item } => marks.retain(|mark| {
                let is_here = self.location.is_none() || mark.location == self.location;
                !(is_here && mark.decision == Decision::Item(item.clone()))
                    || self.is_of_other_attempt(mark)
            }),
            Action::Comment { text } => self.add_once(marks, Decision::Comment, checked(text)?)?,
            Action::Done { sections } => {
                for name in sections {
                    let is_known = self.sections.iter().any(|one| one.name == *name);
                    ensure!(is_known, Refusal("the rubric no longer has that section."));
                    let done = Decision::Done(name.clone());
                    marks.retain(|mark| {
                        mark.decision != done
                            || is_current(mark, self.submission)
                            || self.is_of_other_attempt(mark)
                    });
                    self.add_once(marks, done, String::new())?;
                }
            }
            Action::Remove { mark } => {
                if let Some(index) = marks
                    .iter()
                    .position(|one| mark_id(one, self.submission) == *mark)
                {
                    marks.remove(index);
                }
            }
            Action::Keep { mark } => {
                let found = marks
                    .iter_mut()
                    .find(|one| mark_id(one, self.submission) == *mark);
                let found = found.ok_or(Refusal("someone has removed that mark."))?;
                *found = self.mark(found.decision.clone(), found.reason.clone())?;
            }
            Action::Score { points, reason } => {
                marks.push(self.mark(Decision::Score(*points), checked(reason)?)?);
            }
            Action::Adjust { points, reason } => {
                marks.push(self.mark(Decision::Adjust(bounded(*points)?), checked(reason)?)?);
            }
            Action::Exclude { reason } => {
                self.add_once(marks, Decision::Exclude, checked(reason)?)?
            }
            Action::Choose { choice } => {
                let answer = self.submission.choices.get(*choice);
                let first = answer.and_then(|answer| answer.sources.first());
                let first = first.ok_or(Refusal("the student has no such answer."))?;
                marks.retain(|mark| {
                    !matches!(mark.decision, Decision::Answer(_)) || self.is_of_other_attempt(mark)
                });
                let reason = "You handed in more than one answer.".to_owned();
                marks.push(self.mark(Decision::Answer(first.origin.clone()), reason)?);
            }
        }
        Ok(())
    }

    /// Two tabs, or a student and their group, may ask for the same mark.
    fn add_once(&self, marks: &mut Vec<Mark>, decision: Decision, reason: String) -> Result<()> {
        let new = self.mark(decision, reason)?;
        let same = |old: &Mark| {
            (&old.decision, &old.reason, &old.location)
                == (&new.decision, &new.reason, &new.location)
        };
        if !marks
            .iter()
            .any(|old| same(old) && is_current(old, self.submission))
        {
            marks.push(new);
        }
        Ok(())
    }

    fn mark(&self, decision: Decision, reason: String) -> Result<Mark> {
        let has_line = matches!(decision, Decision::Item(_) | Decision::Comment);
        let mark = self.submission.mark(decision, &reason, self.author);
        Ok(Mark {
            location: self.location.clone().filter(|_| has_line),
            ..mark.map_err(|_| {
                Refusal("give a score from 0 to the maximum. For a bonus, adjust the score.")
            })?
        })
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

fn checked(text: &str) -> Result<String> {
    let text = text.trim();
    ensure!(
        !text.is_empty(),
        Refusal("write some words for the student first.")
    );
    ensure!(
        text.chars().count() <= MOST_CHARACTERS,
        Refusal("the text is too long. Split it into several comments.")
    );
    Ok(escape::block(&text.replace("\r\n", "\n")))
}

fn bounded(points: Points) -> Result<Points> {
    let is_bounded = points.get().abs() <= MOST_POINTS;
    ensure!(is_bounded, Refusal("that number of points is too large."));
    Ok(points)
}
