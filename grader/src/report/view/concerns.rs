//! Finds the submissions that need a person.

use std::collections::{BTreeSet, HashMap};

use serde::Serialize;

use crate::model::{Status, Submission};
use crate::text::{escape, words};

/// One reason for staff to look at a submission.
#[derive(Serialize)]
pub struct Concern {
    pub label: &'static str,
    pub detail: String,
}

/// Who handed in each set of sources.
pub struct Authors<'a>(HashMap<Vec<&'a str>, Vec<&'a str>>);

impl<'a> Authors<'a> {
    pub fn new(submissions: &'a [Submission]) -> Self {
        let mut authors: HashMap<_, Vec<_>> = HashMap::new();
        for submission in submissions {
            if let Some(texts) = own_work(submission) {
                authors
                    .entry(texts)
                    .or_default()
                    .push(&*submission.student.id);
            }
        }
        Self(authors)
    }

    /// The others who handed in the same sources.
    fn twins_of(&self, submission: &'a Submission) -> Option<String> {
        let ids = self.0.get(&own_work(submission)?)?;
        let others = ids.iter().filter(|id| **id != submission.student.id);
        (ids.len() > 1).then(|| words::list(others.copied(), 5))
    }
}

/// The texts whatever their names, unless the student wrote none of them.
fn own_work(submission: &Submission) -> Option<Vec<&str>> {
    let mut texts: Vec<_> = submission.sources.iter().map(|file| &*file.text).collect();
    texts.retain(|text| !text.trim().is_empty());
    texts.sort_unstable();
    (!texts.is_empty() && !submission.untouched_starter).then_some(texts)
}

/// Empty for nearly everyone.
pub fn concerns<'a>(submission: &'a Submission, authors: &Authors<'a>) -> Vec<Concern> {
    let late = submission.late.as_ref();
    let late_by_unknown = late.filter(|late| late.days.is_none());
    let all = [
        (submission.status.name(), why_not_graded(submission)),
        ("blocked", blocked_attempts(submission)),
        (
            "identical",
            (authors.twins_of(submission)).map(|ids| format!("Same sources as {ids}.")),
        ),
        ("late", late_by_unknown.map(|late| late.note.clone())),
    ];
    let concern = |(label, detail): (_, Option<String>)| {
        let detail = escape::line(&detail?.replace('\n', " "));
        Some(Concern { label, detail })
    };
    all.into_iter().filter_map(concern).collect()
}

fn why_not_graded(submission: &Submission) -> Option<String> {
    let first_error = submission.build_failure.as_ref().and_then(|failure| {
        let mut lines = failure.output.lines();
        let error = lines.find(|line| line.contains("error"));
        error.or(failure.explanation.as_deref())
    });
    let why = first_error.or(submission.message.as_deref());
    (submission.status != Status::Graded).then(|| why.unwrap_or_default().to_owned())
}

fn blocked_attempts(submission: &Submission) -> Option<String> {
    let building = submission.build_failure.iter().map(|build| &build.blocked);
    let running = submission.cases.iter().map(|case| &case.finding.blocked);
    let attempts: BTreeSet<_> = building
        .chain(running)
        .filter_map(Option::as_deref)
        .collect();
    (!attempts.is_empty()).then(|| format!("Stopped from {}.", words::list(attempts, 5)))
}
