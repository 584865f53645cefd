//! A student's source files, and lines in them.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::LanguageId;

/// One file of a student's answer, decoded, with `\n` line ends.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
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
        // A compiler may name a file as the code does, such as `src/../shared/./node.rs`.
        let mut steps = Vec::new();
        for step in file.split('/').filter(|step| *step != ".") {
            match step {
                ".." => drop(steps.pop()?),
                _ => steps.push(step),
            }
        }
        let file = steps.join("/");
        let source = sources.iter().find(|source| source.path == file)?;
        (line as usize <= source.text.lines().count()).then_some(Self { file, line })
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// The sources to compile.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub language: LanguageId,
    /// The first is the entry: `src/lib.rs` or `HuffmanCode.java`.
    pub sources: Vec<SourceFile>,
    pub untouched_starter: bool,
}
