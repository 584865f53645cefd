//! What a grades folder remembers of its assignment, and results that come from elsewhere.

use std::fs;
use std::path::{self, Path};

use anyhow::{Context, Result};

use super::{Update, marked};
use crate::assignment::{Assignment, AssignmentFiles, Rubric};
use crate::model::{Mark, Results};
use crate::record::{self, ClassMarks, GradesFolder, Setup, State};
use crate::scoring;
use crate::text::encoding;

/// What to remember of `assignment`, which was read from `path`.
pub fn setup_for(assignment: &Assignment, path: Option<&Path>) -> Result<Setup> {
    let cases = assignment.files.cases.iter();
    Ok(Setup {
        assignment_path: path
            .map(|path| path::absolute(AssignmentFiles::rubric_file(path)))
            .transpose()?,
        cases: Some(
            cases
                .map(|(name, bytes)| (name.clone(), bytes.to_vec()))
                .collect(),
        ),
        ..Setup::default()
    })
}

/// The assignment that `results` were graded with.
pub fn assignment_of(results: &Results, setup: &Setup) -> Result<Assignment> {
    let stored = results.assignment.rubric.clone().zip(setup.cases.clone());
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
        ..AssignmentFiles::embedded()
    };
    Assignment::new(&files, Some(results.assignment.seed))
}

/// Takes the sections and letters that assignment.toml has now, if nothing else in it changed.
/// Otherwise returns a warning.
pub fn take_current_items(state: &mut State) -> Result<Option<String>> {
    let (Some(path), Some(stored)) = (
        &state.setup.assignment_path,
        record::rubric_of(&state.results)?,
    ) else {
        return Ok(None);
    };
    // The folder may have been copied to a machine that does not have the file.
    let Ok(text) = fs::read(path).map(|bytes| encoding::decode_lines(&bytes)) else {
        return Ok(None);
    };
    let path = path.display();
    let current = match Rubric::parse(&text) {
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
            "{path} has changed since these results were graded, so their own rubric is used; grade again to apply the change"
        )));
    }
    if (&current.sections, &current.letters) != (&stored.sections, &stored.letters) {
        state.results.assignment.rubric = Some(text);
    }
    Ok(None)
}

/// The marks that belong to `results`, which were read from the folder or file at `path`.
pub fn marks_of(path: &Path, results: &Results) -> Result<ClassMarks> {
    let mut marks = match path.is_dir() {
        true => GradesFolder::at(path).all_marks()?,
        false => ClassMarks::new(),
    };
    // Where results.json was copied alone, it is the only record of its marks.
    for submission in &results.submissions {
        let listed = submission.marks.iter().map(|applied| applied.mark.clone());
        let id = submission.student.id.clone();
        marks.entry(id).or_insert_with(|| listed.collect());
    }
    Ok(marks)
}

impl Update<'_> {
    /// `results`, which were read from the folder or file at `path`, as a state with no marks.
    pub fn import(&mut self, path: &Path, mut results: Results) -> Result<State> {
        self.fixed_copies.extend(marked::fixed_copies(&results));
        results
            .submissions
            .iter_mut()
            .for_each(scoring::remove_marks);
        if let Some(rubric) = record::rubric_of(&results)? {
            results.assignment.max_score = rubric.points.total().into();
        }

        let mut setup = Setup::default();
        let built_in = Assignment::load(None, Some(results.assignment.seed))?;
        if built_in.fingerprint()? == results.assignment.fingerprint {
            setup = setup_for(&built_in, None)?;
            results
                .assignment
                .rubric
                .get_or_insert(built_in.files.rubric);
        }
        for folder in [self.locked.folder, &GradesFolder::at(path)] {
            let mut history = folder.history();
            if let Ok(Some(latest)) = history.latest()
                && history.summary(latest.number)?.assignment.fingerprint
                    == results.assignment.fingerprint
            {
                setup = history.setup(latest.number)?;
            }
        }
        setup.is_class |= results.submissions.len() > 1 || results.shard.is_some();
        Ok(State { results, setup })
    }

    /// Adds to this folder those of `theirs` that it does not have.
    pub fn add_marks(&self, theirs: ClassMarks) -> Result<()> {
        for (id, marks) in theirs.into_iter().filter(|(_, marks)| !marks.is_empty()) {
            self.locked.folder.edit_marks(&id, |own| {
                let lacking: Vec<Mark> = marks
                    .into_iter()
                    .filter(|mark| !own.contains(mark))
                    .collect();
                let is_merge = !own.is_empty() && !lacking.is_empty();
                own.extend(lacking);
                // The later of two marks counts. One that was written by hand may have only its place.
                if is_merge && own.iter().all(|mark| mark.time.is_some()) {
                    own.sort_by_key(|mark| mark.time);
                }
                Ok(())
            })?;
        }
        Ok(())
    }
}
