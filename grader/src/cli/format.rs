//! `--format`: prints results for another program to read.

use std::env;
use std::fs::OpenOptions;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};

use super::console;
use crate::files;
use crate::model::{GraderError, Results};
use crate::platforms::format::{self, Format};
use crate::platforms::gradescope;
use crate::scoring::Scope;
use crate::update::Scores;

#[derive(Debug, clap::Args)]
pub struct FormatArgs {
    /// Print this in place of the table or the feedback
    #[arg(long)]
    pub format: Option<Format>,
}

impl FormatArgs {
    pub fn check_class_size(&self, size: usize) -> Result<()> {
        self.format
            .map_or(Ok(()), |format| format.check_class_size(size))
    }

    /// Gradescope shows only a general failure unless it gets a result, so it is given one.
    pub fn print_error(&self, error: &anyhow::Error) {
        if self.format == Some(Format::Gradescope) {
            let _ = console::print(&gradescope::report::failure(&format!("{error:#}")));
        }
    }
}

pub fn print(format: Format, scores: &Scores) -> Result<(), GraderError> {
    let context = format::Context::from_env();
    let text = format::render(format, |scope| scores.results(scope), &context)?;
    console::print(&text)?;
    match format {
        Format::Github => append_job_summary(&scores.results(Scope::Automatic))?,
        // Its runner looks for this in the working folder.
        Format::Classroom50 => files::replace(
            Path::new("release-body.md"),
            format::classroom50_feedback(&scores.results(Scope::Automatic)).as_bytes(),
        )?,
        Format::Json | Format::Junit | Format::Gradescope => {}
    }
    Ok(())
}

fn append_job_summary(results: &Results) -> Result<()> {
    let Some(path) = env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty()) else {
        return Ok(());
    };
    let file = OpenOptions::new().create(true).append(true).open(&path);
    file.and_then(|mut file| file.write_all(format::github_summary(results).as_bytes()))
        .with_context(|| format!("cannot write the job summary to {}", path.display()))
}
