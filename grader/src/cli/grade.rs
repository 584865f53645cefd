//! `grader PATH...`

use std::path::PathBuf;

use anyhow::Result;

use super::console;
use super::exit::Exit;
use super::grading::{Grading, GradingFlags};
use super::inputs::{self, Inputs};
use crate::files;
use crate::intake::{self, Wanted};
use crate::platforms;

#[derive(Debug, clap::Args)]
pub struct Grade {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub flags: GradingFlags,
}

pub fn run(args: &Grade, command: &str) -> Result<Exit> {
    let (flags, paths) = (&args.flags, &args.inputs.paths);
    let mut grading = Grading::new(flags, command)?;
    let wanted = grading.assignment.wanted();

    let mut named = grading.settings.clone();
    if !named.first_and_later().1.is_empty() && begins_with(paths, &named.downloads) {
        paths.iter().for_each(|path| named.add_download(path));
    } else if paths.len() < named.first_and_later().0.len() || !begins_with(&named.downloads, paths)
    {
        named.set_downloads(paths);
        if flags.platform.platform.is_none()
            && named.platform.is_some()
            && is_one_answer(paths, &wanted)
        {
            named.platform = None;
        }
    } else if paths.len() < named.downloads.len() {
        console::note(&format!(
            "The later downloads in {} are graded too.",
            grading.folder.settings_file().display()
        ));
    }
    let intake = match args.inputs.read_student(&wanted)? {
        Some(one) => one,
        None => inputs::read(&named, &wanted)?,
    };

    if flags.only.is_empty() || grading.settings.downloads.is_empty() {
        if !intake.single {
            console::warn(left_out(&grading.settings.downloads, &named.downloads).as_slice());
        }
        grading.settings.downloads = named.downloads;
        grading.settings.named_together = named.named_together;
    } else {
        // The others' downloads are still needed.
        paths
            .iter()
            .for_each(|path| grading.settings.add_download(path));
    }
    grading.run(intake)?.print()
}

fn begins_with(paths: &[PathBuf], start: &[PathBuf]) -> bool {
    paths.len() >= start.len() && paths.iter().zip(start).all(|(a, b)| files::is_same(a, b))
}

/// A warning about those of the last run's downloads that are still there, but are not named `now`.
fn left_out(before: &[PathBuf], now: &[PathBuf]) -> Option<String> {
    let now = Vec::from_iter(now.iter().filter_map(|path| path.canonicalize().ok()));
    let is_left_out = |path: &&PathBuf| {
        path.canonicalize()
            .is_ok_and(|path| !now.iter().any(|named| path.starts_with(named)))
    };
    let names = Vec::from_iter(before.iter().filter(is_left_out).map(|path| path.display()));
    (!names.is_empty()).then(|| {
        format!(
            "this run leaves out {}, which the last run graded. To add a download and keep the \
             others, undo this run with `grader restore`, and use `grader regrade PATH`",
            intake::names::list(names)
        )
    })
}

/// The try of one answer is not a download, whatever the folder's platform is.
fn is_one_answer(paths: &[PathBuf], wanted: &Wanted) -> bool {
    intake::read(paths, wanted, &platforms::expected(None)).is_ok_and(|intake| intake.single)
}
