//! The result of one operation on one case.

use serde::{Deserialize, Serialize};

use crate::model::{Location, OperationId};

/// A finding with the points that the rubric gives it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CaseResult {
    /// The operation and the case file's stem, with a `/` between them.
    pub name: String,
    pub operation: OperationId,
    pub hidden: bool,
    pub points: f64,
    pub max_points: f64,
    #[serde(flatten)]
    pub finding: Finding,
}

/// What the judge made of one run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Finding {
    pub verdict: Verdict,
    /// A key of [`Results::diagnoses`](super::Results::diagnoses).
    pub diagnosis: Option<String>,
    /// The operation whose failure caused this one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub follows_from: Option<OperationId>,
    /// A pass with another optimal code than the golden one.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub differs_in_ties: bool,
    /// What the sandbox refused, such as `opening a socket`. A case may pass even so.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub blocked: Option<String>,
    /// Present for each failed case, and for a passed one that printed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub evidence: Option<Evidence>,
}

impl Finding {
    /// A verdict with nothing more to say.
    pub fn plain(verdict: Verdict) -> Self {
        Self {
            verdict,
            diagnosis: None,
            follows_from: None,
            differs_in_ties: false,
            blocked: None,
            evidence: None,
        }
    }
}

/// How a case ended.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, strum::IntoStaticStr,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Verdict {
    Pass,
    Wrong,
    Crash,
    Timeout,
    Memory,
    OutputLimit,
    Skipped,
}

/// What went wrong, in bounded plain text. Any of it may hold characters of the student's choosing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Evidence {
    /// A sentence or two: the first difference, or the panic's message.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub summary: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub location: Option<Location>,
    /// The start of the input, for fixed-width type.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<String>,
    /// Lines that begin with `-` (expected), `+` (the student's) or a space (both, or a gap).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diff: Option<String>,
    /// For fixed-width type: the bits around the first wrong symbol, or both codes' costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<String>,
    /// Only where both are trees small enough to draw.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trees: Option<Trees>,
    /// The start of what the student's code printed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub printed: Option<String>,
    /// The bits read and the bytes written, up to the first wrong or missing byte.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub trace: Vec<Step>,
    /// The calls in progress when it crashed or was stopped, the innermost first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub calls: Vec<Step>,
    /// The calls that repeat in an overflowed stack.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub repeating: Vec<Step>,
}

/// One line of a trace or a stack.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    /// Such as `read 01`.
    pub what: String,
    /// None for a remark of ours, and where the line is not known.
    pub location: Option<Location>,
}

/// A byte and its path.
pub type Leaf = (u8, String);

/// The golden code beside the student's.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trees {
    pub expected: Vec<Leaf>,
    pub actual: Vec<Leaf>,
}

/// The smallest failing input that was found. It owes nothing to hidden cases.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reproducer {
    pub operation: OperationId,
    /// How the student's code fails on it.
    pub finding: Finding,
    /// Where the test goes and how to run it, in a sentence.
    pub instructions: String,
    /// Source code to paste.
    pub test: String,
}

impl Verdict {
    /// As results.json spells it.
    pub fn name(self) -> &'static str {
        self.into()
    }
}
