//! What one student is told.

use serde::Serialize;

use super::grid::{self, GridRow};
use super::marking::{self, Marking};
use super::problem::{self, Problem};
use super::redacted::{Redacted, ShownCase};
use super::standing;
use crate::model::{KindSummary, OperationId, Points, Results, Status, Submission, Verdict};
use crate::text::{escape, words};

/// All that a renderer for students is given. Its findings come from [`Redacted`] alone.
#[derive(Serialize)]
pub struct StudentView<'a> {
    pub title: &'a str,
    pub id: String,
    pub name: Option<String>,
    pub status: Status,
    pub score: Option<Points>,
    pub max_score: Points,
    pub letter: Option<&'a str>,
    /// Why there is no final grade yet, where that is because a person has not marked the work.
    pub awaiting: Option<String>,
    /// The score out of the gradebook's maximum, where that is another.
    pub scaled: Option<String>,
    /// What the late policy did.
    pub late: Option<String>,
    /// What stands in place of problems when there are none.
    pub all_clear: Option<&'static str>,
    pub problems: Vec<Problem<'a>>,
    /// Mistakes that cost nothing.
    pub remarks: Vec<Problem<'a>>,
    pub marking: Marking<'a>,
    pub notes: Vec<String>,
    /// The start of what a passed case printed.
    pub printed: Option<String>,
    /// The graded files, as they were handed in.
    pub files: Vec<&'a str>,
    /// Empty, like `grid`, where nothing ran.
    pub subtotals: Vec<Subtotal>,
    pub grid: Vec<GridRow<'a, GridCell>>,
    #[serde(skip)]
    pub cases: Vec<ShownCase<'a>>,
}

/// One operation's share of the raw score.
#[derive(Serialize)]
pub struct Subtotal {
    pub operation: OperationId,
    pub points: Points,
    pub max_points: Points,
    pub passed: usize,
    pub cases: usize,
}

/// One case in the grid.
#[derive(Serialize)]
pub struct GridCell {
    pub verdict: Verdict,
    /// The number of the problem that tells of it, from 1.
    pub problem: Option<usize>,
}

impl<'a> StudentView<'a> {
    /// What a student is told of a grader error.
    pub const OUR_FAULT: &'static str = "The grader failed through an error of its own, so your work has no \
        score yet. This is not a zero. Tell the course staff, who can grade it again.";

    /// What stands above [`Self::printed`].
    pub const PRINTED: &'static str =
        "Your code printed this while it ran. Printing costs no points.";

    pub fn new(results: &'a Results, submission: &'a Submission) -> Self {
        let work = Redacted::new(results, submission);
        let problems = problem::problems(&work);
        let ran = if work.status == Status::Graded {
            &work.cases[..]
        } else {
            &[]
        };
        let mut notes = submission.notes.clone();
        notes.extend(work.message.filter(|_| !ran.is_empty()).map(str::to_owned));
        notes.extend(notes_on(ran, work.kind));
        let marking = Marking::new(submission);
        let is_all = !marking.says_more() && submission.remarks.is_empty();
        Self {
            title: &results.assignment.title,
            id: escape::line(&submission.student.id),
            name: submission.student.name.as_deref().map(escape::line),
            status: work.status,
            score: submission.score,
            max_score: submission.max_score,
            letter: submission.letter.as_deref(),
            awaiting: awaiting(submission),
            scaled: scaled(results, submission),
            late: lateness(submission),
            all_clear: match work.status {
                Status::GraderError => submission.score.is_none().then_some(Self::OUR_FAULT),
                _ if !problems.is_empty() || !ran.iter().all(ShownCase::passed) => None,
                _ if is_all => Some("Every case passes. Well done."),
                _ => Some("Every case passes. Please read the rest of this feedback too."),
            },
            remarks: problem::remarks(&work),
            marking,
            notes,
            printed: printed_in_passing(ran),
            files: work.sources.iter().map(|source| &*source.origin).collect(),
            subtotals: subtotals(ran, work.kind),
            grid: lay_out(ran, &problems, &work.kind.graded()),
            problems,
            cases: work.cases,
        }
    }

    /// `87.5 / 100`, or words that cannot be taken for a zero.
    pub fn score_in_words(&self) -> String {
        match self.score {
            Some(score) => marking::out_of(score, self.max_score, self.letter),
            None if self.awaiting.is_some() => "no final grade yet".to_owned(),
            None => "not graded".to_owned(),
        }
    }

    /// The problem that tells of a failed case.
    pub fn problem_of(&self, case: &ShownCase) -> Option<&Problem<'a>> {
        position_of(case, &self.problems).map(|index| &self.problems[index])
    }
}

fn position_of(case: &ShownCase, problems: &[Problem]) -> Option<usize> {
    let same = |other: &ShownCase| other.name == case.name && other.is_hidden() == case.is_hidden();
    (problems.iter()).position(|problem| problem.cases.iter().any(same))
}

fn awaiting(submission: &Submission) -> Option<String> {
    let unmarked = submission
        .sections
        .iter()
        .filter(|one| one.points.is_none());
    let names = unmarked.map(|section| &*section.name);
    standing::awaits_marking(submission).then(|| {
        format!(
            "The course staff have not yet marked {}. This is not a zero. The automatic part \
             earned {} / {}.",
            words::list(names, usize::MAX),
            submission.auto_score.unwrap_or_default(),
            standing::automatic_max(submission)
        )
    })
}

fn scaled(results: &Results, submission: &Submission) -> Option<String> {
    let (maximum, own) = (results.gradebook_maximum?, submission.max_score);
    let score = submission
        .score
        .filter(|_| maximum != own && !submission.excluded)?;
    let grade = Points::from(score.get() * (maximum.get() / own.get()));
    Some(format!(
        "On the gradebook's scale, that is {grade} / {maximum}."
    ))
}

fn lateness(submission: &Submission) -> Option<String> {
    let late = submission.late.as_ref()?;
    Some(match submission.raw_score {
        Some(raw) if late.penalty > Points::ZERO => format!(
            "{} Before the penalty of {}, the score was {}.",
            late.note,
            late.penalty.in_words(),
            raw
        ),
        _ => late.note.clone(),
    })
}

/// Things worth knowing that are not failures, each said once.
fn notes_on(cases: &[ShownCase], kind: &KindSummary) -> Vec<String> {
    // An attempt in a failed case is told with that failure.
    let in_failure = |case: &ShownCase| {
        let mut failed = cases.iter().filter(|other| !other.passed());
        failed.any(|other| other.blocked() == case.blocked())
    };
    let harmless = Vec::from_iter(cases.iter().copied().filter(|case| !in_failure(case)));
    let mut notes = problem::blocked_attempts(&harmless, kind);
    let in_ties = |case: &&ShownCase| case.finding().is_some_and(|found| found.differs_in_ties);
    let passed = cases.iter().filter(|case| case.passed());
    let tied = passed.filter(in_ties).count();
    if tied > 0 {
        notes.push(format!(
            "In {} your code differs from the expected one only in how ties are broken. It is \
             just as short, so it earns all its points.",
            words::count(tied, "visible case")
        ));
    }
    notes
}

fn printed_in_passing(cases: &[ShownCase]) -> Option<String> {
    let mut passed = cases.iter().filter(|case| case.passed());
    let printed = passed.find_map(|case| case.evidence()?.printed.as_deref())?;
    let mut lines = printed.lines().map(|line| escape::shorten(line, 100));
    let mut shown: Vec<_> = lines.by_ref().take(3).collect();
    shown.extend(lines.next().map(|_| "…".to_owned()));
    Some(shown.join("\n"))
}

/// Leaves out an operation that has no cases.
pub fn subtotals(cases: &[ShownCase], kind: &KindSummary) -> Vec<Subtotal> {
    let mut subtotals = Vec::new();
    for operation in kind.graded() {
        let own = Vec::from_iter(cases.iter().filter(|case| case.operation == operation));
        subtotals.push(Subtotal {
            operation: operation.into(),
            points: own.iter().map(|case| case.points).sum::<f64>().into(),
            max_points: own.iter().map(|case| case.max_points).sum::<f64>().into(),
            passed: own.iter().filter(|case| case.passed()).count(),
            cases: own.len(),
        });
    }
    subtotals.retain(|subtotal| subtotal.cases > 0);
    subtotals
}

fn lay_out<'a>(
    cases: &[ShownCase<'a>],
    problems: &[Problem],
    operations: &[&str],
) -> Vec<GridRow<'a, GridCell>> {
    let mut rows = Vec::new();
    for case in cases {
        let hidden = case.is_hidden();
        if let Some(cell) = grid::cell(&mut rows, operations, case.name, case.operation, hidden) {
            *cell = Some(GridCell {
                verdict: case.verdict,
                problem: position_of(case, problems).map(|index| index + 1),
            });
        }
    }
    rows
}
