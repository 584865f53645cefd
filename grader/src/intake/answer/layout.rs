//! What intake asks of a language.

use super::contents::Contents;
use super::text_file::TextFile;
use crate::intake::handin::Answer;

/// What to look for in an upload.
pub struct Wanted {
    pub layouts: Vec<&'static dyn Layout>,
    /// The names of the files that the rubric asks for beside the code.
    pub other_files: Vec<String>,
}

/// How the files of an answer lie in one language.
pub trait Layout {
    /// The ending of its source files, in lower case and without the dot.
    fn ending(&self) -> &'static str;

    /// The files that mark a folder as one project.
    fn manifests(&self) -> &'static [&'static str];

    /// The file that the handout asks for.
    fn entry(&self) -> &'static str;

    /// Everything in one submission that could be the answer.
    fn candidates<'a>(&self, contents: &'a Contents) -> Vec<Candidate<'a>>;
}

pub fn endings(layouts: &[&dyn Layout]) -> Vec<&'static str> {
    layouts.iter().map(|layout| layout.ending()).collect()
}

/// A possible answer.
pub struct Candidate<'a> {
    /// The file that holds `HuffmanCode`, or should.
    pub definition: &'a TextFile,
    pub likeness: Likeness,
    pub answer: Answer,
}

/// How much something looks like the answer. Only those that look most like it are rivals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// It is the only source of the student's own.
    OnlySource,
    /// It has the name that the handout asks for.
    Named,
    Starter,
    /// It has the methods, but the type is misnamed or hidden by a syntax error.
    HasMethods,
    /// It is a spare copy: the project builds another file.
    Unused,
    Defines,
}
