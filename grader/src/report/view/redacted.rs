//! Takes out of a submission everything that its student may not see.

use crate::model::{
    Advice, CaseResult, CompileFailure, Evidence, Fault, Finding, KindSummary, Results, SourceFile,
    Status, Submission, Verdict,
};

/// The findings that feedback is made from. There is no way from here to the seed, to another
/// student or to what happened in a hidden case.
pub struct Redacted<'a> {
    pub kind: &'a KindSummary,
    pub status: Status,
    /// None for a grader error, whose message is for staff.
    pub message: Option<&'a str>,
    pub build_failure: Option<(&'a CompileFailure, Option<&'a Advice>)>,
    pub cases: Vec<ShownCase<'a>>,
    pub faults: &'a [Fault],
    /// The faults that cost nothing.
    pub remarks: Vec<&'a Fault>,
    pub sources: &'a [SourceFile],
    pub untouched_starter: bool,
}

impl<'a> Redacted<'a> {
    pub fn new(results: &'a Results, submission: &'a Submission) -> Self {
        let advice = |id: &Option<String>| results.diagnoses.get(id.as_ref()?);
        let ours = submission.status == Status::GraderError;
        Self {
            kind: results.assignment.kind(),
            status: submission.status,
            message: submission.message.as_deref().filter(|_| !ours),
            build_failure: (submission.build_failure.as_ref())
                .filter(|_| !ours)
                .map(|failure| (failure, advice(&failure.diagnosis))),
            cases: (submission.cases.iter())
                .map(|case| ShownCase::new(case, advice(&case.finding.diagnosis)))
                .collect(),
            faults: &submission.faults,
            remarks: Vec::from_iter(submission.remarks.iter().map(|remark| &remark.fault)),
            sources: &submission.sources,
            untouched_starter: submission.untouched_starter,
        }
    }
}

/// One case, as its student may see it.
#[derive(Clone, Copy)]
pub struct ShownCase<'a> {
    pub name: &'a str,
    pub operation: &'a str,
    pub verdict: Verdict,
    pub points: f64,
    pub max_points: f64,
    pub advice: Option<&'a Advice>,
    /// Private, so that only [`ShownCase::new`] decides who has one.
    finding: Option<&'a Finding>,
}

impl<'a> ShownCase<'a> {
    fn new(case: &'a CaseResult, advice: Option<&'a Advice>) -> Self {
        Self {
            name: &case.name,
            operation: &case.operation,
            verdict: case.finding.verdict,
            points: case.points,
            max_points: case.max_points,
            advice,
            finding: (!case.hidden).then_some(&case.finding),
        }
    }

    /// None for a hidden case.
    pub fn finding(&self) -> Option<&'a Finding> {
        self.finding
    }

    pub fn is_hidden(&self) -> bool {
        self.finding.is_none()
    }

    pub fn passed(&self) -> bool {
        self.verdict == Verdict::Pass
    }

    pub fn evidence(&self) -> Option<&'a Evidence> {
        self.finding?.evidence.as_ref()
    }

    pub fn follows_from(&self) -> Option<&'a str> {
        self.finding?.follows_from.as_deref()
    }

    pub fn blocked(&self) -> Option<&'a str> {
        self.finding?.blocked.as_deref()
    }
}
