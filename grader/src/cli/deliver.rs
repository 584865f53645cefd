//! Hands results over: the output folder, the gradebook, standard output and the exit status.

use std::env;
use std::fs::OpenOptions;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::args::Delivery;
use super::console;
use super::exit::{Exit, ours};
use crate::gradebook::Gradebook;
use crate::report::{self, Format};
use crate::results::{Results, Status};
use crate::{files, output};

/// Of grader errors. results.json has them all.
const MOST_CAUSES: usize = 5;

/// A delivery whose arguments were checked before any time went into grading.
pub struct Courier<'a> {
    args: &'a Delivery,
    gradebook: Option<Gradebook>,
    filled_path: PathBuf,
}

impl<'a> Courier<'a> {
    pub fn new(args: &'a Delivery, title: &str) -> Result<Self> {
        let existing = args.out.ancestors().find(|path| path.exists());
        ensure!(
            existing.is_none_or(|path| path.is_dir()),
            "{} cannot hold the reports, as a file is in the way; give --out a folder",
            args.out.display()
        );
        let filled_path = args.out.join("gradebook.csv");
        let read = |export: &PathBuf| {
            ensure!(
                !filled_path.exists()
                    || export.canonicalize().ok() != filled_path.canonicalize().ok(),
                "{} is where the filled-in copy goes; move your export elsewhere",
                export.display()
            );
            Gradebook::read(export, args.column.as_deref(), title)
        };
        let gradebook = args.gradebook.as_ref().map(read).transpose()?;
        Ok(Self {
            args,
            gradebook,
            filled_path,
        })
    }

    pub fn check_class_size(&self, size: usize) -> Result<()> {
        self.args
            .format
            .map_or(Ok(()), |format| format.check_class_size(size))
    }

    /// Prints `results`, and stores `whole` where they are only a part of it.
    pub fn deliver(
        &self,
        results: &Results,
        whole: Option<&Results>,
        as_feedback: bool,
    ) -> Result<Exit> {
        self.check_class_size(results.submissions.len())?;
        self.store(whole.unwrap_or(results)).map_err(ours)?;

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
        let text = match (self.args.format, &results.submissions[..]) {
            (Some(format), _) => {
                report::render(format, results, &report::Context::from_env()).map_err(ours)?
            }
            (None, [one]) if as_feedback => report::feedback(results, one),
            (None, _) => report::class_table(results),
        };
        console::print(&text).map_err(ours)?;
        if self.args.format == Some(Format::Github) {
            append_job_summary(results).map_err(ours)?;
        }
        if self.args.format.is_none() {
            let index = self.args.out.join("index.html");
            console::note(&format!(
                "\nThe reports are in {}; open {}.",
                self.args.out.display(),
                index.display()
            ));
        }

        // The margin keeps a score that is exactly at the threshold from falling below it.
        let least =
            self.args.fail_under.unwrap_or(0.0) / 100.0 * results.assignment.max_score - 1e-9;
        let mut scores = results.submissions.iter().filter_map(|s| s.score);
        Ok(if !causes.is_empty() {
            Exit::OurFault
        } else if scores.any(|score| score < least) {
            Exit::BelowThreshold
        } else {
            Exit::Done
        })
    }

    fn store(&self, results: &Results) -> Result<()> {
        let _turn = output::write(&self.args.out, results)?;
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

fn append_job_summary(results: &Results) -> Result<()> {
    let Some(path) = env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty()) else {
        return Ok(());
    };
    let file = OpenOptions::new().create(true).append(true).open(&path);
    file.and_then(|mut file| file.write_all(report::github_summary(results).as_bytes()))
        .with_context(|| format!("cannot write the job summary to {}", path.display()))
}
