//! What reports need to know about a kind of assignment.

use serde::{Deserialize, Serialize};

/// An operation, as the rubric spells it.
pub type OperationId = String;

/// A part of an answer that can be at fault, spelt alike for every language.
pub type MethodId = String;

/// It is stored with the results, so that they can be shown without the kind.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KindSummary {
    /// In the order of the reports' columns.
    pub operations: Vec<OperationSummary>,
    /// What a student's code may use, in a sentence.
    pub sandbox_rule: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OperationSummary {
    pub id: OperationId,
    /// What it does, in words that follow a colon.
    pub caption: String,
    /// One with no cases can still show a fault, which is then a remark.
    pub has_cases: bool,
}

impl KindSummary {
    /// The operations that have cases.
    pub fn graded(&self) -> Vec<&str> {
        let graded = self.operations.iter().filter(|one| one.has_cases);
        graded.map(|operation| operation.id.as_str()).collect()
    }

    pub fn caption<'a>(&'a self, id: &'a str) -> &'a str {
        let found = self.operations.iter().find(|one| one.id == id);
        found.map_or(id, |operation| &operation.caption)
    }
}
