//! Applies staff's marks to a graded submission, and takes them off again.

use std::mem::{self, discriminant};

use similar::TextDiff;

use super::sections;
use crate::assignment::Rubric;
use crate::model::{
    Answer, AppliedMark, BeforeMarks, Decision, Flag, Mark, Points, SourceFile, Submission,
};

/// The label of the flags that are set here.
const FLAG: &str = "bad-mark";

/// Scores `submission` with `marks`, in place of any marks that it had. `rubric` is None for
/// results that were stored without one: their late penalty then stays as it is.
///
/// If [`answer_to_grade`] gives other sources, call [`with_other_answer`] first.
pub fn rescore(submission: &mut Submission, rubric: Option<&Rubric>, marks: &[Mark]) {
    match answer_to_grade(submission, marks) {
        Some(_) => restore_fields(submission),
        None => remove_marks(submission),
    }
    let sections = rubric.map_or(&[][..], |rubric| &rubric.sections);
    if !marks.is_empty() || !sections.is_empty() {
        submission.before_marks = Some(BeforeMarks {
            score: submission.score,
            raw_score: submission.raw_score,
            max_score: submission.max_score,
            late: submission.late.clone(),
            submitted_at: submission.student.submitted_at.clone(),
        });
        submission.marks = (0..marks.len())
            .map(|at| applied(submission, &marks[at], &marks[at + 1..]))
            .collect();
        let problems = sections::score(submission, sections);
        for problem in problems {
            flag(submission, problem);
        }
        add_up(submission, rubric);
    }
    submission.letter = rubric
        .zip(submission.score)
        .and_then(|(rubric, score)| rubric.letters.of(score, submission.max_score));
}

/// Leaves `submission` as grading made it.
pub fn remove_marks(submission: &mut Submission) {
    if let Some(handed_in) = submission.handed_in.take() {
        *submission = *handed_in;
    }
    restore_fields(submission);
}

/// The sources that `marks` say to grade in place of those that were handed in.
pub fn answer_to_grade<'a>(submission: &'a Submission, marks: &'a [Mark]) -> Option<&'a Answer> {
    let mut current = marks
        .iter()
        .rev()
        .filter(|mark| !is_stale(submission, mark));
    current.find_map(|mark| answer_of(submission, mark))
}

/// The result of `other` sources, with the student, time and files of what was `handed_in`.
pub fn with_other_answer(handed_in: Submission, mut other: Submission) -> Submission {
    restore_fields(&mut other);
    other.student.clone_from(&handed_in.student);
    other.work.clone_from(&handed_in.work);
    other.notes.clone_from(&handed_in.notes);
    other.choices.clone_from(&handed_in.choices);
    other.other_files.clone_from(&handed_in.other_files);
    for flag in &handed_in.flags {
        if !other.flags.contains(flag) {
            other.flags.push(flag.clone());
        }
    }
    other.handed_in = Some(Box::new(handed_in));
    other
}

fn restore_fields(submission: &mut Submission) {
    if let Some(before) = submission.before_marks.take() {
        submission.score = before.score;
        submission.raw_score = before.raw_score;
        submission.max_score = before.max_score;
        submission.late = before.late;
        submission.student.submitted_at = before.submitted_at;
    }
    submission.marks.clear();
    submission.sections.clear();
    submission.flags.retain(|flag| flag.label != FLAG);
    (submission.letter, submission.excluded) = (None, false);
}

fn is_stale(submission: &Submission, mark: &Mark) -> bool {
    mark.work
        .as_ref()
        .is_some_and(|work| *work != submission.work)
}

fn answer_of<'a>(submission: &'a Submission, mark: &'a Mark) -> Option<&'a Answer> {
    if let Decision::Source(answer) = &mark.decision {
        return Some(answer);
    }
    let Decision::Answer(origin) = &mark.decision else {
        return None;
    };
    let is_it = |answer: &&Answer| {
        answer
            .sources
            .first()
            .is_some_and(|first| first.origin == *origin)
    };
    submission.choices.iter().find(is_it)
}

/// What `mark` does, given the marks that were made `later`.
fn applied(submission: &Submission, mark: &Mark, later: &[Mark]) -> AppliedMark {
    let stale = is_stale(submission, mark);
    let current = || later.iter().filter(|other| !is_stale(submission, other));
    let is_alike = |other: &Mark| discriminant(&other.decision) == discriminant(&mark.decision);
    let is_repeated = |other: &Mark| other.decision == mark.decision;
    // Whether it holds for other work, and whether a later mark takes its place.
    let (outlives_work, is_replaced) = match mark.decision {
        Decision::Score(_) => (false, current().any(is_alike)),
        Decision::Source(_) | Decision::Answer(_) => (
            false,
            current().any(|other| answer_of(submission, other).is_some()),
        ),
        Decision::SubmittedAt(_) => (true, later.iter().any(is_alike)),
        Decision::Exclude => (true, later.iter().any(is_alike)),
        Decision::Done(_) => (false, current().any(is_repeated)),
        Decision::Adjust(_) | Decision::Item(_) => (true, false),
        Decision::Comment => (false, false),
    };
    let is_unknown =
        matches!(mark.decision, Decision::Answer(_)) && answer_of(submission, mark).is_none();
    let applies = (outlives_work || !stale) && !is_replaced && !is_unknown;
    let handed_in = submission.handed_in.as_deref().unwrap_or(submission);
    AppliedMark {
        mark: mark.clone(),
        effect: effect(&mark.decision),
        applies,
        stale: (stale || is_unknown) && !is_replaced && mark.decision != Decision::Exclude,
        diff: match &mark.decision {
            Decision::Source(fixed) if applies => Some(diff(&handed_in.sources, &fixed.sources)),
            _ => None,
        },
    }
}

fn effect(decision: &Decision) -> String {
    match decision {
        Decision::Score(score) => format!("The score was set to {score}."),
        Decision::Adjust(points) if *points < Points::ZERO => {
            format!(
                "The score was lowered by {}.",
                (Points::ZERO - *points).in_words()
            )
        }
        Decision::Adjust(points) => format!("The score was raised by {}.", points.in_words()),
        Decision::Source(_) => "A fixed copy of the code was graded.".into(),
        Decision::Answer(origin) => format!("The answer in `{origin}` was graded."),
        Decision::SubmittedAt(time) => format!("The work counts as handed in at {time}."),
        Decision::Exclude => "This work is left out of the gradebook.".into(),
        Decision::Item(name) => format!("The item `{name}` was given."),
        Decision::Comment => "A comment.".into(),
        Decision::Done(section) => format!("The section `{section}` was marked."),
    }
}

/// Sets the score from the code's points, the sections, the lateness and the marks, in that order.
fn add_up(submission: &mut Submission, rubric: Option<&Rubric>) {
    let (mut set_score, mut adjustment) = (None, Points::ZERO);
    let marks = mem::take(&mut submission.marks);
    for applied in marks.iter().filter(|applied| applied.applies) {
        match &applied.mark.decision {
            Decision::Score(score) => set_score = Some(*score),
            Decision::Adjust(points) => adjustment = adjustment + *points,
            Decision::SubmittedAt(time) => submission.student.submitted_at = Some(time.clone()),
            Decision::Exclude => submission.excluded = true,
            Decision::Source(_)
            | Decision::Answer(_)
            | Decision::Item(_)
            | Decision::Comment
            | Decision::Done(_) => {}
        }
    }
    submission.marks = marks;

    for section in &submission.sections {
        submission.max_score = submission.max_score + section.max_points;
        submission.raw_score = submission
            .raw_score
            .zip(section.points)
            .map(|(sum, points)| sum + points);
    }
    if let Some(rubric) = rubric {
        (submission.score, submission.late) = (submission.raw_score, None);
        if let Some(policy) = &rubric.late {
            policy.apply(submission);
        }
    }
    submission.score = submission
        .score
        .map(|score| (score + adjustment).max(Points::ZERO));

    let Some(score) = set_score else { return };
    submission.score = Some(score);
    if let Some(late) = &mut submission.late {
        late.penalty = Points::ZERO;
    }
    for applied in &mut submission.marks {
        applied.applies &= !matches!(applied.mark.decision, Decision::Adjust(_));
    }
    if score > submission.max_score {
        let max = submission.max_score;
        flag(
            submission,
            format!("A mark sets the score to {score}, but the maximum is {max}."),
        );
    }
}

fn flag(submission: &mut Submission, detail: String) {
    submission.flags.push(Flag {
        label: FLAG.into(),
        detail,
    });
}

/// A unified diff of each file that differs.
fn diff(old: &[SourceFile], new: &[SourceFile]) -> String {
    let mut paths = Vec::from_iter(new.iter().chain(old).map(|source| source.path.as_str()));
    paths.sort_unstable();
    paths.dedup();
    let of_file = |path: &str| {
        let [old, new] = [old, new].map(|sources| {
            let found = sources.iter().find(|source| source.path == path);
            found.map_or("", |source| &source.text)
        });
        let (before, after) = (format!("{path} (handed in)"), format!("{path} (graded)"));
        TextDiff::from_lines(old, new)
            .unified_diff()
            .context_radius(2)
            .header(&before, &after)
            .to_string()
    };
    paths.into_iter().map(of_file).collect()
}
