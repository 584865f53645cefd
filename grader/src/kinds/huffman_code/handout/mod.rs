//! Assembles the standalone copy of the assignment that a student receives.

mod case_files;
mod readme;
#[cfg(test)]
mod tests;

use anyhow::Result;
use huffman_judge::Operation;
use minijinja::context;

use super::cases::Case;
use super::language::Language;
use super::options::Options;
use crate::assignment::Rubric;
use crate::files::{NewFile, embedded};

const CASES_FOLDER: &str = "cases";

/// Every file of the handout in one language. The seed is left out.
pub fn files<'a>(
    language: &Language,
    rubric: &Rubric,
    visible: impl Iterator<Item = &'a Case>,
) -> Result<Vec<NewFile>> {
    let cases =
        Vec::from_iter(visible.map(|case| case.with_total_at_most(language.most_total_count)));
    let attributes = format!("# These are compared byte for byte.\n{CASES_FOLDER}/** -text\n");
    let mut files = vec![
        NewFile::new("README.md", readme::render(language.id, rubric)?),
        NewFile::new("formats.md", embedded::text("specs/formats.md")),
        NewFile::new("tree.svg", embedded::text("specs/tree.svg")),
        NewFile::new(".gitignore", language.ignored_files),
        NewFile::new(".gitattributes", attributes),
    ];
    files.extend(test_settings(language, rubric, &cases, CASES_FOLDER)?);
    for case in &cases {
        for (ending, bytes) in case_files::contents(case) {
            files.push(NewFile::new(
                format!("{CASES_FOLDER}/{}.{ending}", case.name),
                bytes,
            ));
        }
    }
    for (path, bytes) in embedded::folder(language.starter_folder) {
        // The starter holds the default assignment's version of the generated files.
        if files.iter().all(|file| file.path != *path) {
            files.push(NewFile::new(path, bytes));
        }
    }
    Ok(files)
}

/// The files that tell the starter's tests about `rubric` and the visible `cases`, which they will
/// find in `cases_folder`.
fn test_settings(
    language: &Language,
    rubric: &Rubric,
    cases: &[Case],
    cases_folder: &str,
) -> Result<Vec<NewFile>> {
    let values = context! {
        limits => rubric.limits_to_show(),
        reuse_has_points => rubric.operations().contains(&Operation::Reuse.name()),
        give_up_on_hangs => rubric.give_up_on_hangs,
        exact_ties => Options::of(rubric)?.exact_ties,
        cases_folder,
    };
    let settings = embedded::render(language.settings_template, values)?;
    let mut files = vec![NewFile::new(language.settings_file, settings)];
    files.extend((language.test_files)(cases));
    Ok(files)
}
