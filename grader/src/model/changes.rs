//! What one run changed in a grades folder.

use serde::{Deserialize, Serialize};

use super::Points;

/// The differences from the state before. For staff only.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Changes {
    /// Present when the assignment is not the one used before: a few sentences that end with
    /// the command that undoes the run.
    pub other_assignment: Option<String>,
    pub moved: Vec<ScoreChange>,
    /// Ids.
    pub new: Vec<String>,
    pub gone: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ScoreChange {
    pub id: String,
    pub from: Option<Points>,
    pub to: Option<Points>,
    /// Whether these are automatic scores, because the student has no final one.
    #[serde(default)]
    pub is_automatic: bool,
    /// Such as `new work`, `a case`, `the rubric`, `lateness` or `a mark`.
    pub reasons: Vec<String>,
}
