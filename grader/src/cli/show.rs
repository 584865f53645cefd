//! `grader show`

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::console;
use super::exit::Exit;
use super::grade::no_such_student;
use crate::{record, report};

#[derive(Debug, clap::Args)]
pub struct Show {
    /// The student's id, as in the class table
    id: String,
    /// The folder that the reports were written to
    #[arg(long, short, value_name = "DIR", default_value = "grades")]
    out: PathBuf,
}

pub fn run(args: Show) -> Result<Exit> {
    let results = record::read(&args.out)?;
    let found = results.submissions.iter().find(|s| s.student.id == args.id);
    let ids = results.submissions.iter().map(|s| s.student.id.as_str());
    let submission = found.with_context(|| no_such_student(&args.id, ids))?;
    console::print(&report::staff_view(&results, submission))?;
    Ok(Exit::Done)
}
