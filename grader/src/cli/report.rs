//! `grader report`

use std::path::PathBuf;

use anyhow::Result;

use super::deliver::OutputArgs;
use super::exit::Exit;
use super::update::{self, Cause, Rerun, Update, Updated};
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
    // These come first, so that a wrong name leaves no empty output folder behind.
    let read = |dir| {
        (!is_out(dir))
            .then(|| record::read_results(dir))
            .transpose()
    };
    let others = args.dirs.iter().map(read).collect::<Result<Vec<_>>>()?;
    folder.check_writable()?;

    let mut update = Update::begin(&folder)?;
    let (mut parts, mut setups, mut marks) = (Vec::new(), Vec::new(), Vec::new());
    for (dir, other) in args.dirs.iter().zip(others) {
        let state = match other {
            Some(results) => {
                marks.push(update::marks_of(dir, &results)?);
                update.import(dir, results)?
            }
            None => update.state_with_current_items()?,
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
    let given_export = args.output.export(&results.assignment.title)?;
    update.has_new_export = given_export.is_some();
    setup.export = given_export.or(setup.export);
    for theirs in marks {
        update.add_marks(theirs)?;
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
