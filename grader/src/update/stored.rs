//! What a grades folder remembers of its assignment, and results that come from elsewhere.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::scores::Copies;
use crate::assignment::{Assignment, AssignmentFiles, Rubric};
use crate::model::{GradedClass, Results};
use crate::record::{self, ClassMarks, GradesFolder, RESULTS, Setup, State};
use crate::text::encoding;
use crate::{files, kinds};

/// The case files of `assignment`, as a state keeps them.
pub fn cases_of(assignment: &Assignment) -> Vec<(PathBuf, Vec<u8>)> {
    let cases = assignment.files.cases.iter();
    cases
        .map(|(name, bytes)| (name.clone(), bytes.to_vec()))
        .collect()
}

/// The rubric that `results` were graded with, if they hold it.
pub fn rubric_of(results: &Results) -> Result<Option<Rubric>> {
    let rubric = results.assignment.rubric.as_deref().map(kinds::rubric);
    rubric
        .transpose()
        .context("the rubric in results.json is damaged; grade again to replace it")
}

/// The assignment that the class of `summary` was graded with.
pub fn assignment_of(summary: &Results, setup: &Setup) -> Result<Assignment> {
    let stored = summary.assignment.rubric.clone().zip(setup.cases.clone());
    let (rubric, cases) = stored.context(
        "this folder does not hold its assignment; grade the class once more, with --assignment, and try again",
    )?;
    let files = AssignmentFiles {
        name: "the assignment that the folder remembers".into(),
        rubric,
        cases: cases
            .into_iter()
            .map(|(name, bytes)| (name, bytes.into()))
            .collect(),
        ..kinds::built_in(kinds::DEFAULT)
    };
    kinds::assignment(files, Some(summary.assignment.seed))
}

/// Takes the sections and letters that assignment.toml has now, if nothing else in it changed.
/// Otherwise returns a warning.
pub fn take_current_items(
    summary: &mut Results,
    assignment: Option<&Path>,
) -> Result<Option<String>> {
    let (Some(path), Some(stored)) = (
        assignment.map(AssignmentFiles::rubric_file),
        rubric_of(summary)?,
    ) else {
        return Ok(None);
    };
    // The folder may have been copied to a machine that does not have the file.
    let Ok(text) = fs::read(&path).map(|bytes| encoding::decode_lines(&bytes)) else {
        return Ok(None);
    };
    let path = path.display();
    let current = match kinds::rubric(&text) {
        Ok(current) => current,
        Err(error) => {
            return Ok(Some(format!(
                "{path} is not valid now, so the rubric of the last run is used: {error:#}"
            )));
        }
    };
    let automatic = |rubric: &Rubric| serde_json::to_string(&rubric.without_hand_marking());
    if automatic(&current)? != automatic(&stored)? {
        return Ok(Some(format!(
            "{path} has changed since these results were graded, so their own rubric is used; `grader regrade` applies the change"
        )));
    }
    if (&current.sections, &current.letters) != (&stored.sections, &stored.letters) {
        summary.assignment.rubric = Some(text);
    }
    Ok(None)
}

/// The latest state of `folder`. Only a folder with no history is read from its results.json.
pub fn state_of(folder: &GradesFolder) -> Result<State> {
    let mut history = folder.history();
    match history.latest()? {
        Some(latest) => history.state(latest.number),
        None => of_results(record::read_results(&folder.path)?, Some(folder)),
    }
}

/// Results that have no history, with what else their `folder` has.
pub(super) fn of_results(mut summary: Results, folder: Option<&GradesFolder>) -> Result<State> {
    let students = Vec::from_iter(summary.submissions.iter().map(record::work_of));
    summary.submissions.clear();
    let settings = folder.map_or(Ok(None), GradesFolder::settings)?;
    let mut setup = Setup {
        is_class: students.len() > 1 || summary.shard.is_some() || settings.is_some(),
        settings: settings.unwrap_or_default(),
        seen: folder.map_or(Ok(None), GradesFolder::seen)?,
        ..Setup::default()
    };
    let path = setup.settings.assignment.as_deref();
    if let Ok(assignment) = kinds::load(path, Some(summary.assignment.seed))
        && assignment.fingerprint()? == summary.assignment.fingerprint
    {
        setup.cases = Some(cases_of(&assignment));
        summary
            .assignment
            .rubric
            .get_or_insert(assignment.files.rubric);
    }
    Ok(State {
        class: GradedClass { summary, students },
        setup,
    })
}

/// The marks of `results` if they came alone, with no folder of marks beside them.
///
/// An earlier release let marks travel in that way. Today's results only show them.
pub(super) fn marks_of_lone(results: &Results, path: &Path) -> Result<ClassMarks> {
    let mut marks = ClassMarks::new();
    let submissions = results.submissions.iter();
    for submission in submissions.filter(|one| !one.marks.is_empty()) {
        ensure!(
            submission.attempt == 0,
            "{} shows marks, but the folder `marks` that holds them is not beside it; copy the whole grades folder",
            path.display()
        );
        let listed = submission.marks.iter().map(|applied| applied.mark.clone());
        marks.insert(submission.student.id.clone(), listed.collect());
    }
    Ok(marks)
}

/// A class that is to be merged into a grades folder.
pub struct Part {
    pub state: State,
    pub marks: ClassMarks,
    pub copies: Copies,
}

impl Part {
    /// The folder that `path` is, or whose results.json it is.
    pub fn folder(path: &Path) -> Option<GradesFolder> {
        if path.is_dir() {
            return Some(GradesFolder::at(path));
        }
        (path.ends_with(RESULTS) && path.exists()).then(|| GradesFolder::at(files::parent(path)))
    }

    /// `path` is a grades folder, or a results.json under any name.
    pub fn read(path: &Path) -> Result<Self> {
        if let Some(folder) = Self::folder(path).filter(GradesFolder::has_more_than_results) {
            return Ok(Self {
                state: state_of(&folder)?,
                marks: folder.all_marks()?,
                copies: Copies::of(&folder),
            });
        }
        let results = record::read_results(path)?;
        Ok(Self {
            marks: marks_of_lone(&results, path)?,
            copies: Copies::within(&results),
            state: of_results(results, None)?,
        })
    }
}
