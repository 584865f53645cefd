//! Who handed something in.

use serde::{Deserialize, Serialize};

use super::Platform;

/// Who handed something in and when, as their platform or the roster recorded it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Student {
    /// Unique in a class, but any text at all: never use it as a file name.
    pub id: String,
    /// What the id was, if it had to be changed to make it unique.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub original_id: Option<String>,
    /// Whether the id is one that the platform made up to hide who this is.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub anonymous: bool,
    /// Whether they are on the roster or in the export, but in no download.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub absent: bool,
    pub name: Option<String>,
    /// The platform that the download came from.
    pub platform: Option<Platform>,
    /// Everyone whom the platform or the roster lists for this work: several for a group.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub members: Vec<Member>,
    /// The same for team-mates, where each of them has a copy of the group's work.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group: Option<String>,
    /// One section of the class, or several in a sentence: `Lab B and Lecture`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub section: Option<String>,
    /// RFC 3339, or with no offset where the platform gives none.
    pub submitted_at: Option<String>,
    /// The platform's own late mark, where it has one.
    pub marked_late: Option<bool>,
    /// The end of an extension from the platform or the roster, written like `submitted_at`. One
    /// that the grader cannot read is in the platform's own words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extended_until: Option<String>,
    /// How many late days cost nothing, where the roster says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub free_days: Option<u32>,
    /// How the path of a feedback file must begin, where the platform takes feedback back by the
    /// names in its download.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub return_prefix: Option<String>,
}

/// One of the people behind a submission.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Member {
    pub name: Option<String>,
    pub sid: Option<String>,
    pub email: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub login: Option<String>,
    /// A student number, a login or an email address, from a roster that does not say which.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub identifier: Option<String>,
}

impl Student {
    /// The id as the download spells it.
    pub fn id_in_download(&self) -> &str {
        self.original_id.as_deref().unwrap_or(&self.id)
    }

    pub fn is_on_gradescope(&self) -> bool {
        self.platform == Some(Platform::Gradescope)
    }

    /// The id, and each student number, email address and login of the members.
    pub fn identifiers(&self) -> impl Iterator<Item = &str> {
        let of_members = self.members.iter().flat_map(Member::identifiers);
        [self.id.as_str()].into_iter().chain(of_members)
    }

    /// The member whom `identifier` means, in any letter case. None if it is not a member's.
    pub fn member_known_as(&self, identifier: &str) -> Option<&Member> {
        let is_it = |known: &str| known.eq_ignore_ascii_case(identifier);
        (self.members.iter()).find(|member| member.identifiers().any(is_it))
    }
}

impl Member {
    pub fn identifiers(&self) -> impl Iterator<Item = &str> {
        let all = [&self.sid, &self.email, &self.login, &self.identifier];
        all.into_iter().filter_map(Option::as_deref)
    }

    pub fn has_identifier(&self) -> bool {
        self.identifiers().next().is_some()
    }

    pub fn name_and_identifiers(&self) -> impl Iterator<Item = String> {
        (self.identifiers().chain(self.name.as_deref())).map(Into::into)
    }
}
