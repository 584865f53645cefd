//! Reads the command line and calls the pipeline.

mod args;
mod check;
mod console;
mod deliver;
mod exit;
mod grade;
mod prepare;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use deliver::Courier;
use exit::Exit;

use crate::report::{self, Format};
use crate::{output, shard};

/// Runs the `grader` command. The first of `args` is the program's name.
///
/// Like the command, it prints to standard output and standard error.
pub fn run(args: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let exit = match Cli::try_parse_from(args) {
        Ok(cli) => dispatch(cli).unwrap_or_else(|error| {
            console::error(&error);
            Exit::of(&error)
        }),
        Err(usage) => {
            let _ = usage.print();
            if usage.use_stderr() {
                Exit::WrongCall
            } else {
                Exit::Done
            }
        }
    };
    ExitCode::from(exit as u8)
}

fn dispatch(cli: Cli) -> Result<Exit> {
    let Some(command) = cli.command else {
        return grade::run(&cli.grade).inspect_err(|error| {
            // Without a results file Gradescope shows only a generic failure.
            if cli.grade.delivery.format == Some(Format::Gradescope) {
                let _ = console::print(&report::gradescope_failure(&format!("{error:#}")));
            }
        });
    };
    match command {
        Command::Check {
            assignment,
            no_sandbox,
        } => return check::run(&assignment, no_sandbox),
        Command::Report { dirs, delivery } => {
            let parts = dirs
                .iter()
                .map(|dir| Ok((dir.as_path(), output::read(dir)?)));
            let results = shard::merge(parts.collect::<Result<_>>()?)?;
            return Courier::new(&delivery, &results.assignment.title)?
                .deliver(&results, None, false);
        }
        Command::Show { id, out } => {
            let results = output::read(&out)?;
            let found = results.submissions.iter().find(|s| s.student.id == id);
            let ids = results.submissions.iter().map(|s| s.student.id.as_str());
            let submission = found.with_context(|| grade::no_such_student(&id, ids))?;
            console::print(&report::staff_view(&results, submission))?;
        }
        Command::Init { dir } => prepare::init(&dir)?,
        Command::Handout {
            dir,
            language,
            assignment,
        } => prepare::handout(&dir, language, &assignment)?,
        Command::Unpack { download, dir } => prepare::unpack(download, &dir)?,
        Command::Bundle {
            platform,
            out,
            assignment,
            binary,
        } => {
            prepare::bundle(platform, out, &assignment, binary.as_deref())?;
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "grader", &mut script);
            console::print(&String::from_utf8(script)?)?;
        }
    }
    Ok(Exit::Done)
}
