//! Hands results over: the output folder, the gradebook, standard output and the exit status.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::console;
use super::exit::Exit;
use super::format::{self, FormatArgs};
use super::gradebook::GradebookArgs;
use crate::gradebook::Gradebook;
use crate::model::{GraderError, Results, Status};
use crate::{files, record, report};

#[derive(Debug, clap::Args)]
pub struct OutputArgs {
    /// The folder for the reports
    #[arg(long, short, value_name = "DIR", default_value = "grades")]
    pub out: PathBuf,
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

/// A delivery whose arguments were checked before any time went into grading.
pub struct Delivery<'a> {
    args: &'a OutputArgs,
    pub gradebook: Option<Gradebook>,
    filled_path: PathBuf,
}

impl<'a> Delivery<'a> {
    pub fn new(args: &'a OutputArgs, title: &str) -> Result<Self> {
        let existing = args.out.ancestors().find(|path| path.exists());
        ensure!(
            existing.is_none_or(|path| path.is_dir()),
            "{} cannot hold the reports, as a file is in the way; give --out a folder",
            args.out.display()
        );
        let filled_path = args.out.join("gradebook.csv");
        if let Some(export) = &args.gradebook.gradebook {
            ensure!(
                !filled_path.exists()
                    || export.canonicalize().ok() != filled_path.canonicalize().ok(),
                "{} is where the filled-in copy goes; move your export elsewhere",
                export.display()
            );
        }
        let gradebook = args.gradebook.read(title)?;
        Ok(Self {
            args,
            gradebook,
            filled_path,
        })
    }

    /// Prints `results`, and stores `whole` where they are only a part of it.
    pub fn deliver(
        &self,
        results: &Results,
        whole: Option<&Results>,
        as_feedback: bool,
    ) -> Result<Exit> {
        self.args
            .format
            .check_class_size(results.submissions.len())?;
        self.store(whole.unwrap_or(results))?;

        let failed = results
            .submissions
            .iter()
            .filter(|s| s.status == Status::GraderError);
        let mut causes: Vec<_> = failed.filter_map(|s| s.message.as_deref()).collect();
        causes.sort_unstable();
        causes.dedup();
        // In full, since the table cuts a cause short and a student's feedback leaves it out.
        for cause in causes.iter().take(MOST_CAUSES) {
            console::error(&anyhow::anyhow!("{cause}"));
        }
        if let Some(format) = self.args.format.format {
            format::print(format, results)?;
        } else {
            console::print(&match &results.submissions[..] {
                [one] if as_feedback => report::feedback(results, one),
                _ => report::class_table(results),
            })?;
            let index = self.args.out.join("index.html");
            console::note(&format!(
                "\nThe reports are in {}; open {}.",
                self.args.out.display(),
                index.display()
            ));
        }

        // The margin keeps a score that is exactly at the threshold from falling below it.
        let least =
            self.args.fail_under.unwrap_or(0.0) / 100.0 * results.assignment.max_score.get() - 1e-9;
        let mut scores = results.submissions.iter().filter_map(|s| s.score);
        Ok(if !causes.is_empty() {
            Exit::GraderError
        } else if scores.any(|score| score.get() < least) {
            Exit::BelowThreshold
        } else {
            Exit::Done
        })
    }

    fn store(&self, results: &Results) -> Result<(), GraderError> {
        let _turn = record::write(&self.args.out, results)?;
        let path = self.filled_path.display();
        match &self.gradebook {
            Some(gradebook) => {
                let filled = gradebook.fill(results);
                files::replace(&self.filled_path, &filled.csv)?;
                console::warn(&filled.warnings);
                console::note(&format!("{path} is ready to import."));
            }
            None if self.filled_path.exists() => {
                console::warn(&[format!(
                    "{path} is from an earlier run; pass --gradebook to renew it"
                )]);
            }
            None => {}
        }
        Ok(())
    }
}
