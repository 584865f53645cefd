//! How to find, compile and run each language. Nothing outside this module knows one from another.

mod example;
mod java;
mod prebuilt;
mod protocol;
mod rust;
mod tokens;

use std::path::Path;

use anyhow::Result;

use crate::assignment::{Case, Check, Rubric};
use crate::files::NewFile;
use crate::intake::{Layout, Wanted};
use crate::model::{
    BrokenRule, CompileFailure, LanguageId, Location, Method, Outcome, Rules, SourceFile,
};
use crate::sandbox::{End, Limits, Sandbox};

pub use rust::serve_if_asked;

/// How a [`CompileFailure`] or an [`Outcome`] names a refused use of a file.
const FILE_ATTEMPT: &str = "using a file outside its own folder";

const MOST_ERRORS: usize = 3;

pub fn get(id: LanguageId) -> &'static dyn Language {
    match id {
        LanguageId::Rust => &rust::Rust,
        LanguageId::Java => &java::Java,
    }
}

/// What intake looks for. It looks for every language, even one that the rubric does not allow,
/// so that the student can be told why their answer was not graded.
pub fn wanted(other_files: &[String]) -> Wanted {
    Wanted {
        layouts: LanguageId::all().map(|id| get(id).layout()).collect(),
        other_files: other_files.into(),
    }
}

/// What is known of a language without its toolchain.
pub trait Language: Sync {
    /// How to find its sources in a hand-in.
    fn layout(&self) -> &'static dyn Layout;

    /// The line of `sources` that declares `method`.
    fn declaration(&self, sources: &[SourceFile], method: Method) -> Option<Location>;

    /// The most that the counts given to it may add up to.
    fn most_total_count(&self) -> u64;

    /// Fails if right work could not run within the rubric's limits.
    fn check_limits(&self, _rubric: &Rubric) -> Result<()> {
        Ok(())
    }

    /// Finds the toolchain. This must be quick, because even a regrade from the cache waits for
    /// it. Slow preparation belongs in the first [`Toolchain::compile`]. Our compiled driver may
    /// be kept in the folder `cache`.
    fn toolchain<'a>(
        &self,
        sandbox: &'a Sandbox,
        rubric: &Rubric,
        cache: Option<&Path>,
    ) -> Result<Box<dyn Toolchain + 'a>>;

    /// The starter's folder in the repository.
    fn starter_folder(&self) -> &'static str;

    /// The files that tell the starter's tests about `rubric` and the visible `cases`, which
    /// they will find in `cases_folder`.
    fn test_settings(
        &self,
        rubric: &Rubric,
        cases: &[Case],
        cases_folder: &str,
    ) -> Result<Vec<NewFile>>;

    /// What a student's `.gitignore` holds.
    fn ignored_files(&self) -> &'static str;

    /// The starter, as a submission.
    fn starter(&self) -> Vec<SourceFile>;
}

/// A compiler that was found on this machine.
///
/// Here and in [`Program`], `Err` is a failure of ours. A student's failure is a value.
pub trait Toolchain: Sync {
    /// Differs between any two toolchains that might give different results.
    fn version(&self) -> &str;

    fn compile(&self, sources: &[SourceFile]) -> Result<Compiled<'_>>;

    /// Where `sources`, which compile, break `require` or `forbid`. A rule that cannot be
    /// decided is not broken.
    fn broken_rules(&self, sources: &[SourceFile], rules: &Rules) -> Result<Vec<BrokenRule>>;
}

pub type Compiled<'a> = Result<Box<dyn Program + 'a>, CompileFailure>;

/// A submission that compiled.
pub trait Program {
    /// Runs one check from a fresh state. The code is given the inputs and nothing else.
    fn run(&mut self, check: &Check, limits: &Limits) -> Result<Outcome>;

    /// Like [`Self::run`], and slower: the outcome has its `trace` and its `stack`.
    fn trace(&mut self, check: &Check, limits: &Limits) -> Result<Outcome> {
        self.run(check, limits)
    }

    /// A test to paste into this answer's project, which passes when `check` would.
    fn test(&self, check: &Check, exact_ties: bool) -> PastedTest;
}

pub struct PastedTest {
    /// Where it goes and how to run it.
    pub instructions: String,
    pub source: String,
}

/// The failure of a compiler that was stopped at one of the build limits.
fn limit_failure(end: End) -> Option<CompileFailure> {
    let resource = match end {
        End::CpuLimit | End::IdleLimit => "time",
        End::MemoryLimit => "memory",
        End::ThreadLimit => "threads",
        End::OutputLimit => "disk space",
        End::Replied | End::Exited(_) | End::Signalled(_) => return None,
    };
    Some(CompileFailure {
        explanation: Some(format!(
            "Compiling your code took more {resource} than the assignment allows. \
             Look for a huge constant, or a macro or type that expands without end."
        )),
        ..CompileFailure::default()
    })
}

/// The first few of a compiler's `errors`, each ending in a newline. Later errors often
/// only follow from the first.
fn first_errors(errors: impl ExactSizeIterator<Item = impl AsRef<str>>) -> String {
    let more = errors.len().saturating_sub(MOST_ERRORS);
    let mut text = String::new();
    for error in errors.take(MOST_ERRORS) {
        text += error.as_ref();
    }
    if more > 0 {
        text += &format!("... and {more} more\n");
    }
    text
}
