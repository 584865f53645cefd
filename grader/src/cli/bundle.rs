//! `grader bundle`

use std::path::PathBuf;

use anyhow::Result;

use super::assignment::AssignmentChoice;
use super::console;
use super::exit::Exit;
use crate::platforms::bundle::{self, Service};

#[derive(Debug, clap::Args)]
pub struct Bundle {
    platform: Service,
    /// What to create [default: autograder.zip for Gradescope, autograder/ for GitHub]
    #[arg(long, short, value_name = "PATH")]
    out: Option<PathBuf>,
    #[command(flatten)]
    assignment: AssignmentChoice,
    /// A static x86-64 Linux build of the grader to ship [default: this program]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
}

pub fn run(args: Bundle) -> Result<Exit> {
    let assignment = args.assignment.load()?;
    let binary = args.binary.as_deref();
    let advice = bundle::write(args.platform, args.out, assignment, binary)?;
    console::print(&advice)?;
    Ok(Exit::Done)
}
