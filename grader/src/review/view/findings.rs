//! Faults and broken rules: those of one student, and the students who share one.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::NameFilter;
use crate::model::{Fault, Location, Points, Submission};
use crate::review::action::{SourceLine, Target, choice_of};
use crate::review::class::MarkedClass;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    Fault,
    Rule,
}

/// One fault or broken rule of one student.
#[derive(Serialize)]
pub struct FindingView {
    kind: Kind,
    title: String,
    detail: Option<String>,
    points: Points,
    place: Option<SourceLine>,
    /// The rubric's item for it.
    item: Option<String>,
}

/// The students who have one fault or break one rule, each with the first line that shows it.
#[derive(Serialize)]
pub struct Group {
    kind: Kind,
    title: String,
    item: Option<String>,
    members: Vec<Target>,
}

pub fn of_student(
    class: &MarkedClass,
    submission: &Submission,
    filter: &NameFilter,
) -> Vec<FindingView> {
    let found = |kind, title: &str, location: Option<&Location>| FindingView {
        kind,
        title: filter.code(title),
        detail: None,
        points: Points::ZERO,
        place: location.and_then(|location| SourceLine::of(location, submission)),
        item: None,
    };
    let mut all = Vec::new();
    if let Some(failure) = &submission.build_failure {
        let title = "The code does not compile";
        all.push(FindingView {
            detail: Some(filter.code(&failure.output)),
            ..found(Kind::Fault, title, failure.location.as_ref())
        });
    }
    let costless = submission.remarks.iter().map(|remark| &remark.fault);
    for fault in submission.faults.iter().chain(costless) {
        all.push(FindingView {
            detail: evidence(fault, submission).map(|summary| filter.code(summary)),
            points: fault.points,
            ..found(Kind::Fault, title(class, fault), fault.location.as_ref())
        });
    }
    for broken in &submission.rules_broken {
        all.push(FindingView {
            item: item_for(class, &broken.rule),
            ..found(Kind::Rule, &broken.message, Some(&broken.location))
        });
    }
    all
}

/// The largest first. `order` holds the students' indices.
pub fn groups(class: &MarkedClass, order: &[usize]) -> Vec<Group> {
    let mut groups: BTreeMap<(Kind, &str), Vec<Target>> = BTreeMap::new();
    for &index in order {
        let (key, submission) = (&class.keys[index], &class.results.submissions[index]);
        let compiling =
            (submission.build_failure.iter()).map(|one| (&one.diagnosis, &one.location));
        let faults = (submission.faults.iter()).map(|one| (&one.diagnosis, &one.location));
        let faults = compiling.chain(faults).filter_map(|(diagnosis, location)| {
            Some((Kind::Fault, diagnosed(class, diagnosis)?, location.as_ref()))
        });
        let rules = (submission.rules_broken.iter())
            .map(|broken| (Kind::Rule, &*broken.rule, Some(&broken.location)));
        for (kind, name, location) in faults.chain(rules).filter(|_| !submission.excluded) {
            let members = groups.entry((kind, name)).or_default();
            if members.last().is_none_or(|last| last.key != *key) {
                members.push(Target {
                    key: key.clone(),
                    work: submission.work.clone(),
                    choice: choice_of(submission),
                    place: location.and_then(|location| SourceLine::of(location, submission)),
                });
            }
        }
    }
    let group = |((kind, name), members): ((Kind, &str), _)| {
        let (title, item) = match kind {
            Kind::Fault => (name.to_owned(), None),
            Kind::Rule => (format!("Breaks the rule `{name}`"), item_for(class, name)),
        };
        Group {
            kind,
            title,
            item,
            members,
        }
    };
    let mut groups: Vec<_> = groups.into_iter().map(group).collect();
    groups.sort_by_key(|group| Reverse(group.members.len()));
    groups
}

fn diagnosed<'a>(class: &'a MarkedClass, diagnosis: &Option<String>) -> Option<&'a str> {
    Some(&class.results.diagnoses.get(diagnosis.as_ref()?)?.title)
}

fn title<'a>(class: &'a MarkedClass, fault: &'a Fault) -> &'a str {
    let own = fault.advice.as_ref().map(|advice| &*advice.title);
    let known = own.or(diagnosed(class, &fault.diagnosis));
    known.unwrap_or("Some cases fail, and the cause is not known")
}

/// What went wrong on the smallest input, or else in the first of the fault's cases that says.
fn evidence<'a>(fault: &'a Fault, submission: &'a Submission) -> Option<&'a str> {
    let cases = (submission.cases.iter()).filter(|case| fault.cases.contains(&case.name));
    let smallest = fault.example.iter().map(|example| &example.finding);
    let findings = smallest.chain(cases.map(|case| &case.finding));
    let mut summaries = findings.filter_map(|finding| Some(&*finding.evidence.as_ref()?.summary));
    summaries.find(|summary| !summary.is_empty())
}

fn item_for(class: &MarkedClass, rule: &str) -> Option<String> {
    let mut items = class.sections().iter().flat_map(|one| &one.items);
    let item = items.find(|item| item.rule.as_deref() == Some(rule))?;
    Some(item.name.clone())
}
