//! Brings what earlier releases stored into today's form.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::{Settings, StateInfo};
use crate::model::{
    Advice, AssignmentSummary, Fault, FaultExample, Status, Submission, TestToPaste, Verdict,
    hash_of_code,
};

/// The first release stored no `work`, `auto_score` or `faults`.
pub fn submission(submission: &mut Submission, diagnoses: &BTreeMap<String, Advice>) {
    if submission.work.is_empty() {
        submission.work = hash_of_code(&submission.sources, &submission.choices);
        submission.auto_score = submission.raw_score;
    }
    add_faults(submission, diagnoses);
}

/// Makes a fault of each diagnosis in each operation, and claims no more than that.
pub fn add_faults(submission: &mut Submission, diagnoses: &BTreeMap<String, Advice>) {
    if submission.status != Status::Graded || !submission.faults.is_empty() {
        return;
    }
    // Such results are all of the first kind of assignment.
    let first = AssignmentSummary::default();
    let place = |id: &String| first.kind().operations.iter().position(|one| one.id == *id);
    let mut faults: BTreeMap<_, Fault> = BTreeMap::new();
    let mut failed = Vec::from_iter(&submission.cases);
    failed.retain(|case| case.finding.verdict != Verdict::Pass);
    for case in &failed {
        // What a hidden case follows from is secret, so it goes with a visible one.
        let like = failed
            .iter()
            .find(|other| !other.hidden && other.operation == case.operation);
        let told = if case.hidden { like } else { Some(case) };
        let operation = told
            .and_then(|told| told.finding.follows_from.as_ref())
            .unwrap_or(&case.operation);
        let fault = faults
            .entry((place(operation), &case.finding.diagnosis))
            .or_default();
        fault.cases.push(case.name.clone());
    }
    for found in &submission.reproducers {
        let fault = faults
            .entry((place(&found.operation), &found.finding.diagnosis))
            .or_default();
        fault.example = Some(FaultExample {
            operation: found.operation.clone(),
            finding: found.finding.clone(),
            test: Some(TestToPaste {
                instructions: found.instructions.clone(),
                code: found.test.clone(),
            }),
        });
    }
    for ((_, diagnosis), fault) in faults {
        submission.faults.push(Fault {
            diagnosis: diagnosis.clone(),
            advice: diagnosis.as_ref().and_then(|id| diagnoses.get(id).cloned()),
            points: fault.worth_among(&submission.cases),
            ..fault
        });
    }
    let is_visible = |name: &String| failed.iter().any(|case| !case.hidden && case.name == *name);
    (submission.faults)
        .sort_by_key(|fault| fault.example.is_none() && !fault.cases.iter().any(is_visible));
}

/// The settings of the last of `states`, which are from before settings.toml.
pub fn settings(
    folder: &Path,
    states: &[StateInfo],
    export: Option<(&str, Option<&str>)>,
) -> Settings {
    let nearby = |old: &PathBuf| beside(folder, old);
    let last = states.last();
    let mut settings = Settings {
        assignment: last
            .and_then(|last| last.assignment_path.as_ref())
            .map(nearby),
        roster: last.and_then(|last| last.roster_path.as_ref()).map(nearby),
        gradebook: export.map(|(name, _)| beside(folder, Path::new(name))),
        column: export.and_then(|(_, column)| column.map(Into::into)),
        ..Settings::default()
    };
    if let Some(command) = last_grading(states) {
        let words = Vec::from_iter(command.split([' ', '=']));
        let takes_value = |flag: &str| {
            (flag.starts_with("--") && !flag.starts_with("--no-"))
                || (flag.starts_with('-') && flag.len() == 2)
        };
        let paths = words
            .windows(2)
            .filter(|pair| !takes_value(pair[0]) && !pair[1].starts_with('-'));
        settings.set_downloads(&Vec::from_iter(
            paths.map(|pair| beside(folder, Path::new(pair[1]))),
        ));
        let platform = words
            .iter()
            .skip_while(|word| **word != "--platform")
            .nth(1);
        settings.platform = platform.map(|name| (*name).into());
    }
    settings
}

/// The command that graded the class, unless a restore or a merge has made that unclear.
fn last_grading(states: &[StateInfo]) -> Option<&str> {
    let mut commands = states.iter().rev().map(|state| &*state.command);
    let is_only_refresh = |command: &str| {
        let words = Vec::from_iter(command.split(' '));
        command.starts_with('(') || matches!(words[..], [_, "report", _])
    };
    let command = commands.find(|command| !is_only_refresh(command))?;
    let is_whole = ["grader report", "grader restore", "--only"]
        .iter()
        .all(|word| !command.contains(word));
    is_whole.then_some(command)
}

/// Where a path of that time leads now. It was absolute, or was typed in an unknown folder, and the
/// course around `folder` may have been moved or copied since.
fn beside(folder: &Path, old: &Path) -> PathBuf {
    let course = folder.parent().unwrap_or(Path::new(""));
    for home in Vec::from_iter(old.ancestors().skip(1)).into_iter().rev() {
        let here = course.join(old.strip_prefix(home).unwrap_or(old));
        let is_original = home
            .join(folder.file_name().unwrap_or_default())
            .join("history")
            .exists();
        if here.exists() && (home.as_os_str().is_empty() || is_original || !old.exists()) {
            return here;
        }
    }
    old.into()
}
