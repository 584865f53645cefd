//! Scores the sections that a person marks.

use super::attempt::is_missing;
use crate::assignment::Section;
use crate::model::{AppliedMark, Decision, Item, Points, SectionResult, Submission};

/// Fills in `submission.sections` from its marks. Returns a sentence about each mark that names
/// something that the rubric does not have.
pub fn score(submission: &mut Submission, sections: &[Section]) -> Vec<String> {
    if is_missing(submission) && !submission.excluded {
        submission.sections = sections.iter().map(with_no_work).collect();
        for applied in &mut submission.marks {
            if matches!(applied.mark.decision, Decision::Item(_) | Decision::Done(_)) {
                (applied.applies, applied.stale) = (false, false);
            }
        }
        return Vec::new();
    }
    let marks = &submission.marks;
    submission.sections = sections
        .iter()
        .map(|section| of_section(section, marks))
        .collect();

    let mut problems = Vec::new();
    let results = &submission.sections;
    for applied in &mut submission.marks {
        match &applied.mark.decision {
            Decision::Item(name) => match find_item(results, name) {
                Some((section, item)) => {
                    let sign = if item.points > Points::ZERO { "+" } else { "" };
                    applied.effect = format!("{} ({sign}{})", item.text, item.points.in_words());
                    // A person has looked at the new work, and has kept the item.
                    applied.stale &= section.points.is_none();
                }
                None => {
                    applied.applies = false;
                    problems.push(format!(
                        "The item `{name}` was given, but the rubric no longer has it, so it does not count."
                    ));
                }
            },
            Decision::Done(name) => {
                applied.applies &= results.iter().any(|section| section.name == *name)
            }
            Decision::Comment => {
                applied.stale &=
                    results.is_empty() || results.iter().any(|section| section.points.is_none())
            }
            Decision::Score(_)
            | Decision::Adjust(_)
            | Decision::Source(_)
            | Decision::Answer(_)
            | Decision::SubmittedAt(_)
            | Decision::Extend(_)
            | Decision::Note
            | Decision::Exclude => {}
        }
    }
    problems.dedup();
    problems
}

fn find_item<'a>(all: &'a [SectionResult], name: &str) -> Option<(&'a SectionResult, &'a Item)> {
    all.iter().find_map(|section| {
        let item = section.items.iter().find(|item| item.name == name)?;
        Some((section, item))
    })
}

fn of_section(section: &Section, marks: &[AppliedMark]) -> SectionResult {
    let has = |decision: Decision| {
        marks
            .iter()
            .any(|applied| applied.applies && applied.mark.decision == decision)
    };
    let is_given = |item: &&Item| has(Decision::Item(item.name.clone()));
    let mut result = SectionResult {
        name: section.name.clone(),
        points: None,
        max_points: section.max,
        letter: None,
        items: section.items.iter().filter(is_given).cloned().collect(),
    };
    if has(Decision::Done(section.name.clone())) {
        let points = points_so_far(&result);
        (result.points, result.letter) = (Some(points), section.letters.of(points, section.max));
    }
    result
}

/// What the section earns if no other item is given.
pub fn points_so_far(section: &SectionResult) -> Points {
    let items = section.items.iter();
    let sum = items.fold(section.max_points, |sum, item| sum + item.points);
    sum.max(Points::ZERO)
}

fn with_no_work(section: &Section) -> SectionResult {
    SectionResult {
        name: section.name.clone(),
        points: Some(Points::ZERO),
        max_points: section.max,
        letter: section.letters.of(Points::ZERO, section.max),
        items: Vec::new(),
    }
}
