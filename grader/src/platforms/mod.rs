//! All that we know of each course platform and hosted service, in a folder for each.

mod blackboard;
pub mod bundle;
mod canvas;
mod classroom50;
pub mod format;
pub mod github;
pub mod gradescope;
mod moodle;
mod return_zip;
mod shares;
#[cfg(test)]
pub mod tests;

use std::io::{self, Cursor, Write};

use anyhow::{Context, Result, ensure};
use strum::VariantArray;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

pub use self::return_zip::return_zip;
use crate::files::NewFile;
use crate::gradebook::{Export, sheet};
use crate::intake::{Download, Expected};
use crate::model::Platform;

/// What intake should look for: the download of this platform, or else of any.
pub fn expected(platform: Option<Platform>) -> Expected {
    match platform {
        Some(platform) => Expected::Download(download(platform)),
        None => Expected::AnyOf(Platform::VARIANTS.iter().copied().map(download).collect()),
    }
}

fn download(platform: Platform) -> Download {
    let new = |count, take| Download {
        platform,
        count,
        take,
    };
    match platform {
        Platform::Gradescope => new(gradescope::download::count, gradescope::download::take),
        Platform::Moodle => new(moodle::download::count, moodle::download::take),
        Platform::Blackboard => new(blackboard::download::count, blackboard::download::take),
        Platform::Canvas => new(canvas::download::count, canvas::download::take),
    }
}

/// Reads any platform's gradebook export, for the assignment called `title`.
pub fn gradebook(bytes: &[u8], column: Option<&str>, title: &str) -> Result<Export> {
    sheet::ensure_is_text(bytes)?;
    let read = |platform: &Platform| match platform {
        Platform::Canvas => canvas::gradebook::read(bytes, column, title),
        Platform::Moodle => moodle::gradebook::read(bytes, column),
        Platform::Gradescope | Platform::Blackboard => None,
    };
    // In reverse, since a translated Moodle worksheet is recognised by its shape alone.
    let export = Platform::VARIANTS.iter().rev().find_map(read).context(
        "it has neither Canvas's columns Student and ID nor Moodle's Identifier; \
         export Canvas's gradebook, or Moodle's offline grading worksheet",
    )?;
    let export = export?;
    ensure!(
        !export.people.is_empty(),
        "it lists no students; export it again with no filter on"
    );
    Ok(export)
}

/// A zip in which every file has the permissions `mode` and one fixed date.
fn zipped(files: &[NewFile], mode: u32) -> io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default()
        .last_modified_time(zip::DateTime::default())
        .unix_permissions(mode)
        .compression_level(Some(1));
    for file in files {
        zip.start_file(file.path.to_string_lossy(), options)?;
        zip.write_all(&file.bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}
