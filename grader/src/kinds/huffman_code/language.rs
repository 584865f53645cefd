//! What this assignment needs of each of its languages.

use std::path::Path;

use anyhow::Result;
use huffman_judge::Method;

use super::cases::{Case, Check};
use super::details::Observed;
use crate::assignment::Rubric;
use crate::files::{NewFile, embedded};
use crate::intake::Layout;
use crate::model::{
    BrokenRule, CompileFailure, LanguageId, Location, Rules, SourceFile, TestToPaste,
};
use crate::sandbox::{Limits, Sandbox};

/// The type that a student writes.
pub const ANSWER: &str = "HuffmanCode";
pub const PART_WORDS: &[&str] = &["huffmancode", "p3"];

/// The diagnoses that a failure to compile may have.
pub const WRONG_SIGNATURE: &str = "wrong-signature";
pub const OUTSIDE_CRATE: &str = "outside-crate";

pub struct Language {
    pub id: LanguageId,
    pub layout: &'static dyn Layout,
    /// The most that the counts given to it may add up to.
    pub most_total_count: u64,
    pub method_name: fn(Method) -> &'static str,
    /// The line that declares a method.
    pub declaration: fn(Method, &[SourceFile]) -> Option<Location>,
    pub toolchain: FindToolchain,
    /// In the repository.
    pub starter_folder: &'static str,
    /// What a student's `.gitignore` holds.
    pub ignored_files: &'static str,
    /// The file that tells the starter's tests about the rubric, and its template.
    pub settings_file: &'static str,
    pub settings_template: &'static str,
    /// What else those tests need, for these visible cases.
    pub test_files: fn(&[Case]) -> Vec<NewFile>,
}

type FindToolchain =
    for<'a> fn(&'a Sandbox, &Rubric, Option<&Path>) -> Result<Box<dyn Toolchain + 'a>>;

impl Language {
    pub fn starter(&self) -> SourceFile {
        let path = self.layout.entry();
        let text = embedded::text(&format!("{}/{path}", self.starter_folder));
        SourceFile::data(path, "the starter", text.as_bytes())
    }
}

/// A compiler that was found on this machine. Its methods are those of an `Examiner`.
pub trait Toolchain: Send + Sync {
    fn version(&self) -> &str;

    fn compile(&self, sources: &[SourceFile]) -> Result<Compiled<'_>>;

    fn broken_rules(&self, sources: &[SourceFile], rules: &Rules) -> Result<Vec<BrokenRule>>;
}

pub type Compiled<'a> = Result<Box<dyn Program + 'a>, CompileFailure>;

/// An answer that compiled.
pub trait Program {
    /// Runs one check from a fresh state. The code is given the inputs and nothing else.
    fn run(&mut self, check: &Check, limits: &Limits) -> Result<Observed>;

    /// Like [`Self::run`], and slower: the details have their `trace` and their `stack`.
    fn trace(&mut self, check: &Check, limits: &Limits) -> Result<Observed> {
        self.run(check, limits)
    }

    /// A test to paste into this answer's project, which passes when `check` would.
    fn test(&self, check: &Check, exact_ties: bool) -> TestToPaste;
}
