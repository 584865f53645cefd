//! return.zip: the students' feedback, in the form that their platform takes back in one upload.

use std::collections::BTreeMap;

use anyhow::Result;

use super::{canvas, moodle, zipped};
use crate::files::NewFile;
use crate::gradebook::Export;
use crate::intake::names::list;
use crate::model::{Platform, Results, Submission};
use crate::report::{self, Pages};

/// Who gets which file. Its pages are not rendered until its bytes are asked for.
#[derive(Default)]
pub struct ReturnZip<'a> {
    /// Each with its path.
    pub files: Vec<(String, Content<'a>)>,
    /// The ids of those whom the platform could not give their feedback.
    pub no_address: Vec<String>,
    /// For staff: who is left out and why.
    pub warnings: Vec<String>,
}

/// The feedback in one file.
pub enum Content<'a> {
    Page(&'a Submission),
    PlainText(&'a Submission),
    Rendered(String),
}

impl ReturnZip<'_> {
    /// None if the platform takes no such file, or if it would be empty. The same results always
    /// give the same bytes.
    pub fn bytes(&self, results: &Results) -> Result<Option<Vec<u8>>> {
        if self.files.is_empty() {
            return Ok(None);
        }
        let pages = Pages::new(results)?;
        let mut files = Vec::new();
        for (path, content) in &self.files {
            let text = match content {
                Content::Page(submission) => pages.feedback(submission)?,
                Content::PlainText(submission) => report::plain_feedback(results, submission),
                Content::Rendered(text) => text.clone(),
            };
            files.push(NewFile::new(path, text));
        }
        Ok(Some(zipped(&files, 0o644)?))
    }
}

pub fn return_zip<'a>(results: &'a Results, gradebook: Option<&Export>) -> ReturnZip<'a> {
    let mut counts = BTreeMap::<Platform, usize>::new();
    let students = results.submissions.iter().map(|one| &one.student);
    for platform in students.filter_map(|student| student.platform) {
        *counts.entry(platform).or_default() += 1;
    }
    let commonest = counts.into_iter().max_by_key(|(_, count)| *count);
    let mut class = Vec::from_iter(&results.submissions);
    class.retain(|one| !one.excluded && !one.student.absent);
    let mut zip = match commonest.map(|(platform, _)| platform) {
        Some(Platform::Canvas) => canvas::feedback::files(results, &class),
        Some(Platform::Moodle) => moodle::feedback::files(&class, gradebook),
        Some(Platform::Gradescope | Platform::Blackboard) | None => return ReturnZip::default(),
    };
    let unscored = class.iter().filter(|one| one.score.is_none());
    let unscored = Vec::from_iter(unscored.map(|one| one.student.id.clone()));
    for (ids, why) in [
        (&unscored, "they have no score yet"),
        (
            &zip.no_address,
            "the platform has no uploaded file, participant or numbered group to attach it to; send their files from feedback/",
        ),
    ] {
        if !ids.is_empty() {
            let warning = format!(
                "return.zip has no feedback for {}, because {why}",
                list(ids)
            );
            zip.warnings.push(warning);
        }
    }
    zip
}
