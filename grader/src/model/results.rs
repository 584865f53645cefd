//! The one structure that every report is rendered from, stored as results.json.
//!
//! All of it is for staff; a report must take out hidden cases' evidence and the seed
//! before a student sees it. Stored files must open in every later release, so a new
//! field needs a default.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Advice, Changes, KindSummary, LanguageId, Points, Submission};

/// The `version` of the results.json that this release writes.
pub const VERSION: u32 = 1;

/// A graded class, or one shard of it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub version: u32,
    pub grader_version: String,
    pub assignment: AssignmentSummary,
    pub sandbox: Protections,
    /// The version of each compiler that was used.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub toolchains: BTreeMap<LanguageId, String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    /// What each `diagnosis` id stands for.
    pub diagnoses: BTreeMap<String, Advice>,
    /// In the order of their ids.
    pub submissions: Vec<Submission>,
    /// What the last run changed. The folder's history keeps it, not results.json.
    #[serde(skip)]
    pub changes: Option<Changes>,
    /// What the assignment is worth in the gradebook. The export keeps it, not results.json.
    #[serde(skip)]
    pub gradebook_maximum: Option<Points>,
}

/// What the class was graded against.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AssignmentSummary {
    pub title: String,
    /// Differs whenever the rubric, a case or the seed does.
    pub fingerprint: String,
    pub seed: u64,
    /// Of the cases and the hand-marked sections together.
    pub max_score: Points,
    /// The text of assignment.toml, with which marks are scored. Version 1 did not store it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rubric: Option<String>,
    /// Use [`Self::kind`] and [`Self::with_kind`] for this field and the next.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kind: Option<KindSummary>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub grades_reuse: bool,
    /// Whether hidden cases' results wait until grades are published, where a platform can do that.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub hold_back_hidden_results: bool,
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
