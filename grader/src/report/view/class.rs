//! What staff are told about the whole class.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::concerns::{self, Authors, Concern};
use super::grid::{self, GridRow};
use super::problem;
use super::redacted::Redacted;
use super::student::{self, Subtotal};
use crate::files::file_names;
use crate::model::{Advice, Points, Results, Status, Submission, Verdict};
use crate::text::escape;

/// For staff alone.
#[derive(Serialize)]
pub struct ClassView<'a> {
    #[serde(skip)]
    pub results: &'a Results,
    #[serde(skip)]
    pub authors: Authors<'a>,
    /// Reasons to read these results with care.
    pub warnings: Vec<String>,
    pub students: Vec<StudentRow<'a>>,
    /// Indices of the students who need a person, those whom the grader failed first.
    pub attention: Vec<usize>,
    /// None if nobody has a score.
    pub scores: Option<Scores>,
    /// The commonest first.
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
    pub score: Option<Points>,
    pub penalty: Option<Points>,
    /// Empty where nothing ran.
    pub subtotals: Vec<Subtotal>,
    /// The title of the first problem in the student's feedback, where the status is not all.
    pub fix_first: Option<String>,
    pub diagnoses: BTreeSet<&'a str>,
    pub concerns: Vec<Concern>,
}

/// The spread of the scores. A grader error has none, so it is in no figure.
#[derive(Serialize)]
pub struct Scores {
    pub mean: Points,
    pub median: Points,
    pub full_marks: usize,
    /// How many are in each tenth of the maximum; the last is those with full marks.
    pub bins: [usize; 11],
}

/// One diagnosis, and who has it.
#[derive(Serialize)]
pub struct CommonMistake<'a> {
    pub id: &'a str,
    pub advice: &'a Advice,
    /// Indices of [`ClassView::students`].
    pub made_by: Vec<usize>,
}

/// How one case went for those whose code compiled.
#[derive(Default, Serialize)]
pub struct PassRate {
    passed: usize,
    tried: usize,
}

impl<'a> ClassView<'a> {
    pub fn new(results: &'a Results) -> Self {
        let authors = Authors::new(&results.submissions);
        let row = |submission| StudentRow::new(results, submission, &authors);
        let students: Vec<_> = results.submissions.iter().map(row).collect();
        Self {
            results,
            warnings: warnings(results),
            attention: attention(&students),
            scores: Scores::new(results),
            mistakes: mistakes(results, &students),
            pass_rates: pass_rates(results),
            students,
            authors,
        }
    }
}

impl<'a> StudentRow<'a> {
    fn new(results: &'a Results, submission: &'a Submission, authors: &Authors<'a>) -> Self {
        let work = Redacted::new(results, submission);
        let ran = submission.status == Status::Graded;
        let first = problem::problems(&work).into_iter().next();
        let first = first.filter(|problem| ran || problem.advice.is_some());
        Self {
            submission,
            id: escape::line(&submission.student.id),
            name: submission.student.name.as_deref().map(escape::line),
            file_stem: file_names::for_id(&submission.student.id),
            status: submission.status,
            score: submission.score,
            penalty: (submission.late.as_ref().map(|late| late.penalty))
                .filter(|p| *p > Points::ZERO),
            subtotals: student::subtotals(if ran { &work.cases } else { &[] }),
            fix_first: first.map(|problem| problem.title),
            diagnoses: diagnoses(submission),
            concerns: concerns::concerns(submission, authors),
        }
    }
}

impl Scores {
    fn new(results: &Results) -> Option<Self> {
        let mut scores: Vec<_> = results
            .submissions
            .iter()
            .filter_map(|s| s.score.map(Points::get))
            .collect();
        scores.sort_by(f64::total_cmp);
        let last = scores.len().checked_sub(1)?;
        let mut bins = [0; 11];
        for score in &scores {
            let max = results.assignment.max_score.get();
            let tenth = if *score >= max {
                10
            } else {
                ((score * 10.0 / max) as usize).min(9)
            };
            bins[tenth] += 1;
        }
        Some(Self {
            mean: (scores.iter().sum::<f64>() / scores.len() as f64).into(),
            median: scores[last / 2].midpoint(scores[last.div_ceil(2)]).into(),
            full_marks: bins[10],
            bins,
        })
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
        "Graded without a sandbox: students' code could read the expected answers.".to_owned()
    });
    shard.into_iter().chain(unprotected).collect()
}

fn attention(students: &[StudentRow]) -> Vec<usize> {
    let concerned = |index: &usize| !students[*index].concerns.is_empty();
    let mut indices: Vec<_> = (0..students.len()).filter(concerned).collect();
    indices.sort_by_key(|&index| Reverse(students[index].status));
    indices
}

fn diagnoses(submission: &Submission) -> BTreeSet<&str> {
    let building = submission
        .build_failure
        .iter()
        .map(|build| &build.diagnosis);
    let running = submission.cases.iter().map(|case| &case.finding.diagnosis);
    building
        .chain(running)
        .filter_map(Option::as_deref)
        .collect()
}

fn mistakes<'a>(results: &'a Results, students: &[StudentRow<'a>]) -> Vec<CommonMistake<'a>> {
    let mut makers: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, student) in students.iter().enumerate() {
        for id in &student.diagnoses {
            makers.entry(id).or_default().push(index);
        }
    }
    let mistake = |(id, made_by)| {
        let advice = results.diagnoses.get(id)?;
        Some(CommonMistake {
            id,
            advice,
            made_by,
        })
    };
    let mut mistakes: Vec<_> = makers.into_iter().filter_map(mistake).collect();
    mistakes.sort_by_key(|mistake| Reverse(mistake.made_by.len()));
    mistakes
}

fn pass_rates(results: &Results) -> Vec<GridRow<'_, PassRate>> {
    let mut rows: Vec<GridRow<PassRate>> = Vec::new();
    let operations = results.assignment.operations();
    let graded = (results.submissions.iter()).filter(|s| s.status == Status::Graded);
    for case in graded.flat_map(|submission| &submission.cases) {
        let cell = grid::cell(
            &mut rows,
            &operations,
            &case.name,
            case.operation,
            case.hidden,
        );
        let rate = cell.get_or_insert_default();
        rate.tried += 1;
        rate.passed += usize::from(case.finding.verdict == Verdict::Pass);
    }
    rows
}
