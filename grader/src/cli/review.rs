//! `grader review`

use anyhow::Result;

use super::deliver::FolderArgs;
use super::exit::Exit;
use super::update;
use crate::record::GradesFolder;

#[derive(Debug, clap::Args)]
pub struct Review {
    #[command(flatten)]
    folder: FolderArgs,
}

pub fn run(args: Review) -> Result<Exit> {
    update::refresh(&GradesFolder::open(&args.folder.out)?)?
        .messages
        .print();
    Ok(Exit::Done)
}
