//! The mistakes that were found in an answer.

use serde::{Deserialize, Serialize};

use super::{Advice, CaseResult, Finding, Location, MethodId, OperationId, Points};

/// One mistake. All of it may be shown to the student.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Fault {
    pub method: Option<MethodId>,
    /// A key of the results' `diagnoses`.
    pub diagnosis: Option<String>,
    pub location: Option<Location>,
    /// What `cases` are worth. Scoring fills it in.
    pub points: Points,
    /// The names of the failed cases that it explains.
    pub cases: Vec<String>,
    /// The words for this fault. The title begins with the method.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub advice: Option<Advice>,
    /// None if only hidden cases show it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub example: Option<FaultExample>,
}

impl Fault {
    /// What those of `all` that it explains are worth.
    pub fn worth_among(&self, all: &[CaseResult]) -> Points {
        let explained = all.iter().filter(|case| self.cases.contains(&case.name));
        explained.map(|case| case.max_points).sum::<f64>().into()
    }
}

/// The smallest failing input that was found for a fault. It owes nothing to hidden cases.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FaultExample {
    pub operation: OperationId,
    pub finding: Finding,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub test: Option<TestToPaste>,
}

/// A failing test that the student can run at home.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TestToPaste {
    /// Where the test goes and how to run it, in a sentence.
    pub instructions: String,
    pub code: String,
}

/// A fault that shows only in an operation that has no points.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct OperationRemark {
    pub operation: OperationId,
    #[serde(flatten)]
    pub fault: Fault,
}
