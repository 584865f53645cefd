//! Gives findings their points, and makes a submission's row of the results.

use std::collections::BTreeSet;

use anyhow::Result;

use crate::assignment::{self, Assignment, Rubric};
use crate::intake::{Handin, NoAnswer};
use crate::model::{
    AnswerRun, BrokenRule, CaseResult, Finding, Points, SourceFile, Status, Submission, Verdict,
};

/// The rubric, worked out once for the class.
pub struct PointsTable<'a> {
    rubric: &'a Rubric,
    /// Every case, skipped.
    blank: Vec<CaseResult>,
    max_score: Points,
}

impl<'a> PointsTable<'a> {
    pub fn new(assignment: &'a Assignment) -> Self {
        let checks = assignment::checks(&assignment.rubric, &assignment.cases);
        let blank = checks.iter().map(|check| CaseResult {
            name: check.name(),
            operation: check.operation,
            hidden: check.case.hidden,
            points: 0.0,
            // A share of the points, which is not yet a score. Ten decimals hide float noise.
            max_points: (assignment.max_points(check) * 1e10).round() / 1e10,
            finding: Finding::plain(Verdict::Skipped),
        });
        Self {
            rubric: &assignment.rubric,
            blank: blank.collect(),
            max_score: assignment.rubric.points.total().into(),
        }
    }

    /// `ran` is None where the hand-in holds no answer.
    pub fn submission(
        &self,
        handin: Handin,
        ran: Option<Result<(AnswerRun, Vec<BrokenRule>)>>,
    ) -> Submission {
        let mut submission = Submission {
            student: handin.student,
            max_score: self.max_score,
            notes: handin.notes,
            flags: handin.flags,
            choices: handin.choices,
            other_files: super::other_files::read(&self.rubric.other_files, &handin.other_files),
            cases: self.blank.clone(),
            ..Submission::default()
        };
        (submission.status, submission.message) = match handin.answer {
            Ok(answer) => {
                submission.language = Some(answer.language);
                submission.sources = answer.sources;
                submission.untouched_starter = answer.untouched_starter;
                (Status::Graded, None)
            }
            Err(NoAnswer::Missing(why)) => (Status::Missing, Some(why)),
            Err(NoAnswer::Ambiguous(why)) => (Status::Ambiguous, Some(why)),
            Err(NoAnswer::Refused(why)) => (Status::Refused, Some(why)),
            Err(NoAnswer::Unreadable(why)) => (Status::GraderError, Some(why)),
        };
        submission.work = submission.hash_of_work();
        match ran {
            None => {}
            Some(Ok((ran, rules_broken))) => {
                record(&mut submission, ran);
                submission.rules_broken = rules_broken;
            }
            Some(Err(error)) => {
                submission.status = Status::GraderError;
                submission.message = Some(format!("{error:#}"));
            }
        }
        if submission.status == Status::GraderError {
            submission.cases.clear();
        } else {
            let earned = self.total(&submission.cases);
            let rules =
                BTreeSet::from_iter(submission.rules_broken.iter().map(|broken| &broken.rule));
            let cost = Points::from(self.rubric.rules.points_each.get() * rules.len() as f64);
            submission.rules_penalty = cost.min(earned);
            submission.raw_score = Some(earned - submission.rules_penalty);
            submission.score = submission.raw_score;
            submission.auto_score = submission.raw_score;
        }
        if let Some(policy) = &self.rubric.late {
            policy.apply(&mut submission);
        }
        submission
    }

    /// Rounding never turns a lost mark into a full score, nor a full score into less.
    fn total(&self, cases: &[CaseResult]) -> Points {
        if cases.iter().all(|case| case.points == case.max_points) {
            return self.max_score;
        }
        let total: f64 = cases.iter().map(|case| case.points).sum();
        Points::from(total).min(self.max_score - Points::STEP)
    }
}

fn record(submission: &mut Submission, ran: AnswerRun) {
    match ran {
        AnswerRun::CompileFailed(failure) => {
            submission.status = Status::CompileFailed;
            let encodings = submission
                .sources
                .iter()
                .filter_map(SourceFile::encoding_note);
            submission.notes.extend(encodings);
            for case in &mut submission.cases {
                case.finding.diagnosis.clone_from(&failure.diagnosis);
            }
            submission.build_failure = Some(failure);
        }
        AnswerRun::Ran(findings) => {
            submission.reproducers = findings.reproducers;
            submission.faults = findings.faults;
            submission.remarks = findings.remarks;
            submission.flags.extend(findings.flags);
            for (case, finding) in submission.cases.iter_mut().zip(findings.checks) {
                if finding.verdict == Verdict::Pass {
                    case.points = case.max_points;
                }
                case.finding = finding;
            }
            for fault in &mut submission.faults {
                let explained = submission
                    .cases
                    .iter()
                    .filter(|case| fault.cases.contains(&case.name));
                fault.points = explained.map(|case| case.max_points).sum::<f64>().into();
            }
        }
    }
}
