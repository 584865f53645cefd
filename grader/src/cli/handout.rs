//! `grader handout`

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::assignment::AssignmentChoice;
use super::console;
use super::exit::Exit;
use crate::files;
use crate::model::LanguageId;

#[derive(Debug, clap::Args)]
pub struct Handout {
    /// A new folder
    dir: PathBuf,
    /// [default: the assignment's first]
    #[arg(long)]
    language: Option<LanguageId>,
    #[command(flatten)]
    assignment: AssignmentChoice,
}

pub fn run(args: Handout) -> Result<Exit> {
    let assignment = args.assignment.load()?;
    let allowed = &assignment.rubric.languages;
    let id = args.language.unwrap_or(allowed[0]);
    ensure!(
        allowed.contains(&id),
        "the assignment does not allow {id}; add it to `languages`"
    );
    files::create_folder(&args.dir, &assignment.handout(id)?)?;
    let dir = args.dir.display();
    console::print(&format!(
        "Created the {id} handout in {dir}. Students start at its README.md.\n"
    ))?;
    Ok(Exit::Done)
}
