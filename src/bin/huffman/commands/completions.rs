//! `huffman completions`: prints a shell's completion script.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::args::Args;
use crate::terminal;

pub fn completions(shell: Shell) -> Result<()> {
    // clap_complete panics if it cannot write, so it is not given the pipe itself.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Args::command(), "huffman", &mut script);
    terminal::print(script)
}
