//! The one structure that every report is rendered from, stored as results.json.
//!
//! All of it is for staff; a report must take out hidden cases' evidence and the seed
//! before a student sees it. Stored files must open in every later release, so a new
//! field needs a default.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{CaseResult, LanguageId, Location, Points, Reproducer, SourceFile, Student};

/// The `version` of the results.json that this release writes.
pub const VERSION: u32 = 1;

/// The diagnoses that a [`CompileFailure`] may have.
pub const WRONG_SIGNATURE: &str = "wrong-signature";
pub const OUTSIDE_CRATE: &str = "outside-crate";

/// A graded class, or one shard of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub version: u32,
    pub grader_version: String,
    pub assignment: AssignmentSummary,
    pub sandbox: Protections,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    /// What each `diagnosis` id stands for.
    pub diagnoses: BTreeMap<String, Advice>,
    /// In the order of their ids.
    pub submissions: Vec<Submission>,
}

/// What the class was graded against.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AssignmentSummary {
    pub title: String,
    /// Differs whenever the rubric, a case or the seed does.
    pub fingerprint: String,
    pub seed: u64,
    pub max_score: Points,
}

/// What contained the students' code.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Protections {
    /// What closed our files: `landlock`, `chroot` or `none`.
    pub files: String,
    pub landlock_abi: Option<u32>,
    /// Whether sockets, new processes and signals were refused.
    pub seccomp: bool,
    /// Whether the code ran as a user other than the grader's.
    pub separate_user: bool,
}

/// Which part of a class these results hold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    /// From 1 to `count`.
    pub index: u32,
    pub count: u32,
    /// A hash of every id in the whole class.
    pub class: String,
}

/// Fixed words about one kind of mistake, safe to show for a hidden case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Advice {
    /// The mistake in one sentence.
    pub title: String,
    pub hint: String,
    /// The heading of the handout to read again.
    pub section: String,
}

/// One student's or group's result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Submission {
    #[serde(flatten)]
    pub student: Student,
    pub status: Status,
    /// After any late penalty, to two decimals. None for [`Status::GraderError`] alone.
    pub score: Option<Points>,
    /// Before any late penalty.
    pub raw_score: Option<Points>,
    pub max_score: Points,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub late: Option<Lateness>,
    pub language: Option<LanguageId>,
    /// Why the status is not `graded`, and what to do. For a grader error it is for staff alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// Remarks that the student may read, such as which attempt counted.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub build_failure: Option<CompileFailure>,
    /// Every case of the rubric, visible ones first, whatever the status: `skipped` where
    /// nothing ran. Empty for [`Status::GraderError`].
    pub cases: Vec<CaseResult>,
    /// At most one for each operation.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reproducers: Vec<Reproducer>,
    /// What was compiled. The first holds `HuffmanCode`.
    #[serde(default)]
    pub sources: Vec<SourceFile>,
    /// Whether the sources are the starter with no gap filled in.
    #[serde(default)]
    pub untouched_starter: bool,
}

/// How far a submission got.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, strum::IntoStaticStr,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Status {
    Graded,
    #[serde(rename = "build-failed")]
    #[strum(serialize = "build-failed")]
    CompileFailed,
    Missing,
    Ambiguous,
    /// Past a stated limit.
    Refused,
    /// Our own fault, so there is no score.
    GraderError,
}

/// What the late policy made of a submission that was, or may have been, late.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lateness {
    /// Days begun since the student's deadline. None where the time is not known.
    pub days: Option<u32>,
    /// Points taken off the raw score.
    pub penalty: Points,
    /// One sentence that the student may read.
    pub note: String,
}

/// Why a submission did not compile.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CompileFailure {
    /// The compiler's words, bounded.
    pub output: String,
    /// Where the first error is.
    pub location: Option<Location>,
    pub diagnosis: Option<String>,
    /// Our own words, such as the signature that was expected.
    pub explanation: Option<String>,
    /// What the sandbox refused at compile time, such as `reading or writing a file`.
    pub blocked: Option<String>,
}

impl Status {
    /// As results.json spells it.
    pub fn name(self) -> &'static str {
        self.into()
    }
}
