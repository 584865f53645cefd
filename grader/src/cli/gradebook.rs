//! `--gradebook` and `--column`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::console;
use crate::gradebook::{Filled, Gradebook};
use crate::platforms;

#[derive(Debug, clap::Args)]
pub struct GradebookArgs {
    /// Fill in a copy of this Canvas or Moodle export, as gradebook.csv in --out
    #[arg(long, value_name = "FILE")]
    pub gradebook: Option<PathBuf>,
    /// The gradebook's column for this assignment
    #[arg(long, value_name = "NAME", requires = "gradebook")]
    pub column: Option<String>,
}

impl GradebookArgs {
    /// The export, if one was named, for the assignment called `title`.
    pub fn read(&self, title: &str) -> Result<Option<Gradebook>> {
        let Some(path) = &self.gradebook else {
            return Ok(None);
        };
        let shown = path.display();
        let bytes = fs::read(path)
            .with_context(|| format!("cannot read the gradebook {shown}; check the path"))?;
        let gradebook = platforms::gradebook(&bytes, self.column.as_deref(), title);
        gradebook
            .map(Some)
            .with_context(|| format!("cannot use the gradebook {shown}"))
    }
}

/// Tells staff about the gradebook.csv that was written into the folder `out`.
pub fn announce(filled: &Filled, out: &Path) {
    console::warn(&filled.warnings);
    console::note(&format!(
        "{} is ready to import.",
        out.join("gradebook.csv").display()
    ));
}
