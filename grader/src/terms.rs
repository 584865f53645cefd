//! The names that every stage of the pipeline shares.

use std::fmt;

use serde::{Deserialize, Serialize};

/// One of the three things that are graded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Operation {
    /// `from_counts`, then `save`.
    Build,
    /// `load`, then `save`.
    Load,
    /// `load`, then `translate`.
    Translate,
}

impl Operation {
    pub const ALL: [Self; 3] = [Self::Build, Self::Load, Self::Translate];
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Build => "build",
            Self::Load => "load",
            Self::Translate => "translate",
        })
    }
}

/// A language that students may write in.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum,
)]
#[serde(rename_all = "kebab-case")]
pub enum LanguageId {
    Rust,
    Java,
}

impl LanguageId {
    pub const ALL: [Self; 2] = [Self::Rust, Self::Java];
}

impl fmt::Display for LanguageId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Rust => "Rust",
            Self::Java => "Java",
        })
    }
}

/// One file of a student's answer, decoded, with `\n` line ends.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SourceFile {
    /// Where the compiler expects it, such as `src/lib.rs`: relative, with `/` and no `..`.
    pub path: String,
    /// Where it was in what the student handed in, such as `hw.zip/p3/lib-2.rs`.
    pub origin: String,
    pub text: String,
}

/// A line of a student's source.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Location {
    /// The [`SourceFile::path`] of the file.
    pub file: String,
    pub line: u32,
}

impl Location {
    /// None unless it is a line that the student wrote.
    pub fn within(sources: &[SourceFile], file: &str, line: u32) -> Option<Self> {
        let source = sources.iter().find(|source| source.path == file)?;
        let file = file.into();
        (line as usize <= source.text.lines().count()).then_some(Self { file, line })
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// Who handed something in and when, as their platform recorded it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Student {
    /// Unique in a class, but any text at all: never use it as a file name.
    pub id: String,
    pub name: Option<String>,
    /// The platform that the download came from, such as `canvas`.
    pub platform: Option<String>,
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
