//! The University of Washington's "P3": a `HuffmanCode` that is built from counts or loaded, and
//! that saves itself and translates bits.

mod cases;
mod details;
mod examiner;
mod handout;
mod java;
mod judge;
mod language;
mod options;
mod protocol;
mod rust;
mod secret_message;
mod small_test;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};
use huffman_judge::{Method, Operation};

use self::language::Language;
use self::options::Options;
use crate::assignment::examiner::Examiner;
use crate::assignment::{AssignmentFiles, Case, Kind, KindInfo, OperationInfo, Rubric};
use crate::files::NewFile;
use crate::intake::{AnswerSigns, FoundFile};
use crate::model::{Advice, LanguageId, Location, OtherFile, SourceFile};
use crate::sandbox::Sandbox;

const LANGUAGES: [&Language; 2] = [&rust::RUST, &java::JAVA];

const INFO: KindInfo = KindInfo {
    name: "huffman-code",
    languages: &[rust::RUST.id, java::JAVA.id],
    operations: &[
        operation(Operation::Build, 40.0, "building a code and saving it"),
        operation(Operation::Load, 20.0, "loading a code and saving it"),
        operation(Operation::Translate, 40.0, "loading a code and translating"),
        operation(
            Operation::Reuse,
            0.0,
            "building a code, then saving, translating twice and saving again",
        ),
    ],
    answer_signs: AnswerSigns {
        layouts: &[rust::RUST.layout, java::JAVA.layout],
        keyword: language::ANSWER,
        part_words: language::PART_WORDS,
    },
    sandbox_rule: "Your code is given its input and somewhere to write, and may use nothing \
        else: no files, network or other programs.",
    built_in_rubric: "specs/assignment.toml",
    built_in_cases: "testdata/cases",
};

const fn operation(operation: Operation, points: f64, caption: &'static str) -> OperationInfo {
    OperationInfo {
        id: operation.name(),
        caption,
        points,
        is_optional: points == 0.0,
    }
}

fn language(id: LanguageId) -> Result<&'static Language> {
    let found = LANGUAGES.into_iter().find(|language| language.id == id);
    found.with_context(|| format!("this assignment cannot be written in {id}"))
}

pub struct HuffmanCodeKind;

impl Kind for HuffmanCodeKind {
    fn info(&self) -> &'static KindInfo {
        &INFO
    }

    fn options(&self, rubric: &str) -> Result<toml::Table> {
        Ok(toml::Table::try_from(toml::from_str::<Options>(rubric)?)?)
    }

    fn cases(
        &self,
        files: &AssignmentFiles,
        rubric: &Rubric,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Case>> {
        cases::all(files, rubric, warnings)
    }

    fn fingerprint(&self, rubric: &Rubric, cases: &[Case]) -> Result<blake3::Hash> {
        cases::fingerprint(rubric, cases.iter().map(Case::content))
    }

    fn examiner<'a>(
        &self,
        id: LanguageId,
        rubric: &'a Rubric,
        sandbox: &'a Sandbox,
        cache: Option<&Path>,
    ) -> Result<Box<dyn Examiner + 'a>> {
        let language = language(id)?;
        Ok(Box::new(examiner::CodeExaminer {
            toolchain: (language.toolchain)(sandbox, rubric, cache)?,
            exact_ties: Options::of(rubric)?.exact_ties,
            language,
            rubric,
        }))
    }

    fn handout(&self, id: LanguageId, rubric: &Rubric, visible: &[Case]) -> Result<Vec<NewFile>> {
        handout::files(language(id)?, rubric, visible.iter().map(Case::content))
    }

    fn diagnoses(&self) -> BTreeMap<String, Advice> {
        judge::advice()
    }

    fn declaration(
        &self,
        id: LanguageId,
        sources: &[SourceFile],
        method: &str,
    ) -> Option<Location> {
        let method = Method::ALL.into_iter().find(|one| one.name() == method)?;
        (language(id).ok()?.declaration)(method, sources)
    }

    fn show_other_files(&self, shown: &mut Vec<OtherFile>, found: &[FoundFile]) {
        secret_message::show(shown, found);
    }
}
