//! What a kind of assignment provides. Each kind is one folder in `kinds`.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;

use super::case::Case;
use super::examiner::Examiner;
use super::folder::AssignmentFiles;
use super::rubric::{OperationInfo, Rubric};
use crate::files::NewFile;
use crate::intake::{AnswerSigns, FoundFile};
use crate::model::{Advice, LanguageId, Location, OtherFile, SourceFile};
use crate::sandbox::Sandbox;

pub trait Kind: Sync {
    fn info(&self) -> &'static KindInfo;

    /// Its own keys of assignment.toml, each with its value in the rubric or else its default.
    fn options(&self, _rubric: &str) -> Result<toml::Table> {
        Ok(toml::Table::new())
    }

    /// The cases in `files` and those from the rubric's seed, in the order to show them.
    fn cases(
        &self,
        files: &AssignmentFiles,
        rubric: &Rubric,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Case>>;

    /// Differs whenever a case does. Results store it, so what is hashed must never change.
    fn fingerprint(&self, rubric: &Rubric, cases: &[Case]) -> Result<blake3::Hash>;

    /// Finds the toolchain. This must be quick, because even a regrade from the cache waits for
    /// it. Slow preparation belongs in the first [`Examiner::compile`], and may be kept in `cache`.
    fn examiner<'a>(
        &self,
        language: LanguageId,
        rubric: &'a Rubric,
        sandbox: &'a Sandbox,
        cache: Option<&Path>,
    ) -> Result<Box<dyn Examiner + 'a>>;

    /// Every file that a student receives.
    fn handout(
        &self,
        language: LanguageId,
        rubric: &Rubric,
        visible: &[Case],
    ) -> Result<Vec<NewFile>>;

    /// The words for each diagnosis id.
    fn diagnoses(&self) -> BTreeMap<String, Advice> {
        BTreeMap::new()
    }

    /// The line of `sources` that declares `method`.
    fn declaration(&self, _: LanguageId, _: &[SourceFile], _method: &str) -> Option<Location> {
        None
    }

    /// Changes how the rubric's other files are `shown`, where they are not plain text.
    fn show_other_files(&self, _shown: &mut Vec<OtherFile>, _found: &[FoundFile]) {}
}

/// What is the same for every assignment of one kind.
pub struct KindInfo {
    /// The value of `kind` in assignment.toml.
    pub name: &'static str,
    /// Those that it can grade, which a rubric allows unless it names fewer. A longer list would
    /// change stored assignments.
    pub languages: &'static [LanguageId],
    /// In the order to show them.
    pub operations: &'static [OperationInfo],
    /// Intake looks for every language here, so that a student can be told why theirs was refused.
    pub answer_signs: AnswerSigns,
    /// What a student's code may use, in a sentence.
    pub sandbox_rule: &'static str,
    /// Where the repository has its built-in rubric and cases.
    pub built_in_rubric: &'static str,
    pub built_in_cases: &'static str,
}
