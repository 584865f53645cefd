//! The mistakes that were found in an answer.

use serde::{Deserialize, Serialize};

use super::{Finding, Location, Method, Operation, Points};

/// One mistake. All of it may be shown to the student.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Fault {
    pub method: Option<Method>,
    /// A key of the results' `diagnoses`.
    pub diagnosis: Option<String>,
    pub location: Option<Location>,
    /// What `cases` are worth. Scoring fills it in.
    pub points: Points,
    /// The names of the failed cases that it explains.
    pub cases: Vec<String>,
}

/// The failure of an operation that has no points.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct OperationRemark {
    pub operation: Operation,
    pub finding: Finding,
}
