//! What running one answer showed.

use serde::{Deserialize, Serialize};

use super::{CompileFailure, Finding, Reproducer};

/// All that is learnt by running an answer. It holds no points, so it outlives a rubric.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum AnswerRun {
    CompileFailed(CompileFailure),
    Ran {
        /// One for each check, in order.
        findings: Vec<Finding>,
        reproducers: Vec<Reproducer>,
    },
}
