//! One student: their files, what the grader found, and their marks.

use serde::Serialize;

use super::class::Row;
use super::findings::{self, FindingView};
use super::{NameFilter, NamedText, diffs};
use crate::model::{Answer, AppliedMark, Decision, OtherFile, Points, SectionResult, Submission};
use crate::record::GradesFolder;
use crate::report::view::{self as reports, Authors, standing};
use crate::review::action::{SourceLine, current_location, mark_id};
use crate::review::class::MarkedClass;

#[derive(Serialize)]
pub struct StudentPage {
    row: Row,
    work: String,
    letter: Option<String>,
    max_score: Points,
    auto_score: Option<Points>,
    auto_max: Points,
    /// Sentences on lateness, and on why the student needs a person.
    remarks: Vec<String>,
    files: Vec<NamedText>,
    diffs: Vec<NamedText>,
    choices: Vec<ChoiceView>,
    other_files: Vec<OtherFile>,
    findings: Vec<FindingView>,
    sections: Vec<SectionResult>,
    marks: Vec<ListedMark>,
}

/// One of several answers that were handed in.
#[derive(Serialize)]
struct ChoiceView {
    chosen: bool,
    files: Vec<NamedText>,
}

#[derive(Serialize)]
struct ListedMark {
    id: String,
    kind: &'static str,
    /// Of the item or the section.
    name: Option<String>,
    effect: String,
    reason: String,
    author: String,
    place: Option<SourceLine>,
    applies: bool,
    stale: bool,
}

impl StudentPage {
    pub fn new(class: &MarkedClass, index: usize, folder: &GradesFolder, anonymous: bool) -> Self {
        let submission = &class.results.submissions[index];
        let filter = NameFilter::new(class, index, anonymous);
        let concerns = reports::concerns(submission, &Authors::new(&class.results.submissions));
        let lateness = submission.late.iter().filter(|late| late.days.is_some());
        let remarks = (lateness.map(|late| &late.note)).chain(concerns.iter().map(|c| &c.detail));
        let choice = |answer: &Answer| ChoiceView {
            chosen: is_chosen(answer, submission),
            files: filter.files(&answer.sources),
        };
        let other_file = |file: &OtherFile| OtherFile {
            name: file.name.clone(),
            text: file.text.as_deref().map(|text| filter.text(text)),
            problem: file.problem.as_deref().map(|problem| {
                let in_full = filter.unless_anonymous(problem);
                in_full.unwrap_or_else(|| "It is missing, or it cannot be read.".into())
            }),
        };
        let mark = |applied| ListedMark::new(applied, submission, &filter);
        Self {
            row: Row::new(class, index, &concerns, anonymous),
            work: submission.work.clone(),
            letter: submission.letter.clone(),
            max_score: submission.max_score,
            auto_score: submission.auto_score,
            auto_max: standing::automatic_max(submission),
            remarks: remarks
                .filter_map(|text| filter.unless_anonymous(text))
                .collect(),
            files: filter.files(&submission.sources),
            diffs: diffs::diffs(submission, folder, &filter),
            choices: submission.choices.iter().map(choice).collect(),
            other_files: submission.other_files.iter().map(other_file).collect(),
            findings: findings::of_student(class, submission, &filter),
            sections: submission.sections.clone(),
            marks: submission.marks.iter().map(mark).collect(),
        }
    }
}

fn is_chosen(answer: &Answer, submission: &Submission) -> bool {
    let choice = (answer.sources.first()).map(|first| Decision::Answer(first.origin.clone()));
    reports::decisions(submission).any(|applied| Some(&applied.mark.decision) == choice.as_ref())
}

impl ListedMark {
    fn new(applied: &AppliedMark, submission: &Submission, filter: &NameFilter) -> Self {
        let mark = &applied.mark;
        let (kind, name) = match &mark.decision {
            Decision::Item(name) => ("item", Some(name.clone())),
            Decision::Done(name) => ("done", Some(name.clone())),
            Decision::Comment => ("comment", None),
            Decision::Score(_)
            | Decision::Adjust(_)
            | Decision::Source(_)
            | Decision::Answer(_)
            | Decision::SubmittedAt(_)
            | Decision::Extend(_)
            | Decision::Note
            | Decision::Exclude => ("decision", None),
        };
        // The file that an old choice names may be one that the mask does not know.
        let effect = match mark.decision {
            Decision::Answer(_) => (filter.unless_anonymous(&applied.effect))
                .unwrap_or_else(|| "One of the answers was chosen.".into()),
            _ => filter.text(&applied.effect),
        };
        let location = current_location(mark, submission);
        Self {
            id: mark_id(mark, submission),
            kind,
            name,
            effect,
            reason: filter.text(&mark.reason),
            author: filter.text(&mark.author),
            place: location.and_then(|location| SourceLine::of(location, submission)),
            applies: applied.applies,
            stale: applied.stale,
        }
    }
}
