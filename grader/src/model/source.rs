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
    /// For binary data, a line that describes it.
    pub text: String,
    /// The bytes of a file that the code includes, in hexadecimal, if they are not UTF-8.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub binary: Option<String>,
    /// The code page that the file was read in, such as `Shift_JIS`, where that was a guess.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub guessed_encoding: Option<String>,
}

impl SourceFile {
    /// A file that the code includes as data, so that not one byte of it may change.
    pub fn data(path: &str, origin: &str, bytes: &[u8]) -> Self {
        let (text, binary) = match str::from_utf8(bytes) {
            Ok(text) => (text.into(), None),
            Err(_) => {
                let (size, hash) = (bytes.len(), blake3::hash(bytes).to_hex());
                let text = format!("({size} bytes of binary data, hash {})\n", &hash[..16]);
                let digits = bytes.iter().map(|byte| format!("{byte:02x}"));
                (text, Some(digits.collect()))
            }
        };
        Self {
            path: path.into(),
            origin: origin.into(),
            text,
            binary,
            guessed_encoding: None,
        }
    }

    /// What the compiler is given.
    pub fn contents(&self) -> Vec<u8> {
        let Some(digits) = &self.binary else {
            return self.text.clone().into();
        };
        let byte = |pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
        digits.as_bytes().chunks(2).filter_map(byte).collect()
    }

    /// For an answer that does not compile, since a wrong guess may be the cause.
    pub fn encoding_note(&self) -> Option<String> {
        let encoding = self.guessed_encoding.as_ref()?;
        Some(format!(
            "`{}` is not saved as UTF-8, so it was read as {encoding}. If that is not its \
             encoding, save it as UTF-8 and hand it in again.",
            self.path
        ))
    }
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
    /// The first is the entry, such as `src/lib.rs`.
    pub sources: Vec<SourceFile>,
    pub untouched_starter: bool,
}
