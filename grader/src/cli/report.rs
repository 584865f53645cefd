//! `grader report`

use std::path::PathBuf;

use anyhow::Result;

use super::deliver::OutputArgs;
use super::exit::Exit;
use super::update::{Cause, Rerun, Update, Updated};
use crate::record::{self, State};
use crate::run::shard;

#[derive(Debug, clap::Args)]
pub struct Report {
    /// Output folders of earlier runs
    #[arg(required = true, value_name = "DIR")]
    dirs: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Report, command: &str) -> Result<Exit> {
    let folder = args.output.folder();
    let is_out = |dir: &PathBuf| {
        dir.canonicalize()
            .is_ok_and(|dir| folder.path.canonicalize().is_ok_and(|out| out == dir))
    };
    for dir in args.dirs.iter().filter(|dir| !is_out(dir)) {
        // A wrong name must not leave an empty output folder behind.
        dir.metadata()
            .map_or_else(|_| record::read_results(dir).map(drop), |_| Ok(()))?;
    }
    folder.check_writable()?;

    let mut update = Update::begin(&folder)?;
    let (mut parts, mut setups) = (Vec::new(), Vec::new());
    for dir in &args.dirs {
        let state = if is_out(dir) {
            update.state_with_current_items()?
        } else {
            update.import(dir)?
        };
        parts.push((dir.as_path(), state.results));
        setups.push(state.setup);
    }
    let results = shard::merge(parts)?;
    args.output
        .format
        .check_class_size(results.submissions.len())?;
    let mut setup = setups
        .into_iter()
        .max_by_key(|setup| setup.cases.is_some())
        .unwrap_or_default();
    setup.is_class |= results.submissions.len() > 1;
    setup.export = args
        .output
        .export(&results.assignment.title)?
        .or(setup.export);
    for dir in args.dirs.iter().filter(|dir| !is_out(dir)) {
        update.import_marks(dir)?;
    }

    let Updated {
        results,
        changes,
        messages,
        ..
    } = update.finish(
        State { results, setup },
        Cause::Run(command, Rerun::Missing),
    )?;
    let exit = args.output.print(&results, false)?;
    args.output.print_ending(&messages, changes.as_ref())?;
    Ok(exit)
}
