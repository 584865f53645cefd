//! Finds the submissions that need a person.

use std::collections::{BTreeSet, HashMap};

use serde::Serialize;

use super::standing;
use crate::model::{Status, Student, Submission};
use crate::text::{escape, words};

/// How many students with the same sources are named.
const MOST_TWINS: usize = 5;

/// One reason for staff to look at a submission.
#[derive(Clone, Serialize)]
pub struct Concern {
    pub label: String,
    pub detail: String,
}

/// Who handed in each set of sources.
pub struct Authors<'a>(HashMap<Vec<&'a str>, Vec<&'a Student>>);

impl<'a> Authors<'a> {
    pub fn new(submissions: &'a [Submission]) -> Self {
        let mut authors: HashMap<_, Vec<_>> = HashMap::new();
        for submission in submissions {
            if let Some(texts) = own_work(submission) {
                authors.entry(texts).or_default().push(&submission.student);
            }
        }
        Self(authors)
    }

    /// Who else handed in the same sources, apart from team-mates, in a sentence.
    fn twins_of(&self, submission: &'a Submission) -> Option<String> {
        let authors = self.0.get(&own_work(submission)?)?;
        let own = &submission.student;
        let is_team_mate = |one: &Student| own.group.is_some() && one.group == own.group;
        let mut others = (authors.iter()).filter(|one| one.id != own.id && !is_team_mate(one));
        let mut named = Vec::from_iter(others.by_ref().take(MOST_TWINS).map(|one| with_name(one)));
        match others.count() {
            0 => {}
            more => named.push(format!("{more} more")),
        }
        let list = words::list(&named, named.len());
        (!named.is_empty()).then(|| format!("Same sources as {list}."))
    }
}

/// `101 (Student 01)`, or the id alone.
pub fn with_name(student: &Student) -> String {
    match &student.name {
        Some(name) => format!("{} ({name})", student.id),
        None => student.id.clone(),
    }
}

/// The texts that were handed in, whatever their names. None if they are not to be compared.
fn own_work(submission: &Submission) -> Option<Vec<&str>> {
    let handed_in = submission.handed_in.as_deref();
    let handed_in = handed_in.filter(|work| !work.sources.is_empty());
    let work = handed_in.unwrap_or(submission);
    let mut texts: Vec<_> = work.sources.iter().map(|file| &*file.text).collect();
    texts.retain(|text| !text.trim().is_empty());
    texts.sort_unstable();
    (!texts.is_empty() && !work.untouched_starter && !submission.excluded).then_some(texts)
}

/// Empty for nearly everyone.
pub fn concerns<'a>(submission: &'a Submission, authors: &Authors<'a>) -> Vec<Concern> {
    if submission.excluded {
        return Vec::new();
    }
    let late = submission.late.as_ref();
    let late_by_unknown = late.filter(|late| late.days.is_none());
    let mut found = vec![
        (submission.status.name(), why_not_graded(submission)),
        ("blocked", blocked_attempts(submission)),
        ("identical", authors.twins_of(submission)),
        ("late", late_by_unknown.map(|late| late.note.clone())),
        ("stale-mark", stale_marks(submission)),
    ];
    for flag in &submission.flags {
        found.push((&flag.label, Some(flag.detail.clone())));
    }
    let mut concerns = Vec::new();
    for (label, detail) in found {
        concerns.extend(detail.map(|detail| Concern {
            label: escape::line(label),
            detail: escape::line(&detail.replace('\n', " ")),
        }));
    }
    concerns
}

/// Single words to show beside the status, each once.
pub fn tags(submission: &Submission, concerns: &[Concern]) -> Vec<String> {
    let labels = concerns.iter().map(|concern| &*concern.label);
    // The concern `late` means only that the work may be late.
    let mut seen = BTreeSet::from([submission.status.name(), "late"]);
    let labels = labels.filter(|label| seen.insert(label));
    let tags = standing::tags(submission).into_iter().chain(labels);
    tags.map(str::to_owned).collect()
}

/// None once a person has set the score.
fn why_not_graded(submission: &Submission) -> Option<String> {
    let first_error = submission.build_failure.as_ref().and_then(|failure| {
        let mut lines = failure.output.lines();
        let error = lines.find(|line| line.contains("error"));
        error.or(failure.explanation.as_deref())
    });
    let absence = submission
        .student
        .absent
        .then_some("In no download, so the score is 0.");
    let why = first_error.or(absence).or(submission.message.as_deref());
    let is_settled = submission.status == Status::Graded || submission.has_set_score();
    (!is_settled).then(|| why.unwrap_or_default().to_owned())
}

fn blocked_attempts(submission: &Submission) -> Option<String> {
    let compiling = submission.build_failure.iter().map(|build| &build.blocked);
    let running = submission.cases.iter().map(|case| &case.finding.blocked);
    let attempts: BTreeSet<_> = compiling
        .chain(running)
        .filter_map(Option::as_deref)
        .collect();
    (!attempts.is_empty()).then(|| format!("Stopped from {}.", words::list(attempts, 5)))
}

fn stale_marks(submission: &Submission) -> Option<String> {
    let stale: Vec<_> = submission.marks.iter().filter(|one| one.stale).collect();
    let applying = stale.iter().filter(|one| one.applies).count();
    (!stale.is_empty()).then(|| {
        format!(
            "The work that is graded has changed since staff made {}. Still applied: {applying}. \
             No longer applied: {}.",
            words::count(stale.len(), "mark"),
            stale.len() - applying
        )
    })
}
