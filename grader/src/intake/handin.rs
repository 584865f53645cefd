//! What intake found for one student.

use super::names::list;
pub use crate::model::Answer;
use crate::model::{Flag, Student};
use crate::text::verbose;

/// What one student or group handed in.
#[derive(Clone, Debug, PartialEq)]
pub struct Handin {
    pub student: Student,
    /// Rises with each upload, where the platform tells. Otherwise 0.
    pub upload: u64,
    /// Remarks that the student may read, such as which attempt counted.
    pub notes: Vec<String>,
    pub answer: Result<Answer, NoAnswer>,
    /// Every answer in it, where there are several, so that staff can choose.
    pub choices: Vec<Answer>,
    /// Those of the rubric's other files that were found.
    pub other_files: Vec<FoundFile>,
    pub flags: Vec<Flag>,
    /// The student's other attempts that hold an answer, each with its own time.
    pub earlier: Vec<Handin>,
}

impl Handin {
    /// With nothing but its answer.
    pub fn new(student: Student, answer: Result<Answer, NoAnswer>) -> Self {
        Self {
            student,
            upload: 0,
            notes: Vec::new(),
            answer,
            choices: Vec::new(),
            other_files: Vec::new(),
            flags: Vec::new(),
            earlier: Vec::new(),
        }
    }

    /// Says which answer counts.
    pub(super) fn explain(&self) {
        let outcome = match &self.answer {
            Ok(answer) => {
                let files = list(answer.sources.iter().map(|source| &source.origin));
                format!("the {} answer that counts is {files}", answer.language)
            }
            Err(why) => why.message().into(),
        };
        for reason in self.notes.iter().chain([&outcome]) {
            verbose::say(&self.student.id, reason);
        }
    }

    /// Makes the same change to who handed in each attempt.
    pub fn change_student(&mut self, change: impl Fn(&mut Student)) {
        change(&mut self.student);
        for attempt in &mut self.earlier {
            change(&mut attempt.student);
        }
    }
}

/// A file that the rubric asks for beside the code.
#[derive(Clone, Debug, PartialEq)]
pub struct FoundFile {
    /// As the rubric spells it.
    pub name: String,
    /// Its bytes, or the rest of a sentence about why they were not read: `is too large`.
    pub bytes: Result<Vec<u8>, String>,
}

impl FoundFile {
    /// The bytes of the one called `name`, or a sentence on why there are none.
    pub fn bytes_of<'a>(name: &str, found: &'a [Self]) -> Result<&'a [u8], String> {
        let file = found.iter().find(|file| file.name == name);
        let bytes = &file.ok_or(format!("`{name}` was not handed in."))?.bytes;
        bytes.as_deref().map_err(|why| format!("`{name}` {why}."))
    }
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

impl NoAnswer {
    pub fn message(&self) -> &str {
        let (Self::Missing(why)
        | Self::Ambiguous(why)
        | Self::Refused(why)
        | Self::Unreadable(why)) = self;
        why
    }
}
