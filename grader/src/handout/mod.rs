//! Assembles the standalone copy of the assignment that a student receives.

mod case_files;
mod harness;
mod readme;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use crate::assignment::{Assignment, Case};
use crate::embedded;
use crate::files::NewFile;
use crate::terms::{LanguageId, Operation};

/// What students are told of an assignment. It has no place for the seed.
#[derive(Clone, Debug)]
pub struct Brief<'a> {
    pub title: &'a str,
    /// Hidden ones are left out of the handout.
    pub cases: &'a [Case],
    pub exact_ties: bool,
    pub points: BTreeMap<Operation, f64>,
    pub cpu_seconds: f64,
    pub large_cpu_seconds: f64,
    pub memory_mb: u32,
    pub stack_mb: u32,
    pub output_mb: u32,
}

impl<'a> From<&'a Assignment> for Brief<'a> {
    fn from(Assignment { rubric, cases, .. }: &'a Assignment) -> Self {
        let limits = &rubric.limits;
        Self {
            title: &rubric.title,
            cases,
            exact_ties: rubric.exact_ties,
            points: Operation::ALL
                .map(|operation| (operation, rubric.points.of(operation)))
                .into(),
            cpu_seconds: limits.cpu_seconds,
            large_cpu_seconds: rubric.large_limits().cpu.as_secs_f64(),
            memory_mb: limits.memory_mb,
            stack_mb: limits.stack_mb,
            output_mb: limits.output_mb,
        }
    }
}

impl Brief<'_> {
    fn visible_cases(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter().filter(|case| !case.hidden)
    }
}

const CASES_FOLDER: &str = "cases";

/// Every file of the handout in `language`.
pub fn files(language: LanguageId, brief: &Brief) -> Vec<NewFile> {
    let cases: Vec<_> = brief
        .visible_cases()
        .map(|case| case_files::fitted(case, language))
        .collect();
    let brief = &Brief {
        cases: &cases,
        ..brief.clone()
    };
    let ignored = match language {
        LanguageId::Rust => "/target/\n",
        LanguageId::Java => "*.class\n",
    };
    let attributes = format!("# These are compared byte for byte.\n{CASES_FOLDER}/** -text\n");
    let mut files = vec![
        NewFile::new("README.md", readme::for_language(language, brief)),
        NewFile::new("formats.md", embedded::text("specs/formats.md")),
        NewFile::new("tree.svg", embedded::text("specs/tree.svg")),
        NewFile::new(".gitignore", ignored),
        NewFile::new(".gitattributes", attributes),
    ];
    files.extend(harness::files(language, brief, CASES_FOLDER));
    for case in &cases {
        let named =
            |(ending, bytes)| NewFile::new(format!("{CASES_FOLDER}/{}.{ending}", case.name), bytes);
        files.extend(case_files::contents(case).into_iter().map(named));
    }
    for (path, bytes) in embedded::folder(starter_folder(language)) {
        // The starter holds the default assignment's rendering of the generated files.
        if files.iter().all(|file| file.path != *path) {
            files.push(NewFile::new(path, bytes));
        }
    }
    files
}

fn starter_folder(language: LanguageId) -> &'static str {
    match language {
        LanguageId::Rust => "starter/rust",
        LanguageId::Java => "starter/java",
    }
}
