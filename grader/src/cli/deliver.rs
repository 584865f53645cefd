//! The flags for where results go, and what a run prints.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::console::{self, Messages};
use super::exit::Exit;
use super::format::{self, FormatArgs};
use super::gradebook::GradebookArgs;
use crate::model::{Changes, Decision, Results, Status, Submission};
use crate::platforms::format::Format;
use crate::record::{self, GradesFolder, StoredExport};
use crate::{report, scoring};

pub const DEFAULT_OUT: &str = "grades";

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

    /// The export that `--gradebook` names, once it is known to be usable.
    pub fn export(&self, title: &str) -> Result<Option<StoredExport>> {
        let Some(path) = &self.gradebook.gradebook else {
            return Ok(None);
        };
        let filled = self.folder().path.join("gradebook.csv");
        ensure!(
            !filled.exists() || path.canonicalize().ok() != filled.canonicalize().ok(),
            "{} is where the filled-in copy goes; move your export elsewhere",
            path.display()
        );
        let read = self.gradebook.read(title)?;
        let (name, column) = (path.display().to_string(), self.gradebook.column.clone());
        Ok(read.map(|read| StoredExport {
            name,
            column,
            bytes: read.bytes,
        }))
    }

    /// Prints `results` as the flags ask, and gives the exit status.
    pub fn print(&self, results: &Results, as_feedback: bool) -> Result<Exit> {
        self.format.check_class_size(results.submissions.len())?;
        let exit = print_grader_errors(&results.submissions);
        let automatic = automatic_part(results)?;
        match (self.format.format, &results.submissions[..]) {
            (Some(Format::Json), _) => format::print(Format::Json, results)?,
            (Some(other), _) => format::print(other, &automatic)?,
            (None, [one]) if as_feedback => console::print(&report::feedback(results, one))?,
            (None, _) => console::print(&report::class_table(results))?,
        }
        // The margin keeps a score that is exactly at the threshold from falling below it.
        let least =
            self.fail_under.unwrap_or(0.0) / 100.0 * automatic.assignment.max_score.get() - 1e-9;
        let counted = automatic.submissions.iter().filter(|one| !one.excluded);
        let is_below = counted
            .filter_map(|one| one.score)
            .any(|score| score.get() < least);
        Ok(if exit == Exit::Done && is_below {
            Exit::BelowThreshold
        } else {
            exit
        })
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

/// `results` as an autograder reports them: without the sections that a person marks.
fn automatic_part(results: &Results) -> Result<Cow<'_, Results>> {
    let Some(rubric) = record::rubric_of(results)?.filter(|rubric| !rubric.sections.is_empty())
    else {
        return Ok(Cow::Borrowed(results));
    };
    let (mut results, rubric) = (results.clone(), rubric.without_hand_marking());
    results.assignment.max_score = rubric.max_score();
    for submission in &mut results.submissions {
        // A set score and an adjustment are about the whole grade.
        let mut marks = Vec::from_iter(submission.marks.iter().map(|applied| applied.mark.clone()));
        marks.retain(|mark| {
            matches!(
                mark.decision,
                Decision::Source(_)
                    | Decision::Answer(_)
                    | Decision::SubmittedAt(_)
                    | Decision::Exclude
            )
        });
        scoring::rescore(submission, Some(&rubric), &marks);
    }
    Ok(Cow::Owned(results))
}
