//! What staff are told about one student: the feedback, and all that was kept out of it.

use serde::Serialize;

use super::class::{ClassView, StudentRow};
use super::concerns::Concern;
use super::example::Example;
use super::student::StudentView;
use crate::files::file_names;
use crate::model::{AppliedMark, CaseResult, Points, Results, SourceFile, Submission, Verdict};

/// For staff alone.
#[derive(Serialize)]
pub struct StaffView<'a> {
    pub student: StudentView<'a>,
    pub file_stem: String,
    pub tags: Vec<String>,
    pub concerns: Vec<Concern>,
    /// The students before and after this one in the class's table.
    pub previous: Option<&'a StudentRow<'a>>,
    pub next: Option<&'a StudentRow<'a>>,
    /// Every mark, whether or not it applies.
    pub marks: Vec<LoggedMark<'a>>,
    /// The files of each answer, where several were handed in.
    pub choices: Vec<&'a [SourceFile]>,
    /// Labels and values.
    pub facts: Vec<(&'static str, String)>,
    pub details: Vec<Detail<'a>>,
    pub sources: &'a [SourceFile],
}

/// A mark, with who made it and when.
#[derive(Serialize)]
pub struct LoggedMark<'a> {
    pub effect: &'a str,
    pub reason: &'a str,
    /// The author, the time and the line, as far as they are known.
    pub origin: String,
    /// Says so if it no longer applies, or was made on other work.
    pub warning: Option<&'static str>,
}

/// All that is known of a case, and of any others with the very same finding.
#[derive(Serialize)]
pub struct Detail<'a> {
    /// Their names, with hidden ones marked.
    pub cases: String,
    pub verdict: Verdict,
    /// The diagnosis and the like, in a few words each.
    pub tags: Vec<String>,
    pub example: Option<Example<'a>>,
}

impl<'a> StaffView<'a> {
    pub fn new(class: &'a ClassView<'a>, submission: &'a Submission) -> Self {
        let position = class.positions.get(&*submission.student.id).copied();
        let row = |offset| class.students.get(position?.checked_add_signed(offset)?);
        let choices = submission.choices.iter();
        Self {
            student: StudentView::new(class.results, submission),
            file_stem: file_names::for_id(&submission.student.id),
            tags: row(0).map(|row| row.tags.clone()).unwrap_or_default(),
            concerns: row(0).map(|row| row.concerns.clone()).unwrap_or_default(),
            previous: row(-1),
            next: row(1),
            marks: submission.marks.iter().map(LoggedMark::new).collect(),
            choices: choices.map(|answer| &answer.sources[..]).collect(),
            facts: facts(class.results, submission),
            details: details(submission),
            sources: &submission.sources,
        }
    }
}

impl<'a> LoggedMark<'a> {
    fn new(applied: &'a AppliedMark) -> Self {
        let mark = &applied.mark;
        let origin = [
            Some(mark.author.clone()).filter(|author| !author.is_empty()),
            (mark.time).map(|time| time.strftime("%Y-%m-%d %H:%M UTC").to_string()),
            mark.location.as_ref().map(|line| format!("at {line}")),
        ];
        Self {
            effect: &applied.effect,
            reason: &mark.reason,
            origin: Vec::from_iter(origin.into_iter().flatten()).join(", "),
            warning: match (applied.applies, applied.stale) {
                (true, false) => None,
                (true, true) => Some("made on earlier work, and still applies"),
                (false, true) => Some("made on earlier work, and no longer applies"),
                (false, false) => Some("does not apply"),
            },
        }
    }
}

fn facts(results: &Results, submission: &Submission) -> Vec<(&'static str, String)> {
    let student = &submission.student;
    let is_marked_late = student.marked_late == Some(true);
    let is_starter = submission.untouched_starter;
    let automatic = (submission.auto_score).filter(|auto| Some(*auto) != submission.score);
    let mut facts = vec![
        ("Status", Some(submission.status.name().to_owned())),
        ("Language", submission.language.map(|id| id.to_string())),
        ("Platform", student.platform.map(|id| id.to_string())),
        ("Class section", student.section.clone()),
        ("Submitted", student.submitted_at.clone()),
        ("Extended until", student.extended_until.clone()),
        (
            "Late on the platform",
            is_marked_late.then(|| "yes".to_owned()),
        ),
        ("Starter", is_starter.then(|| "untouched".to_owned())),
        ("Automatic score", automatic.map(|auto| auto.to_string())),
        ("Seed", Some(results.assignment.seed.to_string())),
    ];
    facts.extend(student.members.iter().map(|member| {
        let known = [&member.name, &member.sid, &member.email].map(Option::as_deref);
        let known: Vec<_> = known.into_iter().flatten().collect();
        ("Member", Some(known.join(", ")))
    }));
    for other in &submission.other_attempts {
        let time = other.student.submitted_at.as_deref().unwrap_or("no time");
        let score = other
            .score
            .map_or("no final score".into(), Points::in_words);
        let text = format!("number {}, {time}: {score}", other.attempt);
        facts.push(("Other attempt", Some(text)));
    }
    let known = |(label, value): (_, Option<_>)| Some((label, value?));
    facts.into_iter().filter_map(known).collect()
}

fn details(submission: &Submission) -> Vec<Detail<'_>> {
    let worth_telling = |case: &&CaseResult| {
        let finding = &case.finding;
        let quiet = matches!(finding.verdict, Verdict::Pass | Verdict::Skipped);
        !quiet || finding.blocked.is_some() || finding.evidence.is_some()
    };
    let mut groups: Vec<Vec<&CaseResult>> = Vec::new();
    for case in submission.cases.iter().filter(worth_telling) {
        match groups
            .iter_mut()
            .find(|group| group[0].finding == case.finding)
        {
            Some(group) => group.push(case),
            None => groups.push(vec![case]),
        }
    }
    let detail = |cases: &Vec<_>| Detail::new(cases, &submission.sources);
    groups.iter().map(detail).collect()
}

impl<'a> Detail<'a> {
    fn new(cases: &[&'a CaseResult], sources: &'a [SourceFile]) -> Self {
        let name =
            |case: &&CaseResult| case.name.clone() + if case.hidden { " (hidden)" } else { "" };
        let finding = &cases[0].finding;
        let tags = [
            finding.diagnosis.clone(),
            (finding.follows_from.as_ref()).map(|cause| format!("follows from {cause}")),
            (finding.blocked.as_ref()).map(|attempt| format!("blocked: {attempt}")),
            finding
                .differs_in_ties
                .then(|| "differs in ties".to_owned()),
        ];
        Self {
            cases: cases.iter().map(name).collect::<Vec<_>>().join(", "),
            verdict: finding.verdict,
            tags: tags.into_iter().flatten().collect(),
            example: (finding.evidence.as_ref())
                .map(|evidence| Example::of_run(String::new(), evidence, sources)),
        }
    }
}
