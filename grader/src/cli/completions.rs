//! `grader completions`

use anyhow::Result;
use clap::CommandFactory;

use super::args::Cli;
use super::console;
use super::exit::Exit;

#[derive(Debug, clap::Args)]
pub struct Completions {
    shell: clap_complete::Shell,
}

pub fn run(args: Completions) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "grader", &mut script);
    console::print(&String::from_utf8(script)?)?;
    Ok(Exit::Done)
}
