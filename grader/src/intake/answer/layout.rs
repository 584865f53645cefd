//! What intake asks of a kind of assignment.

use super::contents::Contents;
use super::text_file::TextFile;
use crate::intake::handin::Answer;

/// What to look for in an upload.
pub struct Wanted {
    pub signs: AnswerSigns,
    /// The names of the files that the rubric asks for beside the code.
    pub other_files: Vec<String>,
}

/// How to know an answer to one kind of assignment.
#[derive(Clone, Copy)]
pub struct AnswerSigns {
    /// One for each language.
    pub layouts: &'static [&'static dyn Layout],
    /// A file with no telling name may be a source if it holds this word.
    pub keyword: &'static str,
    /// Words of this assignment that students name their files and folders by, in lower case.
    pub part_words: &'static [&'static str],
}

/// How the files of an answer lie in one language.
pub trait Layout: Sync {
    /// The ending of its source files, in lower case and without the dot.
    fn ending(&self) -> &'static str;

    /// The files that mark a folder as one project.
    fn manifests(&self) -> &'static [&'static str];

    /// The file that the handout asks for.
    fn entry(&self) -> &'static str;

    /// Everything in one submission that could be the answer.
    fn candidates<'a>(&self, contents: &'a Contents) -> Vec<Candidate<'a>>;
}

impl AnswerSigns {
    /// Those of source files, in any language.
    pub fn endings(&self) -> Vec<&'static str> {
        self.layouts.iter().map(|layout| layout.ending()).collect()
    }

    /// Whether the handout asks for a file with this [`TextFile::name`].
    pub fn is_entry(&self, name: &str) -> bool {
        let mut entries = self.layouts.iter().map(|layout| layout.entry());
        entries.any(|entry| TextFile::name_of(entry) == name)
    }
}

/// A possible answer.
pub struct Candidate<'a> {
    /// The file that holds the heart of the answer, or should.
    pub definition: &'a TextFile,
    pub likeness: Likeness,
    pub answer: Answer,
}

/// How much something looks like the answer. Only those that look most like it are rivals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
pub enum Likeness {
    #[strum(to_string = "is a source, but does not look like the answer")]
    OnlySource,
    #[strum(to_string = "is named like an answer")]
    Named,
    #[strum(to_string = "is the starter")]
    Starter,
    #[strum(to_string = "has the methods, but its type is misnamed or hidden by a syntax error")]
    HasMethods,
    #[strum(to_string = "is a spare copy, since the project builds another file")]
    Unused,
    #[strum(to_string = "defines what the assignment asks for")]
    Defines,
}
