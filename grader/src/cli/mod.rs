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
mod grading;
mod handout;
mod history;
mod init;
mod inputs;
mod mark;
mod messages;
mod regrade;
mod report;
mod restore;
mod review;
mod show;
mod students;
mod unpack;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use args::{Cli, CliCommand};
use exit::Exit;

/// Runs the `grader` command. The first of `args` is the program's name.
///
/// Like the command, it prints to standard output and standard error.
pub fn run(args: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let args: Vec<OsString> = args.into_iter().map(Into::into).collect();
    if let Some(exit) = crate::languages::serve_if_asked(&args) {
        return exit;
    }
    let words = Vec::from_iter(args.iter().skip(1).map(|word| word.to_string_lossy()));
    let command_line = format!("grader {}", words.join(" "));
    if let Some(word) = words.first()
        && Cli::command().find_subcommand(&**word).is_some()
        && Path::new(&**word).exists()
    {
        console::note(&format!(
            "`{word}` is taken as the command. To grade the folder of that name, give it as ./{word}"
        ));
    }
    let exit = match Cli::try_parse_from(&args) {
        Ok(cli) => dispatch(cli, &command_line).unwrap_or_else(|error| {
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

fn dispatch(cli: Cli, command_line: &str) -> Result<Exit> {
    crate::text::verbose::set(cli.verbose);
    let Some(command) = cli.command else {
        return args::refuse_mistyped_command(&cli.grade)
            .and_then(|()| grade::run(&cli.grade, command_line))
            .inspect_err(|error| cli.grade.flags.output.format.print_error(error));
    };
    match command {
        CliCommand::Regrade(args) => regrade::run(&args, command_line),
        CliCommand::Init(args) => init::run(args),
        CliCommand::Check(args) => check::run(args),
        CliCommand::Handout(args) => handout::run(args),
        CliCommand::Show(args) => show::run(args),
        CliCommand::Report(args) => report::run(args, command_line),
        CliCommand::Mark(args) => mark::run(args),
        CliCommand::Review(args) => review::run(args),
        CliCommand::History(args) => history::run(args),
        CliCommand::Restore(args) => restore::run(args, command_line),
        CliCommand::Unpack(args) => unpack::run(args),
        CliCommand::Bundle(args) => bundle::run(args),
        CliCommand::Completions(args) => completions::run(args, Cli::command()),
    }
}
