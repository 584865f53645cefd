//! All that we know of each course platform and hosted service, in a folder for each.

mod blackboard;
pub mod bundle;
mod canvas;
mod classroom50;
pub mod format;
pub mod github;
pub mod gradescope;
mod moodle;
mod shares;
#[cfg(test)]
pub mod tests;

use anyhow::{Context, Result, ensure};
use strum::VariantArray;

use crate::gradebook::Gradebook;
use crate::intake::Download;
use crate::model::{Platform, Results};

/// How to read each platform's download.
pub fn downloads() -> Vec<Download> {
    let of = |platform: &Platform| match platform {
        Platform::Gradescope => gradescope::download::take,
        Platform::Moodle => moodle::download::take,
        Platform::Blackboard => blackboard::download::take,
        Platform::Canvas => canvas::download::take,
    };
    Platform::VARIANTS.iter().map(of).collect()
}

/// Reads any platform's gradebook export, for the assignment called `title`.
pub fn gradebook(bytes: &[u8], column: Option<&str>, title: &str) -> Result<Gradebook> {
    let is_workbook = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0");
    ensure!(
        !is_workbook,
        "it is a spreadsheet's own file; save it as CSV"
    );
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
    Gradebook::new(export?, bytes)
}

/// The students' feedback, in the form that their platform takes back in one upload.
pub struct ReturnZip {
    /// None if the platform takes no such file, or if it could not be made.
    pub bytes: Option<Vec<u8>>,
    /// For staff: who is left out and why.
    pub warnings: Vec<String>,
}

/// The same results always give the same bytes.
pub fn return_zip(_results: &Results, _gradebook: Option<&Gradebook>) -> Result<ReturnZip> {
    Ok(ReturnZip {
        bytes: None,
        warnings: Vec::new(),
    })
}
