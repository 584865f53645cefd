//! What staff are told about one student: the feedback, and all that was kept out of it.

use serde::Serialize;

use super::class::ClassView;
use super::concerns::{self, Concern};
use super::example::Example;
use super::student::StudentView;
use crate::files::file_names;
use crate::model::{CaseResult, Results, SourceFile, Submission, Verdict};

/// For staff alone.
#[derive(Serialize)]
pub struct StaffView<'a> {
    pub student: StudentView<'a>,
    pub file_stem: String,
    pub concerns: Vec<Concern>,
    /// Labels and values.
    pub facts: Vec<(&'static str, String)>,
    pub details: Vec<Detail<'a>>,
    pub sources: &'a [SourceFile],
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
    pub fn new(class: &ClassView<'a>, submission: &'a Submission) -> Self {
        Self {
            student: StudentView::new(class.results, submission),
            file_stem: file_names::for_id(&submission.student.id),
            concerns: concerns::concerns(submission, &class.authors),
            facts: facts(class.results, submission),
            details: details(submission),
            sources: &submission.sources,
        }
    }
}

fn facts(results: &Results, submission: &Submission) -> Vec<(&'static str, String)> {
    let student = &submission.student;
    let mut facts = vec![
        ("Status", Some(submission.status.name().to_owned())),
        ("Language", submission.language.map(|id| id.to_string())),
        (
            "Platform",
            student.platform.map(|platform| platform.to_string()),
        ),
        ("Submitted", student.submitted_at.clone()),
        (
            "Marked late",
            (student.marked_late == Some(true)).then(|| "yes".to_owned()),
        ),
        (
            "Starter",
            submission.untouched_starter.then(|| "untouched".to_owned()),
        ),
        ("Seed", Some(results.assignment.seed.to_string())),
    ];
    facts.extend(student.members.iter().map(|member| {
        let known = [&member.name, &member.sid, &member.email].map(Option::as_deref);
        let known: Vec<_> = known.into_iter().flatten().collect();
        ("Member", Some(known.join(", ")))
    }));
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
        let name = |case: &&CaseResult| {
            format!(
                "{}{}",
                case.name,
                if case.hidden { " (hidden)" } else { "" }
            )
        };
        let finding = &cases[0].finding;
        let tags = [
            finding.diagnosis.clone(),
            finding
                .follows_from
                .map(|cause| format!("follows from {cause}")),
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
