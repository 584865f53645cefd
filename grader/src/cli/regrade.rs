//! `grader regrade`

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Parser;

use super::exit::Exit;
use super::grading::{GradedRun, Grading, GradingFlags};
use super::{console, inputs};
use crate::record::GradesFolder;

#[derive(Debug, Parser)]
pub struct Regrade {
    /// Downloads or folders with later work. They are added to the settings
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    flags: GradingFlags,
}

pub fn run(args: &Regrade, command: &str) -> Result<Exit> {
    regrade(args, command)?.print()
}

fn regrade<'a>(args: &'a Regrade, command: &'a str) -> Result<GradedRun<'a>> {
    let mut grading = Grading::new(&args.flags, command)?;
    let settings_file = grading.folder.settings_file();
    ensure!(
        !grading.settings.downloads.is_empty(),
        "{} names no downloads; grade the class once with `grader PATH`, or give --out the folder of an earlier run",
        settings_file.display()
    );
    for path in &grading.settings.downloads {
        ensure!(
            path.exists(),
            "the download {} is gone; put it back, or name all the downloads again with `grader PATH...`",
            path.display()
        );
    }
    args.paths
        .iter()
        .for_each(|path| grading.settings.add_download(path));
    let wanted = grading.assignment.wanted();
    let mut intake = inputs::read(&grading.settings, &wanted)?;
    intake.single = false;
    grading.run(intake)
}

/// The folder of an earlier run. A fresh clone has only its settings and marks, so it is graded.
pub fn open(path: &Path) -> Result<GradesFolder> {
    let folder = GradesFolder::open(path)?;
    if !folder.has_results()? {
        console::note(&format!(
            "{} has no results yet, so the class is graded first.",
            path.display()
        ));
        let mut args = Regrade::try_parse_from(["regrade"])?;
        args.flags.output.out = Some(path.into());
        regrade(&args, "grader regrade")?;
    }
    Ok(folder)
}
