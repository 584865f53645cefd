//! The kind of error that is the grader's own.

use std::fmt;

/// An error that is not the fault of the command line or the assignment. A command that ends
/// with one exits with status 3; any other error gives 2.
#[derive(Debug)]
pub struct GraderError(anyhow::Error);

impl From<anyhow::Error> for GraderError {
    fn from(error: anyhow::Error) -> Self {
        Self(error)
    }
}

impl fmt::Display for GraderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#}", self.0)
    }
}

impl std::error::Error for GraderError {}
