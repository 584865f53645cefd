//! `grader report`

use std::path::PathBuf;

use anyhow::Result;

use super::deliver::{Delivery, OutputArgs};
use super::exit::Exit;
use crate::record;
use crate::run::shard;

#[derive(Debug, clap::Args)]
pub struct Report {
    /// Output folders of earlier runs
    #[arg(required = true, value_name = "DIR")]
    dirs: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Report) -> Result<Exit> {
    let parts = args
        .dirs
        .iter()
        .map(|dir| Ok((dir.as_path(), record::read(dir)?)));
    let results = shard::merge(parts.collect::<Result<_>>()?)?;
    Delivery::new(&args.output, &results.assignment.title)?.deliver(&results, None, false)
}
