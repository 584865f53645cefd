//! What a student is told beside the cases: staff's marks, broken rules and other files.

use serde::Serialize;

use super::example::Place;
use crate::model::{
    AppliedMark, Decision, Item, Location, OtherFile, Points, SectionResult, Submission,
};

/// It holds only the marks that apply, and no author's name.
#[derive(Serialize)]
pub struct Marking<'a> {
    /// Marks that change the score or what is graded.
    pub decisions: Vec<ShownDecision<'a>>,
    pub sections: Vec<ShownSection<'a>>,
    /// Those on the whole work first, then by file and line.
    pub comments: Vec<Note<'a>>,
    pub rules: Vec<Note<'a>>,
    /// What the broken rules cost, in a sentence.
    pub rules_cost: String,
    pub other_files: &'a [OtherFile],
}

#[derive(Serialize)]
pub struct ShownDecision<'a> {
    pub effect: &'a str,
    pub reason: &'a str,
    pub diff: Option<&'a str>,
}

#[derive(Serialize)]
pub struct ShownSection<'a> {
    pub name: &'a str,
    pub points: Option<Points>,
    pub max_points: Points,
    pub letter: Option<&'a str>,
    /// Why it has no points, if it has none.
    pub why_no_points: &'static str,
    pub items: Vec<ShownItem<'a>>,
}

#[derive(Serialize)]
pub struct ShownItem<'a> {
    pub text: &'a str,
    /// With its sign: `-2` or `+1`.
    pub points: String,
    /// The lines at which it was given, and anything that was said with it.
    pub notes: Vec<Note<'a>>,
}

/// Some words, a line of the student's code, or both.
#[derive(Serialize)]
pub struct Note<'a> {
    pub text: &'a str,
    pub place: Option<Place<'a>>,
}

impl<'a> Marking<'a> {
    pub fn new(submission: &'a Submission) -> Self {
        let decision = |applied: &'a AppliedMark| ShownDecision {
            effect: &applied.effect,
            reason: &applied.mark.reason,
            diff: applied.diff.as_deref().map(str::trim_end),
        };
        let section = |section| ShownSection::new(section, submission);
        let sections = submission.sections.iter().filter(|section| {
            will_be_marked(submission) || section.points.is_some() || !section.items.is_empty()
        });
        let rules = submission.rules_broken.iter();
        Self {
            decisions: decisions(submission).map(decision).collect(),
            sections: sections.map(section).collect(),
            comments: notes(submission, &Decision::Comment),
            rules: rules
                .map(|rule| Note::new(&rule.message, Some(&rule.location), submission))
                .collect(),
            rules_cost: rules_cost(submission),
            other_files: &submission.other_files,
        }
    }

    /// Whether the student has more to read than the result of the cases.
    pub fn says_more(&self) -> bool {
        let lacking = |section: &ShownSection| section.points < Some(section.max_points);
        !(self.decisions.is_empty() && self.comments.is_empty() && self.rules.is_empty())
            || self.sections.iter().any(lacking)
            || self.other_files.iter().any(|file| file.problem.is_some())
    }
}

impl<'a> ShownSection<'a> {
    fn new(section: &'a SectionResult, submission: &'a Submission) -> Self {
        let item = |item: &'a Item| ShownItem {
            text: &item.text,
            points: signed(item.points),
            notes: notes(submission, &Decision::Item(item.name.clone())),
        };
        Self {
            name: &section.name,
            points: section.points,
            max_points: section.max_points,
            letter: section.letter.as_deref(),
            why_no_points: match will_be_marked(submission) {
                true => "not marked yet",
                false => "not counted",
            },
            items: section.items.iter().map(item).collect(),
        }
    }

    /// `8 / 10 (S)`, or words that cannot be taken for a zero.
    pub fn points_in_words(&self) -> String {
        match self.points {
            Some(points) => out_of(points, self.max_points, self.letter),
            None => format!("{} (out of {})", self.why_no_points, self.max_points),
        }
    }
}

impl<'a> Note<'a> {
    fn new(text: &'a str, location: Option<&'a Location>, submission: &'a Submission) -> Self {
        let place = location.map(|location| Place::new(location, &submission.sources));
        Self { text, place }
    }
}

fn rules_cost(submission: &Submission) -> String {
    let earned: f64 = submission.cases.iter().map(|case| case.points).sum();
    match submission.rules_penalty {
        Points::ZERO => "Breaking these rules took no points off the automatic score.".into(),
        // Only where hidden cases are held back, since they decide how much there was to lose.
        cost if cost > earned.into() => {
            format!("Breaking these rules costs up to {}.", cost.in_words())
        }
        cost => format!("Breaking these rules cost {}.", cost.in_words()),
    }
}

/// Nobody will mark the remaining sections of a student who has a score, or is excluded.
fn will_be_marked(submission: &Submission) -> bool {
    submission.score.is_none() && !submission.excluded
}

/// `87.5 / 100`, or `87.5 / 100 (S)`.
pub fn out_of(points: Points, max: Points, letter: Option<&str>) -> String {
    let letter = letter.map(|letter| format!(" ({letter})"));
    format!("{points} / {max}{}", letter.unwrap_or_default())
}

/// The marks that apply and are not a part of marking by hand.
pub fn decisions(submission: &Submission) -> impl Iterator<Item = &AppliedMark> {
    let is_decision = |applied: &&AppliedMark| match applied.mark.decision {
        Decision::Score(_)
        | Decision::Adjust(_)
        | Decision::Source(_)
        | Decision::Answer(_)
        | Decision::SubmittedAt(_)
        | Decision::Extend(_)
        | Decision::Exclude => applied.applies,
        Decision::Item(_) | Decision::Comment | Decision::Done(_) | Decision::Note => false,
    };
    submission.marks.iter().filter(is_decision)
}

/// What the marks with this decision say. A line of other code is left out.
fn notes<'a>(submission: &'a Submission, decision: &Decision) -> Vec<Note<'a>> {
    let mut notes = Vec::new();
    for AppliedMark { mark, applies, .. } in &submission.marks {
        let is_here = mark.is_on_code_of(&submission.work);
        let location = mark.location.as_ref().filter(|_| is_here);
        let says_something = location.is_some() || !mark.reason.is_empty();
        if *applies && mark.decision == *decision && says_something {
            notes.push(Note::new(&mark.reason, location, submission));
        }
    }
    notes.sort_by_key(|note| note.place.as_ref().map(|place| (place.source, place.line)));
    notes
}

fn signed(points: Points) -> String {
    format!("{}{points}", if points > Points::ZERO { "+" } else { "" })
}
