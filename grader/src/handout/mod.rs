//! Assembles the standalone copy of the assignment that a student receives.

mod case_files;
mod readme;
#[cfg(test)]
mod tests;

use anyhow::Result;

use crate::assignment::{Case, Rubric};
use crate::files::{NewFile, embedded};
use crate::languages;
use crate::model::LanguageId;

const CASES_FOLDER: &str = "cases";

/// Every file of the handout in one language. Hidden cases and the seed are left out.
pub fn files(id: LanguageId, rubric: &Rubric, cases: &[Case]) -> Result<Vec<NewFile>> {
    let language = languages::get(id);
    let visible = cases.iter().filter(|case| !case.hidden);
    let cases =
        Vec::from_iter(visible.map(|case| case.with_total_at_most(language.most_total_count())));
    let attributes = format!("# These are compared byte for byte.\n{CASES_FOLDER}/** -text\n");
    let mut files = vec![
        NewFile::new("README.md", readme::render(id, rubric)?),
        NewFile::new("formats.md", embedded::text("specs/formats.md")),
        NewFile::new("tree.svg", embedded::text("specs/tree.svg")),
        NewFile::new(".gitignore", language.ignored_files()),
        NewFile::new(".gitattributes", attributes),
    ];
    files.extend(language.test_settings(rubric, &cases, CASES_FOLDER)?);
    for case in &cases {
        let named =
            |(ending, bytes)| NewFile::new(format!("{CASES_FOLDER}/{}.{ending}", case.name), bytes);
        files.extend(case_files::contents(case).into_iter().map(named));
    }
    for (path, bytes) in embedded::folder(language.starter_folder()) {
        // The starter holds the default assignment's version of the generated files.
        if files.iter().all(|file| file.path != *path) {
            files.push(NewFile::new(path, bytes));
        }
    }
    Ok(files)
}
