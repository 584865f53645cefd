//! Packages the grader and an assignment to run on a hosted service.

mod program;

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{github, gradescope};
use crate::assignment::{Assignment, Rubric};
use crate::files::{NewFile, embedded};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Service {
    /// The zip to upload under "Configure Autograder"
    Gradescope,
    /// The files that a student's repository needs for GitHub Actions
    Github,
}

/// Writes the bundle, and returns what to do with it.
pub fn write(
    service: Service,
    out: Option<PathBuf>,
    assignment: Assignment,
    binary: Option<&Path>,
) -> Result<String> {
    let program = program::files(binary)?;
    match service {
        Service::Gradescope => gradescope::bundle::write(out, program, assignment),
        Service::Github => github::bundle::write(out, program, assignment),
    }
}

pub fn within(folder: &str, files: Vec<NewFile>) -> impl Iterator<Item = NewFile> {
    files
        .into_iter()
        .map(move |file| NewFile::new(Path::new(folder).join(file.path), file.bytes))
}

/// Fills in a service's template, which takes what each language needs from the `bundle` folder
/// of that language.
pub fn render(template: &str, rubric: &Rubric) -> Result<String> {
    let rust_version = env!("CARGO_PKG_RUST_VERSION");
    let values = minijinja::context! { languages => rubric.languages, rust_version };
    embedded::render(&format!("grader/src/platforms/{template}"), values)
}
