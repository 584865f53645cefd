//! Gives findings their points, and makes the record of what ran for an attempt.

use std::collections::BTreeSet;

use anyhow::Result;

use super::other_files;
use crate::assignment::{Assignment, Kind, Rubric};
use crate::intake::{Handin, NoAnswer};
use crate::model::{
    self, AnswerRun, BrokenRule, CaseResult, Finding, Graded, Points, SourceFile, Status, Student,
    Verdict,
};

/// The rubric, worked out once for the class.
pub struct PointsTable<'a> {
    kind: &'a dyn Kind,
    rubric: &'a Rubric,
    /// Every case, skipped.
    blank: Vec<CaseResult>,
    max_score: Points,
}

impl<'a> PointsTable<'a> {
    pub fn new(assignment: &'a Assignment) -> Self {
        let checks = assignment.checks();
        let blank = checks.iter().map(|check| CaseResult {
            name: check.name(),
            operation: check.operation.into(),
            hidden: check.case.hidden,
            points: 0.0,
            // A share of the points, which is not yet a score. Ten decimals hide float noise.
            max_points: (assignment.max_points(check) * 1e10).round() / 1e10,
            finding: Finding::plain(Verdict::Skipped),
        });
        Self {
            kind: assignment.kind,
            rubric: &assignment.rubric,
            blank: blank.collect(),
            max_score: assignment.rubric.points.total().into(),
        }
    }

    /// `ran` is None where the hand-in holds no answer.
    pub fn graded(
        &self,
        handin: Handin,
        ran: Option<Result<(AnswerRun, Vec<BrokenRule>)>>,
    ) -> Graded {
        let mut graded = Graded {
            student: handin.student,
            upload: handin.upload,
            max_score: self.max_score,
            notes: handin.notes,
            flags: handin.flags,
            choices: handin.choices,
            other_files: other_files::read(
                self.kind,
                &self.rubric.other_files,
                &handin.other_files,
            ),
            cases: self.blank.clone(),
            ..Graded::default()
        };
        (graded.status, graded.message) = match handin.answer {
            Ok(answer) => {
                graded.language = Some(answer.language);
                graded.sources = answer.sources;
                graded.untouched_starter = answer.untouched_starter;
                (Status::Graded, None)
            }
            Err(NoAnswer::Missing(why)) => (Status::Missing, Some(why)),
            Err(NoAnswer::Ambiguous(why)) => (Status::Ambiguous, Some(why)),
            Err(NoAnswer::Refused(why)) => (Status::Refused, Some(why)),
            Err(NoAnswer::Unreadable(why)) => (Status::GraderError, Some(why)),
        };
        graded.work = model::hash_of_code(&graded.sources, &graded.choices);
        if !self.rubric.other_files.is_empty() {
            graded.work += &format!("-{}", other_files::hash(&handin.other_files));
        }
        match ran {
            None => {}
            Some(Ok((ran, rules_broken))) => {
                record(&mut graded, ran);
                graded.rules_broken = rules_broken;
            }
            Some(Err(error)) => {
                graded.status = Status::GraderError;
                graded.message = Some(format!("{error:#}"));
            }
        }
        if graded.status == Status::GraderError {
            graded.cases.clear();
        } else {
            let earned = self.total(&graded.cases);
            let cost = cost_of(&graded.rules_broken, self.rubric);
            graded.rules_penalty = cost.min(earned);
            graded.auto_score = Some(earned - graded.rules_penalty);
        }
        graded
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

fn record(graded: &mut Graded, ran: AnswerRun) {
    match ran {
        AnswerRun::CompileFailed(failure) => {
            graded.status = Status::CompileFailed;
            let encodings = graded.sources.iter().filter_map(SourceFile::encoding_note);
            graded.notes.extend(encodings);
            for case in &mut graded.cases {
                case.finding.diagnosis.clone_from(&failure.diagnosis);
            }
            graded.build_failure = Some(failure);
        }
        AnswerRun::Ran(findings) => {
            graded.faults = findings.faults;
            graded.remarks = findings.remarks;
            graded.flags.extend(findings.flags);
            for (case, finding) in graded.cases.iter_mut().zip(findings.checks) {
                if finding.verdict == Verdict::Pass {
                    case.points = case.max_points;
                }
                case.finding = finding;
            }
            for fault in &mut graded.faults {
                fault.points = fault.worth_among(&graded.cases);
            }
        }
    }
}

/// Each rule costs once, however often it is broken.
pub(super) fn cost_of(broken: &[BrokenRule], rubric: &Rubric) -> Points {
    let rules = BTreeSet::from_iter(broken.iter().map(|broken| &broken.rule));
    Points::from(rubric.rules.points_each.get() * rules.len() as f64)
}

/// The record of a student who is in no download. `classmate` has the assignment's cases.
pub fn absent(student: Student, classmate: &Graded) -> Graded {
    let skipped = classmate.cases.iter().map(|case| CaseResult {
        points: 0.0,
        finding: Finding::plain(Verdict::Skipped),
        ..case.clone()
    });
    Graded {
        student,
        work: model::hash_of_code(&[], &[]),
        status: Status::Missing,
        message: Some(
            "The course staff have no work from you. If you handed some in, tell them.".into(),
        ),
        auto_score: Some(Points::ZERO),
        max_score: classmate.max_score,
        cases: skipped.collect(),
        ..Graded::default()
    }
}
