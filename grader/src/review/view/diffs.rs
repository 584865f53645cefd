//! How a student's work differs from the work that was marked, and from a fixed copy.

use std::time::Duration;

use similar::TextDiff;

use super::{NameFilter, NamedText};
use crate::model::{SourceFile, Submission};
use crate::record::GradesFolder;

/// After this a diff is still right, but may be longer than it needs to be.
const MOST_TIME: Duration = Duration::from_millis(100);

pub fn diffs(
    submission: &Submission,
    folder: &GradesFolder,
    filter: &NameFilter,
) -> Vec<NamedText> {
    let stale = submission.marks.iter().filter(|applied| applied.stale);
    let marked_work = stale.filter_map(|one| one.mark.work.as_ref()).next_back();
    let since_marking = marked_work.map(|work| {
        let text = match folder.history().earlier_work(&submission.student.id, work) {
            Ok(Some(earlier)) => between(&earlier.sources, &submission.sources, filter),
            Ok(None) | Err(_) => "The folder no longer holds the work that was marked.".into(),
        };
        ("Changes since it was marked", text)
    });
    let fixed = (submission.marks.iter().filter(|applied| applied.applies))
        .filter_map(|applied| Some(("The staff's fix", filter.text(applied.diff.as_ref()?))));
    let named = |(name, text): (&str, _)| NamedText {
        name: name.into(),
        text,
    };
    since_marking.into_iter().chain(fixed).map(named).collect()
}

fn between(old: &[SourceFile], new: &[SourceFile], filter: &NameFilter) -> String {
    let text_in = |files: &[SourceFile], path: &str| {
        let file = files.iter().find(|file| file.path == path);
        file.map_or(String::new(), |file| filter.text(&file.text))
    };
    let removed = (old.iter()).filter(|file| new.iter().all(|kept| kept.path != file.path));
    let of_file = |(index, file): (usize, &SourceFile)| {
        let (before, after) = (text_in(old, &file.path), text_in(new, &file.path));
        let diff = (TextDiff::configure().timeout(MOST_TIME)).diff_lines(&before, &after);
        let name = filter.file_name(index, file);
        let labels = (format!("{name}, as marked"), format!("{name}, now"));
        diff.unified_diff().header(&labels.0, &labels.1).to_string()
    };
    let all: String = new.iter().chain(removed).enumerate().map(of_file).collect();
    match all.is_empty() {
        true => "The code is the same as the code that was marked.".into(),
        false => all,
    }
}
