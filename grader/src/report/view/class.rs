//! What staff are told about the whole class.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use serde::Serialize;

use super::concerns::{self, Authors, Concern};
use super::grid::GridRow;
use super::redacted::Redacted;
use super::statistics::{self, CommonMistake, PassRate, Scores};
use super::student::{self, Subtotal};
use super::{problem, standing};
use crate::files::file_names;
use crate::model::{Points, Results, SectionResult, Status, Submission};
use crate::text::escape;

/// For staff alone.
#[derive(Serialize)]
pub struct ClassView<'a> {
    #[serde(skip)]
    pub results: &'a Results,
    /// Reasons to read these results with care.
    pub warnings: Vec<String>,
    pub students: Vec<StudentRow<'a>>,
    /// Each student's index, by their id.
    pub positions: HashMap<&'a str, usize>,
    /// Indices of the students who need a person, those whom the grader failed first.
    pub attention: Vec<usize>,
    /// Indices of the students who have no final grade until their sections are marked.
    pub unmarked: Vec<usize>,
    /// The names of the sections that a person marks.
    pub sections: Vec<&'a str>,
    pub scores: Option<Scores>,
    pub automatic_scores: Option<Scores>,
    pub not_counted: Option<String>,
    pub mistakes: Vec<CommonMistake<'a>>,
    pub pass_rates: Vec<GridRow<'a, PassRate>>,
}

/// One line of the class's table.
#[derive(Serialize)]
pub struct StudentRow<'a> {
    #[serde(skip)]
    pub submission: &'a Submission,
    pub id: String,
    pub name: Option<String>,
    pub file_stem: String,
    pub status: Status,
    /// Single words that qualify the status, such as `late` and `identical`.
    pub tags: Vec<String>,
    pub score: Option<Points>,
    pub auto_score: Option<Points>,
    pub letter: Option<&'a str>,
    pub penalty: Option<Points>,
    /// Empty where nothing ran.
    pub subtotals: Vec<Subtotal>,
    pub sections: &'a [SectionResult],
    /// The title of the first problem in the student's feedback, where the status is not all.
    pub fix_first: Option<String>,
    pub diagnoses: BTreeSet<&'a str>,
    pub concerns: Vec<Concern>,
}

impl<'a> ClassView<'a> {
    pub fn new(results: &'a Results) -> Self {
        let submissions = &results.submissions;
        let authors = Authors::new(submissions);
        let row = |submission| StudentRow::new(results, submission, &authors);
        let students: Vec<_> = submissions.iter().map(row).collect();
        let indices = |wanted: fn(&StudentRow) -> bool| -> Vec<_> {
            let all = 0..students.len();
            all.filter(|&index| wanted(&students[index])).collect()
        };
        let mut attention = indices(|row| !row.concerns.is_empty());
        attention.sort_by_key(|&index| Reverse(students[index].status));
        let sections = (submissions.iter().map(|one| &one.sections)).find(|all| !all.is_empty());
        let sections = sections.into_iter().flatten();
        Self {
            results,
            warnings: warnings(results),
            positions: (submissions.iter().map(|one| &*one.student.id).zip(0..)).collect(),
            attention,
            unmarked: indices(|row| standing::awaits_marking(row.submission)),
            sections: sections.map(|section| &*section.name).collect(),
            scores: Scores::of_final(results),
            automatic_scores: Scores::of_automatic_part(results),
            not_counted: statistics::not_counted(results),
            mistakes: statistics::mistakes(results, &students),
            pass_rates: statistics::pass_rates(results),
            students,
        }
    }
}

impl<'a> StudentRow<'a> {
    fn new(results: &'a Results, submission: &'a Submission, authors: &Authors<'a>) -> Self {
        let work = Redacted::new(results, submission);
        let ran = submission.status == Status::Graded;
        let first = problem::problems(&work).into_iter().next();
        let first = first.filter(|problem| ran || problem.advice.is_some());
        let concerns = concerns::concerns(submission, authors);
        Self {
            submission,
            id: escape::line(&submission.student.id),
            name: submission.student.name.as_deref().map(escape::line),
            file_stem: file_names::for_id(&submission.student.id),
            status: submission.status,
            tags: concerns::tags(submission, &concerns),
            score: submission.score,
            auto_score: submission.auto_score,
            letter: submission.letter.as_deref(),
            penalty: (submission.late.as_ref().map(|late| late.penalty))
                .filter(|p| *p > Points::ZERO),
            subtotals: student::subtotals(if ran { &work.cases } else { &[] }, work.kind),
            sections: &submission.sections,
            fix_first: first.map(|problem| problem.title),
            diagnoses: diagnoses(submission),
            concerns,
        }
    }
}

fn warnings(results: &Results) -> Vec<String> {
    let shard = results.shard.as_ref().map(|shard| {
        format!(
            "This is shard {} of {}, not the whole class. `grader report` merges the shards.",
            shard.index, shard.count
        )
    });
    let unprotected = (results.sandbox.files == "none").then(|| {
        "Graded without a sandbox: students' code could read the expected output.".to_owned()
    });
    shard.into_iter().chain(unprotected).collect()
}

fn diagnoses(submission: &Submission) -> BTreeSet<&str> {
    let compiling = submission.build_failure.iter().map(|one| &one.diagnosis);
    let running = submission.cases.iter().map(|case| &case.finding.diagnosis);
    let faults = submission.faults.iter().map(|fault| &fault.diagnosis);
    let all = compiling.chain(running).chain(faults);
    all.filter_map(Option::as_deref).collect()
}
