//! `grader unpack`

use std::path::PathBuf;

use anyhow::Result;

use super::console;
use super::exit::Exit;
use super::inputs::{self, PlatformChoice};
use crate::{intake, kinds};

#[derive(Debug, clap::Args)]
pub struct Unpack {
    /// A platform's downloads, or a class folder
    #[arg(required = true, value_name = "DOWNLOAD")]
    downloads: Vec<PathBuf>,
    /// A new folder
    dir: PathBuf,
    #[command(flatten)]
    platform: PlatformChoice,
}

pub fn run(args: Unpack) -> Result<Exit> {
    let (paths, wanted) = (args.downloads, kinds::load(None, None)?.wanted());
    let expected = inputs::expected(args.platform.platform.as_deref())?;
    let intake = intake::unpack(&paths, &args.dir, &wanted, &expected)?;
    console::note(&inputs::decision(&paths, &intake));
    console::warn(&intake.warnings);
    let (count, dir) = (intake.handins.len(), args.dir.display());
    console::print(&format!(
        "Created {dir}, with a folder for each submission ({count}).\n"
    ))?;
    Ok(Exit::Done)
}
