//! What intake found for one student.

use crate::model::{LanguageId, SourceFile, Student};

/// What one student or group handed in.
#[derive(Clone, Debug, PartialEq)]
pub struct Handin {
    pub student: Student,
    /// Remarks that the student may read, such as which attempt counted.
    pub notes: Vec<String>,
    pub answer: Result<Answer, NoAnswer>,
}

/// Why a hand-in has no answer. Each message gives the cause and the next step.
#[derive(Clone, Debug, PartialEq)]
pub enum NoAnswer {
    Missing(String),
    Ambiguous(String),
    /// Past a stated limit.
    Refused(String),
    /// We could not read it, through no fault of the student's.
    Unreadable(String),
}

/// The sources to compile.
#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub language: LanguageId,
    /// The first is the entry: `src/lib.rs` or `HuffmanCode.java`.
    pub sources: Vec<SourceFile>,
    pub untouched_starter: bool,
}
