//! The arguments that say whose work is graded.

use std::path::PathBuf;

use anyhow::{Result, bail};

use crate::assignment::Rubric;
use crate::gradebook::Gradebook;
use crate::intake::{self, Intake};
use crate::languages;
use crate::platforms::{self, gradescope};

#[derive(Debug, clap::Args)]
pub struct Inputs {
    /// A class folder, a platform's download, one submission's folder, or one source file
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Take PATH as this one student's submission, whatever it holds
    #[arg(long, value_name = "ID")]
    pub student: Option<String>,
    /// Take that student's name and time from Gradescope's submission_metadata.json
    #[arg(long, value_name = "FILE", requires = "student")]
    pub metadata: Option<PathBuf>,
}

impl Inputs {
    pub fn read(&self, rubric: &Rubric, _gradebook: Option<&Gradebook>) -> Result<Intake> {
        let wanted = languages::wanted(&rubric.other_files);
        let Some(id) = &self.student else {
            return intake::read(&self.paths, &wanted, &platforms::downloads());
        };
        let [path] = &self.paths[..] else {
            bail!("--student takes one PATH; put the student's files in one folder");
        };
        let mut handin = intake::read_one(path, id, &wanted)?;
        if let Some(metadata) = &self.metadata {
            handin.student = gradescope::job::student(metadata, id)?;
        }
        Ok(Intake {
            handins: vec![handin],
            single: true,
            warnings: Vec::new(),
        })
    }
}
