//! `grader init`

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use anyhow::Result;

use super::console;
use super::exit::Exit;
use crate::{files, kinds};

#[derive(Debug, clap::Args)]
pub struct Init {
    /// A new folder
    dir: PathBuf,
}

pub fn run(args: Init) -> Result<Exit> {
    // Any JSON reader holds 53 bits exactly.
    let seed = RandomState::new().hash_one(0) >> 11;
    files::create_folder(
        &args.dir,
        &kinds::built_in(kinds::DEFAULT).with_seed(seed).files(),
    )?;
    let dir = args.dir.display();
    console::print(&format!(
        "Created {dir}. Edit its assignment.toml, and drop texts into cases/visible or cases/hidden.\n\
         Then: grader check --assignment {dir}\n"
    ))?;
    Ok(Exit::Done)
}
