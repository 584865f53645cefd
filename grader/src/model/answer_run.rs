//! What running one answer showed.

use serde::{Deserialize, Serialize};

use super::{CompileFailure, Fault, Finding, Flag, OperationRemark};

/// All that is learnt by running an answer. It holds no points, so it outlives a rubric.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum AnswerRun {
    CompileFailed(CompileFailure),
    Ran(Findings),
}

/// What the judge made of an answer that compiled.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Findings {
    /// One for each check, in order.
    pub checks: Vec<Finding>,
    /// In the order to fix them.
    pub faults: Vec<Fault>,
    pub remarks: Vec<OperationRemark>,
    pub flags: Vec<Flag>,
}
