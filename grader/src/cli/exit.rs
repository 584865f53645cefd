//! The exit statuses, which scripts depend on.

use crate::model::GraderError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    BelowThreshold = 1,
    WrongCall = 2,
    GraderError = 3,
}

impl Exit {
    pub fn of(error: &anyhow::Error) -> Self {
        match error.is::<GraderError>() {
            true => Self::GraderError,
            false => Self::WrongCall,
        }
    }
}
