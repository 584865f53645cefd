//! Reads the command line and calls the pipeline.

mod args;
mod assignment;
mod bundle;
mod check;
mod completions;
mod console;
mod deliver;
mod exit;
mod format;
mod grade;
mod gradebook;
mod handout;
mod init;
mod inputs;
mod report;
mod show;
mod unpack;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use args::{Cli, CliCommand};
use exit::Exit;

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
        return grade::run(&cli.grade)
            .inspect_err(|error| cli.grade.output.format.print_error(error));
    };
    match command {
        CliCommand::Init(args) => init::run(args),
        CliCommand::Check(args) => check::run(args),
        CliCommand::Handout(args) => handout::run(args),
        CliCommand::Show(args) => show::run(args),
        CliCommand::Report(args) => report::run(args),
        CliCommand::Unpack(args) => unpack::run(args),
        CliCommand::Bundle(args) => bundle::run(args),
        CliCommand::Completions(args) => completions::run(args),
    }
}
