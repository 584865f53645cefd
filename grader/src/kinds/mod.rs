//! The only list of the kinds of assignment, and the way to load an assignment of any of them.

#[cfg(feature = "fake-kind")]
mod fake;
mod huffman_code;

use std::path::Path;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::assignment::{Assignment, AssignmentFiles, Kind, Rubric};

/// For a rubric that names no kind.
pub const DEFAULT: &dyn Kind = &huffman_code::HuffmanCodeKind;

const ALL: &[&dyn Kind] = &[
    DEFAULT,
    #[cfg(feature = "fake-kind")]
    &fake::FakeKind,
];

pub fn named(name: Option<&str>) -> Result<&'static dyn Kind> {
    let name = name.unwrap_or(DEFAULT.info().name);
    let found = ALL.iter().find(|kind| kind.info().name == name);
    found.copied().with_context(|| {
        let names = Vec::from_iter(ALL.iter().map(|kind| kind.info().name));
        format!("`kind` is {name:?}; write one of {names:?}, or delete that line")
    })
}

/// Reads the text of an assignment.toml.
pub fn rubric(text: &str) -> Result<Rubric> {
    #[derive(Deserialize)]
    struct Named {
        kind: Option<String>,
    }
    let kind = named(toml::from_str::<Named>(text)?.kind.as_deref())?;
    let info = kind.info();
    let mut rubric = Rubric::parse(text, kind.options(text)?, info.languages, info.operations)?;
    // Naming the default changes nothing, so it must not change the fingerprint.
    rubric.kind.take_if(|name| name == DEFAULT.info().name);
    Ok(rubric)
}

pub fn built_in(kind: &dyn Kind) -> AssignmentFiles {
    AssignmentFiles::embedded(kind.info().built_in_rubric, kind.info().built_in_cases)
}

/// Reads the assignment at `path`, or the built-in one. `seed` replaces the rubric's.
pub fn load(path: Option<&Path>, seed: Option<u64>) -> Result<Assignment> {
    let Some(path) = path else {
        return assignment(built_in(DEFAULT), seed);
    };
    let mut files = AssignmentFiles::read(path)?;
    if !files.folder.exists() {
        let rubric = rubric(&files.rubric).with_context(|| files.not_valid())?;
        let ours = built_in(named(rubric.kind.as_deref())?);
        (files.folder, files.cases) = (ours.folder, ours.cases);
        files.warnings.push(format!(
            "{} has no `cases` folder beside it, so the built-in cases are used",
            files.name
        ));
    }
    assignment(files, seed)
}

pub fn assignment(files: AssignmentFiles, seed: Option<u64>) -> Result<Assignment> {
    let mut rubric = rubric(&files.rubric).with_context(|| files.not_valid())?;
    rubric.seed = seed.unwrap_or(rubric.seed);
    Assignment::new(named(rubric.kind.as_deref())?, rubric, files)
}
