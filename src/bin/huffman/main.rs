//! The `huffman` command: runs a subcommand and turns its result into an exit status.

mod args;
mod commands;
mod files;
mod terminal;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use args::{Args, Command};

fn main() -> ExitCode {
    let succeeded = |()| ExitCode::SUCCESS;
    let result = match Args::parse().command {
        Command::Code(args) => commands::code(&args).map(succeeded),
        Command::Compress(args) => commands::compress(&args).map(succeeded),
        Command::Decompress(args) => commands::decompress(&args).map(succeeded),
        Command::Explain(args) => commands::explain(args).map(succeeded),
        Command::Check(args) => commands::check(&args),
        Command::Completions { shell } => commands::completions(shell).map(succeeded),
    };
    result.unwrap_or_else(|error| {
        if is_closed_pipe(&error) {
            return ExitCode::SUCCESS;
        }
        terminal::tell(&format!("error: {error:#}"));
        ExitCode::FAILURE
    })
}

/// A reader such as `head` may close the pipe early. That is not a failure.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = error.downcast_ref::<io::Error>();
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
