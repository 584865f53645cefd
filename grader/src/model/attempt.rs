//! What a student handed in, and what running it showed. A score is worked out from these.
//!
//! The history stores them, so a new field needs a default.

use serde::{Deserialize, Serialize};

use super::{
    Answer, BrokenRule, CaseResult, CompileFailure, Fault, Flag, LanguageId, Lateness,
    OperationRemark, OtherFile, Points, Results, SourceFile, Status, Student,
};

/// A class, or one shard of it, before anything is scored.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GradedClass {
    /// With no submissions.
    pub summary: Results,
    /// In the order of their ids.
    pub students: Vec<StudentWork>,
}

/// All that is known of one student or group, apart from staff's marks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StudentWork {
    /// With what the roster and the export say. Each attempt has its own time.
    pub student: Student,
    /// Those that are about the student, and not about one attempt.
    pub flags: Vec<Flag>,
    /// Those that may count, the latest last. There is at least one.
    pub attempts: Vec<Attempt>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attempt {
    pub graded: Graded,
    /// From the roster, the download, the export or an earlier run.
    pub submitted_at: Option<String>,
    /// Whether its other files are the first that were seen with this code.
    pub has_first_files: bool,
}

/// What ran for one attempt. It is never changed. The fields that a
/// [`Submission`](super::Submission) has too are explained there.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Graded {
    /// As the download has it.
    pub student: Student,
    /// Rises with each upload, where the platform tells. Otherwise 0.
    pub upload: u64,
    pub work: String,
    pub status: Status,
    pub auto_score: Option<Points>,
    /// Of the cases alone.
    pub max_score: Points,
    pub rules_penalty: Points,
    /// Only for results that were stored without the rubric that gave it.
    pub stored_lateness: Option<Lateness>,
    pub language: Option<LanguageId>,
    pub message: Option<String>,
    pub notes: Vec<String>,
    pub build_failure: Option<CompileFailure>,
    pub cases: Vec<CaseResult>,
    pub sources: Vec<SourceFile>,
    pub untouched_starter: bool,
    pub faults: Vec<Fault>,
    pub rules_broken: Vec<BrokenRule>,
    pub remarks: Vec<OperationRemark>,
    pub flags: Vec<Flag>,
    pub choices: Vec<Answer>,
    pub other_files: Vec<OtherFile>,
}

impl GradedClass {
    pub fn student(&self, id: &str) -> Option<&StudentWork> {
        self.students.iter().find(|work| work.student.id == id)
    }
}

impl StudentWork {
    /// With only what the download says. `attempts` has at least one, the latest last.
    pub fn new(attempts: Vec<Graded>) -> Self {
        let latest = attempts.last().map(|latest| latest.student.clone());
        Self {
            student: latest.unwrap_or_default(),
            flags: Vec::new(),
            attempts: attempts.into_iter().map(Attempt::new).collect(),
        }
    }

    pub fn latest(&self) -> &Attempt {
        &self.attempts[self.attempts.len() - 1]
    }
}

impl Attempt {
    pub fn new(graded: Graded) -> Self {
        Self {
            submitted_at: graded.student.submitted_at.clone(),
            has_first_files: true,
            graded,
        }
    }
}

impl Graded {
    /// What was compiled, if anything was.
    pub fn answer(&self) -> Option<Answer> {
        Some(Answer {
            language: self.language?,
            sources: self.sources.clone(),
            untouched_starter: self.untouched_starter,
        })
    }
}

/// A hash of the code that was handed in. File names do not count, since a platform may change
/// them from one download to the next.
pub fn hash_of_code(sources: &[SourceFile], choices: &[Answer]) -> String {
    let choices = choices.iter().filter(|_| sources.is_empty());
    let sources = sources
        .iter()
        .chain(choices.flat_map(|answer| &answer.sources));
    let mut hashes =
        Vec::from_iter(sources.map(|source| *blake3::hash(source.text.as_bytes()).as_bytes()));
    hashes.sort_unstable();
    blake3::hash(hashes.as_flattened()).to_hex()[..16].into()
}

/// The part of a `work` that is the hash of the code.
pub fn code_of(work: &str) -> &str {
    work.split_once('-').map_or(work, |(code, _)| code)
}

/// The part of a `work` that is the hash of the rubric's other files. Earlier releases had none.
pub fn files_of(work: &str) -> Option<&str> {
    work.split_once('-').map(|(_, files)| files)
}
