//! `grader unpack`

use std::path::PathBuf;

use anyhow::Result;

use super::console;
use super::exit::Exit;
use crate::{files, intake, languages, platforms};

#[derive(Debug, clap::Args)]
pub struct Unpack {
    /// A platform's download, or a class folder
    download: PathBuf,
    /// A new folder
    dir: PathBuf,
}

pub fn run(args: Unpack) -> Result<Exit> {
    let intake = intake::read(
        &[args.download],
        &languages::wanted(&[]),
        &platforms::downloads(),
    )?;
    console::warn(&intake.warnings);
    files::create_folder(&args.dir, &intake::unpacked(&intake.handins))?;
    let (count, dir) = (intake.handins.len(), args.dir.display());
    console::print(&format!(
        "Created {dir}, with a folder for each submission ({count}).\n"
    ))?;
    Ok(Exit::Done)
}
