//! `grader completions`

use anyhow::Result;

use super::console;
use super::exit::Exit;

#[derive(Debug, clap::Args)]
pub struct Completions {
    shell: clap_complete::Shell,
}

pub fn run(args: Completions, mut cli: clap::Command) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut cli, "grader", &mut script);
    console::print(&String::from_utf8(script)?)?;
    Ok(Exit::Done)
}
