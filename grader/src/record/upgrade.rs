//! Brings what earlier releases stored into today's form.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::{Settings, StateInfo};
use crate::model::{
    Advice, Fault, FaultExample, Status, Submission, TestToPaste, Verdict, hash_of_code,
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
    let mut faults: BTreeMap<_, Fault> = BTreeMap::new();
    let failed = Vec::from_iter(
        submission
            .cases
            .iter()
            .filter(|case| case.finding.verdict != Verdict::Pass),
    );
    for case in &failed {
        // What a hidden case follows from is secret, so it goes with a visible one.
        let like = failed
            .iter()
            .find(|other| !other.hidden && other.operation == case.operation);
        let told = if case.hidden { like } else { Some(case) };
        let operation = told
            .and_then(|told| told.finding.follows_from)
            .unwrap_or(case.operation);
        let fault = faults
            .entry((operation, &case.finding.diagnosis))
            .or_default();
        fault.cases.push(case.name.clone());
    }
    for found in &submission.reproducers {
        let fault = faults
            .entry((found.operation, &found.finding.diagnosis))
            .or_default();
        fault.example = Some(FaultExample {
            operation: found.operation,
            finding: found.finding.clone(),
            test: Some(TestToPaste {
                instructions: found.instructions.clone(),
                code: found.test.clone(),
            }),
        });
    }
    for ((_, diagnosis), fault) in faults {
        let cases = submission
            .cases
            .iter()
            .filter(|case| fault.cases.contains(&case.name));
        submission.faults.push(Fault {
            diagnosis: diagnosis.clone(),
            advice: diagnosis.as_ref().and_then(|id| diagnoses.get(id).cloned()),
            points: cases.map(|case| case.max_points).sum::<f64>().into(),
            ..fault
        });
    }
    let is_visible = |name: &String| failed.iter().any(|case| !case.hidden && case.name == *name);
    (submission.faults)
        .sort_by_key(|fault| fault.example.is_none() && !fault.cases.iter().any(is_visible));
}

/// The settings of the last of `states`, which are from before settings.toml.
///
/// They have absolute paths, which lead to another course's files once `folder` is moved or
/// copied. But their commands have the paths as they were typed beside the folder.
pub fn settings(
    folder: &Path,
    states: &[StateInfo],
    export: Option<(&str, Option<&str>)>,
) -> Settings {
    let course = folder.parent().unwrap_or(Path::new(""));
    let words = Vec::from_iter(
        states
            .iter()
            .flat_map(|state| state.command.split([' ', '='])),
    );
    let nearby = |old: &PathBuf| {
        let typed = words
            .iter()
            .map(Path::new)
            .filter(|word| word.is_relative());
        let mut paths = typed.flat_map(|word| [word.into(), word.join("assignment.toml")]);
        let found = paths.find(|path: &PathBuf| {
            old.ends_with(path.strip_prefix(".").unwrap_or(path)) && course.join(path).is_file()
        });
        found.map_or(old.clone(), |path| course.join(path))
    };
    let last = states.last();
    let mut settings = Settings {
        assignment: last
            .and_then(|last| last.assignment_path.as_ref())
            .map(nearby),
        roster: last.and_then(|last| last.roster_path.as_ref()).map(nearby),
        gradebook: export.map(|(name, _)| beside(course, name)),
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
        settings.set_downloads(&Vec::from_iter(paths.map(|pair| beside(course, pair[1]))));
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

/// A path that was typed in the course's folder, or else here.
fn beside(course: &Path, typed: &str) -> PathBuf {
    Some(course.join(typed))
        .filter(|path| path.exists())
        .unwrap_or(typed.into())
}
