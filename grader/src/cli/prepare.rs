//! The commands that write a new folder or file: `init`, `handout`, `unpack` and `bundle`.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::args::AssignmentChoice;
use super::console;
use crate::assignment::{Assignment, Source};
use crate::bundle::{self, Platform};
use crate::terms::LanguageId;
use crate::{files, handout, intake, language};

/// Loads the chosen assignment, and passes on its warnings.
pub fn assignment(choice: &AssignmentChoice, seed: Option<u64>) -> Result<Assignment> {
    let assignment = Assignment::load(choice.path.as_deref(), seed)?;
    console::warn(&assignment.warnings);
    Ok(assignment)
}

pub fn init(dir: &Path) -> Result<()> {
    // Any JSON reader holds 53 bits exactly.
    let seed = RandomState::new().hash_one(0) >> 11;
    files::create_folder(dir, &Source::embedded_with_seed(seed).files())?;
    let dir = dir.display();
    console::print(&format!(
        "Created {dir}. Edit its assignment.toml, and drop texts into cases/visible or cases/hidden.\n\
         Then: grader check --assignment {dir}\n"
    ))
}

pub fn handout(dir: &Path, id: Option<LanguageId>, choice: &AssignmentChoice) -> Result<()> {
    let assignment = assignment(choice, None)?;
    let allowed = &assignment.rubric.languages;
    let id = id.unwrap_or(allowed[0]);
    ensure!(
        allowed.contains(&id),
        "the assignment does not allow {id}; add it to `languages`"
    );
    files::create_folder(dir, &handout::files(id, &(&assignment).into()))?;
    let dir = dir.display();
    console::print(&format!(
        "Created the {id} handout in {dir}. Students start at its README.md.\n"
    ))
}

pub fn unpack(download: PathBuf, dir: &Path) -> Result<()> {
    let intake = intake::read(&[download], &language::layouts())?;
    console::warn(&intake.warnings);
    files::create_folder(dir, &intake::unpacked(&intake.handins))?;
    let (count, dir) = (intake.handins.len(), dir.display());
    console::print(&format!(
        "Created {dir}, with a folder for each submission ({count}).\n"
    ))
}

pub fn bundle(
    platform: Platform,
    out: Option<PathBuf>,
    choice: &AssignmentChoice,
    binary: Option<&Path>,
) -> Result<()> {
    let source = Source::read(choice.path.as_deref())?;
    let assignment = Assignment::new(&source, None)?;
    console::warn(&assignment.warnings);
    let next_step = bundle::write(platform, out, source, &assignment.rubric, binary)?;
    console::print(&next_step)
}
