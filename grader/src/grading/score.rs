//! Gives findings their points, and makes a submission's row of the results.

use anyhow::Result;

use super::examiner::Examined;
use crate::assignment::{self, Assignment};
use crate::intake::{Handin, Work};
use crate::results::{CaseResult, Finding, Status, Submission, Verdict};

/// The rubric, worked out once for the class.
pub struct Scheme {
    /// Every case, skipped.
    blank: Vec<CaseResult>,
    max_score: f64,
}

impl Scheme {
    pub fn new(assignment: &Assignment) -> Self {
        let checks = assignment::checks(&assignment.cases);
        let blank = checks.iter().map(|check| CaseResult {
            name: check.name(),
            operation: check.operation,
            hidden: check.case.hidden,
            points: 0.0,
            max_points: round(assignment.max_points(check), 10),
            finding: Finding::plain(Verdict::Skipped),
        });
        Self {
            blank: blank.collect(),
            max_score: round(assignment.rubric.points.total(), 2),
        }
    }

    pub fn max_score(&self) -> f64 {
        self.max_score
    }

    /// `examined` is None where the hand-in holds no answer.
    pub fn submission(&self, handin: Handin, examined: Option<Result<Examined>>) -> Submission {
        let mut submission = Submission {
            student: handin.student,
            status: Status::Graded,
            score: None,
            raw_score: None,
            max_score: self.max_score,
            late: None,
            language: None,
            message: None,
            notes: handin.notes,
            build_failure: None,
            cases: self.blank.clone(),
            reproducers: Vec::new(),
            sources: Vec::new(),
            untouched_starter: false,
        };
        (submission.status, submission.message) = match handin.work {
            Work::Found(answer) => {
                submission.language = Some(answer.language);
                submission.sources = answer.sources;
                submission.untouched_starter = answer.untouched_starter;
                (Status::Graded, None)
            }
            Work::Missing(why) => (Status::Missing, Some(why)),
            Work::Ambiguous(why) => (Status::Ambiguous, Some(why)),
            Work::Refused(why) => (Status::Refused, Some(why)),
            Work::Unreadable(why) => (Status::GraderError, Some(why)),
        };
        match examined {
            None => {}
            Some(Ok(examined)) => record(&mut submission, examined),
            Some(Err(error)) => {
                submission.status = Status::GraderError;
                submission.message = Some(format!("{error:#}"));
            }
        }
        if submission.status == Status::GraderError {
            submission.cases.clear();
        } else {
            submission.raw_score = Some(self.total(&submission.cases));
            submission.score = submission.raw_score;
        }
        submission
    }

    /// Rounding never turns a lost mark into a full score, nor a full score into less.
    fn total(&self, cases: &[CaseResult]) -> f64 {
        if cases.iter().all(|case| case.points == case.max_points) {
            return self.max_score;
        }
        let total: f64 = cases.iter().map(|case| case.points).sum();
        round(total.min(self.max_score - 0.01), 2)
    }
}

fn record(submission: &mut Submission, examined: Examined) {
    match examined {
        Examined::BuildFailed(failure) => {
            submission.status = Status::BuildFailed;
            for case in &mut submission.cases {
                case.finding.diagnosis.clone_from(&failure.diagnosis);
            }
            submission.build_failure = Some(failure);
        }
        Examined::Ran {
            findings,
            reproducers,
        } => {
            submission.reproducers = reproducers;
            for (case, finding) in submission.cases.iter_mut().zip(findings) {
                if finding.verdict == Verdict::Pass {
                    case.points = case.max_points;
                }
                case.finding = finding;
            }
        }
    }
}

fn round(number: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (number * scale).round() / scale
}
