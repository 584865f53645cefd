//! How a student's work differs from the work that was marked, and from a fixed copy.

use similar::TextDiff;

use super::{NameFilter, NamedText};
use crate::model::{SourceFile, Submission};
use crate::review::earlier::{EarlierWork, MOST_DIFF_TIME};

pub fn diffs(
    submission: &Submission,
    earlier: &EarlierWork,
    filter: &NameFilter,
) -> Vec<NamedText> {
    let mut diffs = Vec::new();
    let stale = submission.marks.iter().rfind(|applied| applied.stale);
    if let Some(applied) = stale.filter(|_| !submission.sources.is_empty()) {
        let name = "Changes since it was marked".into();
        let text = match earlier.sources_of(&applied.mark) {
            [] => "The folder no longer holds the work that was marked.".into(),
            sources => between(sources, &submission.sources, filter),
        };
        diffs.push(NamedText { name, text });
    }
    let applying = submission.marks.iter().filter(|applied| applied.applies);
    for diff in applying.flat_map(|applied| &applied.diff) {
        let (name, text) = ("The staff's fix".into(), filter.code(diff));
        diffs.push(NamedText { name, text });
    }
    diffs
}

fn between(old: &[SourceFile], new: &[SourceFile], filter: &NameFilter) -> String {
    let text_in = |files: &[SourceFile], path: &str| {
        let file = files.iter().find(|file| file.path == path);
        file.map_or(String::new(), |file| filter.code(&file.text))
    };
    let removed = (old.iter()).filter(|file| new.iter().all(|kept| kept.path != file.path));
    let of_file = |(index, file): (usize, &SourceFile)| {
        let (before, after) = (text_in(old, &file.path), text_in(new, &file.path));
        let diff = (TextDiff::configure().timeout(MOST_DIFF_TIME)).diff_lines(&before, &after);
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
