//! The arguments that say whose work is graded.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::builder::PossibleValuesParser;
use strum::VariantArray;

use super::console;
use crate::intake::{self, Expected, Intake, Wanted};
use crate::model::Platform;
use crate::platforms::{self, gradescope};
use crate::record::Settings;
use crate::text::words;

const FOLDERS: &str = "folders";

#[derive(Debug, clap::Args)]
pub struct Inputs {
    /// A class folder, a platform's download, one submission's folder, or one source file
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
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
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(platform_names()))]
    pub platform: Option<String>,
}

fn platform_names() -> Vec<&'static str> {
    let platforms = Platform::VARIANTS.iter().map(<&str>::from);
    platforms.chain([FOLDERS]).collect()
}

/// What intake should look for, where staff gave this name.
pub fn expected(platform: Option<&str>) -> Result<Expected> {
    let names = platform_names();
    ensure!(
        platform.is_none_or(|name| names.contains(&name)),
        "settings.toml has the platform {:?}; write one of {}, or delete that line",
        platform.unwrap_or_default(),
        names.join(", ")
    );
    Ok(match platform {
        Some(FOLDERS) => Expected::Folders,
        name => platforms::expected(name.and_then(|name| name.parse().ok())),
    })
}

impl Inputs {
    /// The one student that `--student` names, if it is given.
    pub fn read_student(&self, wanted: &Wanted) -> Result<Option<Intake>> {
        let (id, path) = match (&self.student, &self.paths[..]) {
            (None, _) => return Ok(None),
            (Some(id), [path]) => (id, path),
            (Some(_), _) => {
                bail!("--student takes one PATH; put the student's files in one folder")
            }
        };
        let mut handin = intake::read_one(path, id, wanted)?;
        if let Some(metadata) = &self.metadata {
            handin.student = gradescope::job::student(metadata, id)?;
        }
        Ok(Some(Intake {
            handins: vec![handin],
            single: true,
            warnings: Vec::new(),
        }))
    }
}

/// Reads the downloads of `settings`, and tells staff how they were read.
pub fn read(settings: &Settings, wanted: &Wanted) -> Result<Intake> {
    let (first, later) = settings.first_and_later();
    let (expected, any) = (expected(settings.platform.as_deref())?, expected(None)?);
    let intake = intake::read_with_later(first, later, wanted, &expected, &any)?;
    console::note(&decision(&settings.downloads, &intake));
    Ok(intake)
}

/// Such as `Read dl as a Canvas download with 2 submissions.`
pub fn decision(paths: &[PathBuf], intake: &Intake) -> String {
    let what = match paths {
        [path] => path.display().to_string(),
        _ => words::count(paths.len(), "path"),
    };
    let mut counts = BTreeMap::new();
    for handin in &intake.handins {
        *counts.entry(handin.student.platform).or_default() += 1;
    }
    let mut kinds = Vec::new();
    for (platform, count) in counts.into_iter().rev() {
        let count = words::count(count, "submission");
        kinds.push(match platform {
            Some(platform) => format!("a {} download with {count}", platform.title()),
            None if intake.single => "one student's work".into(),
            None => format!("plain folders and files, with {count}"),
        });
    }
    format!("Read {what} as {}.", kinds.join(", and "))
}
