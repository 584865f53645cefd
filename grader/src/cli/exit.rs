//! The exit statuses, which scripts depend on.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    BelowThreshold = 1,
    WrongCall = 2,
    OurFault = 3,
}

/// An error that is no fault of the call or the assignment.
#[derive(Debug)]
struct Ours(anyhow::Error);

impl Exit {
    pub fn of(error: &anyhow::Error) -> Self {
        match error.is::<Ours>() {
            true => Self::OurFault,
            false => Self::WrongCall,
        }
    }
}

/// Marks `error` as ours.
pub fn ours(error: anyhow::Error) -> anyhow::Error {
    anyhow::Error::msg(Ours(error))
}

impl fmt::Display for Ours {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#}", self.0)
    }
}
