//! Rules on how an answer is written, which a machine can check.

use serde::{Deserialize, Serialize};

use super::{Location, Points};

/// The `[rules]` table of assignment.toml.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rules {
    pub require: Vec<Requirement>,
    /// Keywords, types and methods.
    pub forbid: Vec<String>,
    /// In characters.
    pub max_line_length: Option<usize>,
    /// What each broken rule costs, however often it is broken.
    pub points_each: Points,
}

/// Something that an answer must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Requirement {
    /// The provided queue, or the standard library's heap.
    PriorityQueue,
    /// A node type of the student's own, linked by references or by indexes.
    Tree,
    Recursion,
    PrivateFields,
    /// A comment on every method.
    Comments,
}

/// One place where a rule is broken.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BrokenRule {
    /// As the rubric spells it: `tree`, `break` or `max_line_length`.
    pub rule: String,
    /// For something that is lacking, the line that declares the answer's type or the method.
    pub location: Location,
    /// One sentence for the student.
    pub message: String,
}

impl Rules {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}
