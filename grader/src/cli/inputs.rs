//! The arguments that say whose work is graded.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::builder::PossibleValuesParser;
use strum::VariantArray;

use super::console;
use crate::assignment::Rubric;
use crate::gradebook::{Gradebook, Roster};
use crate::intake::{self, Expected, Intake};
use crate::languages;
use crate::model::Platform;
use crate::platforms::{self, gradescope};
use crate::text::words;

#[derive(Debug, clap::Args)]
pub struct Inputs {
    /// A class folder, a platform's download, one submission's folder, or one source file
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    platform: PlatformChoice,
    /// A CSV file with each student's name, number, address, section or submission time
    #[arg(long, value_name = "FILE")]
    pub roster: Option<PathBuf>,
    /// Take PATH as this one student's submission, whatever it holds
    #[arg(long, value_name = "ID", conflicts_with = "platform")]
    pub student: Option<String>,
    /// Take that student's name, time and extension from Gradescope's submission_metadata.json
    #[arg(long, value_name = "FILE", requires = "student")]
    pub metadata: Option<PathBuf>,
}

/// `--platform`
#[derive(Debug, clap::Args)]
pub struct PlatformChoice {
    /// Where the download came from [default: decided from the names of its files]
    #[arg(long, value_name = "NAME", value_parser = PlatformChoice::names())]
    platform: Option<String>,
}

impl PlatformChoice {
    const FOLDERS: &str = "folders";

    fn names() -> PossibleValuesParser {
        let platforms = Platform::VARIANTS.iter().map(<&str>::from);
        PossibleValuesParser::new(platforms.chain([Self::FOLDERS]))
    }

    pub fn expected(&self) -> Expected {
        match self.platform.as_deref() {
            Some(Self::FOLDERS) => Expected::Folders,
            name => platforms::expected(name.and_then(|name| name.parse().ok())),
        }
    }
}

impl Inputs {
    /// Also tells staff how the paths were read.
    pub fn read(&self, rubric: &Rubric, gradebook: Option<&Gradebook>) -> Result<Intake> {
        let roster = self.roster.as_deref().map(read_roster).transpose()?;
        let wanted = languages::wanted(&rubric.other_files);
        let mut intake = match (&self.student, &self.paths[..]) {
            (None, paths) => {
                let intake = intake::read(paths, &wanted, &self.platform.expected())?;
                console::note(&decision(paths, &intake));
                intake
            }
            (Some(id), [path]) => {
                let mut handin = intake::read_one(path, id, &wanted)?;
                if let Some(metadata) = &self.metadata {
                    handin.student = gradescope::job::student(metadata, id)?;
                }
                Intake {
                    handins: vec![handin],
                    single: true,
                    warnings: Vec::new(),
                }
            }
            (Some(_), _) => {
                bail!("--student takes one PATH; put the student's files in one folder")
            }
        };
        // The roster comes first, since it may be what leads to a row of the gradebook.
        if let Some(roster) = roster {
            intake.warnings.extend(roster.complete(&mut intake.handins));
        }
        if let Some(gradebook) = gradebook {
            gradebook.complete(&mut intake.handins);
        }
        Ok(intake)
    }
}

fn read_roster(path: &Path) -> Result<Roster> {
    let shown = path.display();
    let bytes = fs::read(path)
        .with_context(|| format!("cannot read the roster {shown}; check the path"))?;
    Roster::parse(&bytes).with_context(|| format!("cannot use the roster {shown}"))
}

/// Such as `Read dl as a Canvas download with 2 submissions.`
pub fn decision(paths: &[PathBuf], intake: &Intake) -> String {
    let what = match paths {
        [path] => path.display().to_string(),
        _ => words::count(paths.len(), "path"),
    };
    let students = || intake.handins.iter().map(|handin| &handin.student);
    let platforms: BTreeSet<_> = students().map(|student| student.platform).collect();
    let describe = |platform: Option<Platform>| {
        let count = students()
            .filter(|student| student.platform == platform)
            .count();
        let count = words::count(count, "submission");
        match platform {
            Some(platform) => format!("a {} download with {count}", platform.title()),
            None if intake.single => "one student's work".into(),
            None => format!("plain folders and files, with {count}"),
        }
    };
    let kinds: Vec<_> = platforms.into_iter().rev().map(describe).collect();
    format!("Read {what} as {}.", kinds.join(", and "))
}
