//! The flags for where results go, and what a run prints.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::console;
use super::exit::Exit;
use super::format::{self, FormatArgs};
use crate::model::{Changes, Results, Status, Submission};
use crate::record::{GradesFolder, Settings};
use crate::report;
use crate::scoring::Scope;
use crate::update::shell::DEFAULT_OUT;
use crate::update::{Messages, Scores};

/// `--out`, for the commands that use the folder of an earlier run.
#[derive(Debug, clap::Args)]
pub struct FolderArgs {
    /// The folder that the reports were written to
    #[arg(long, short, value_name = "DIR", default_value = DEFAULT_OUT)]
    pub out: PathBuf,
}

#[derive(Debug, clap::Args)]
pub struct OutputArgs {
    /// The folder for the reports [default: grades]
    #[arg(long, short, value_name = "DIR")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub format: FormatArgs,
    #[command(flatten)]
    pub gradebook: GradebookArgs,
    /// Exit with 1 if anyone scores less than this
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    pub fail_under: Option<f64>,
}

#[derive(Debug, clap::Args)]
pub struct GradebookArgs {
    /// Fill in a copy of this Canvas or Moodle export, as gradebook.csv in --out
    #[arg(long, value_name = "FILE")]
    pub gradebook: Option<PathBuf>,
    /// The gradebook's column for this assignment
    #[arg(long, value_name = "NAME")]
    pub column: Option<String>,
}

impl GradebookArgs {
    pub fn settings(&self) -> Settings {
        Settings {
            gradebook: self.gradebook.clone(),
            column: self.column.clone(),
            ..Settings::default()
        }
    }
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    let number = text.trim_end_matches('%').parse().ok();
    let number = number.filter(|number| (0.0..=100.0).contains(number));
    number.ok_or("give a number from 0 to 100")
}

/// Of grader errors. results.json has them all.
const MOST_CAUSES: usize = 5;

impl OutputArgs {
    pub fn folder(&self) -> GradesFolder {
        GradesFolder::at(self.out.as_deref().unwrap_or(Path::new(DEFAULT_OUT)))
    }

    /// Prints the class of `scores` as the flags ask, and gives the exit status.
    pub fn print(&self, scores: &Scores, results: &Results, as_feedback: bool) -> Result<Exit> {
        self.format.check_class_size(results.submissions.len())?;
        let exit = print_grader_errors(&results.submissions);
        match (self.format.format, &results.submissions[..]) {
            (Some(format), _) => format::print(format, scores)?,
            (None, [one]) if as_feedback => console::print(&report::feedback(results, one))?,
            (None, _) => console::print(&report::class_table(results))?,
        }
        let (Exit::Done, Some(percent)) = (exit, self.fail_under) else {
            return Ok(exit);
        };
        let automatic = scores.results(Scope::Automatic);
        // The margin keeps a score that is exactly at the threshold from falling below it.
        let least = percent / 100.0 * automatic.assignment.max_score.get() - 1e-9;
        let counted = automatic
            .submissions
            .iter()
            .filter(|one| !one.excluded && !one.student.absent);
        let is_below = counted
            .filter_map(|one| one.score)
            .any(|score| score.get() < least);
        Ok(if is_below { Exit::BelowThreshold } else { exit })
    }

    /// Says where the reports are, and ends with what changed.
    pub fn print_ending(&self, messages: &Messages, changes: Option<&Changes>) -> Result<()> {
        messages.print();
        if self.format.format.is_none() {
            let out = self.folder().path;
            let index = out.join("index.html");
            console::note(&format!(
                "The reports are in {}; open {}.",
                out.display(),
                index.display()
            ));
        }
        match changes.map(report::changes) {
            Some(text) if self.format.format.is_some() => {
                console::note(&report::terminal::plain(&text))
            }
            Some(text) => console::print(&format!("\n{text}"))?,
            None => {}
        }
        Ok(())
    }
}

/// Prints each cause in full, since the table cuts it short and the feedback leaves it out.
pub fn print_grader_errors<'a>(submissions: impl IntoIterator<Item = &'a Submission>) -> Exit {
    let failed = submissions
        .into_iter()
        .filter(|one| one.status == Status::GraderError);
    let causes = BTreeSet::from_iter(failed.filter_map(|one| one.message.as_deref()));
    for cause in causes.iter().take(MOST_CAUSES) {
        console::error(&anyhow::anyhow!("{cause}"));
    }
    if causes.is_empty() {
        Exit::Done
    } else {
        Exit::GraderError
    }
}
