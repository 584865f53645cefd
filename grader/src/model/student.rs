//! Who handed something in.

use serde::{Deserialize, Serialize};

use super::Platform;

/// Who handed something in and when, as their platform recorded it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Student {
    /// Unique in a class, but any text at all: never use it as a file name.
    pub id: String,
    pub name: Option<String>,
    /// The platform that the download came from.
    pub platform: Option<Platform>,
    /// Everyone whom the platform lists for this work: several for a group.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub members: Vec<Member>,
    /// RFC 3339, or with no offset where the platform gives none.
    pub submitted_at: Option<String>,
    /// The platform's own late mark, where it has one.
    pub marked_late: Option<bool>,
}

/// One of the people behind a submission.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Member {
    pub name: Option<String>,
    pub sid: Option<String>,
    pub email: Option<String>,
}
