//! The class in memory, scored with the marks that are on disk now.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::OnceLock;

use anyhow::Result;

use super::action::Refusal;
use super::names::Names;
use crate::assignment::Section;
use crate::model::{Results, Submission};
use crate::record::{ClassMarks, GradesFolder, Setup, State};
use crate::scoring::Scope;
use crate::update::{self, Copies, Scores, Sheets};

pub struct MarkedClass {
    pub results: Results,
    scores: Scores,
    /// What the page calls each student. A key does not show who they are.
    pub keys: Vec<String>,
    /// The names and ids that the folder has beside those of the class.
    others: Vec<String>,
    /// Made when they are first needed.
    names: OnceLock<Names>,
    /// Why a student's marks cannot be read, by the student's index.
    pub unreadable: BTreeMap<usize, String>,
    indices: HashMap<String, usize>,
    mark_stamps: Vec<Stamp>,
}

/// Differs whenever a file is written or replaced. It is taken before the file is read, so that
/// a change during the reading is noticed later.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Stamp(Option<(u64, u64, i64, i64)>);

impl Stamp {
    pub fn of(path: impl AsRef<Path>) -> Self {
        let file = fs::metadata(path).ok();
        Self(file.map(|file| (file.ino(), file.len(), file.ctime(), file.ctime_nsec())))
    }
}

impl MarkedClass {
    pub fn read(folder: &GradesFolder) -> Result<Self> {
        let State { class, setup } = update::state_of(folder)?;
        let scores = Scores::new(class, ClassMarks::new(), Copies::of(folder))?;
        let mut results = scores.results(Scope::All);
        for submission in &mut results.submissions {
            place_faults(submission, &scores);
        }
        let key = |id| blake3::hash(format!("{} {id}", results.assignment.seed).as_bytes());
        let ids = results.submissions.iter().map(|one| &one.student.id);
        let keys: Vec<String> = ids.map(|id| key(id).to_hex()[..16].into()).collect();
        let mut class = Self {
            indices: keys.iter().cloned().zip(0..).collect(),
            mark_stamps: vec![Stamp::default(); keys.len()],
            others: others(setup, &results.assignment.title),
            names: OnceLock::new(),
            unreadable: BTreeMap::new(),
            keys,
            results,
            scores,
        };
        (0..class.keys.len()).for_each(|index| class.read_marks(folder, index));
        Ok(class)
    }

    /// The parts of the rubric that a person marks.
    pub fn sections(&self) -> &[Section] {
        self.scores
            .rubric
            .as_ref()
            .map_or(&[], |rubric| &rubric.sections)
    }

    pub fn names(&self) -> &Names {
        let class = self.results.submissions.iter().map(|one| &one.student);
        (self.names).get_or_init(|| Names::new(&Vec::from_iter(class), &self.others))
    }

    pub fn index_of(&self, key: &str) -> Result<usize, Refusal> {
        let index = self.indices.get(key).copied();
        index.ok_or(Refusal("that student is no longer in the class."))
    }

    pub fn has_same_mark_files(&self, other: &Self) -> bool {
        self.mark_stamps == other.mark_stamps
    }

    /// Reads one student's marks, and scores the student again.
    pub fn read_marks(&mut self, folder: &GradesFolder, index: usize) {
        let submission = &mut self.results.submissions[index];
        let id = &submission.student.id;
        self.mark_stamps[index] = Stamp::of(folder.marks_file(id));
        self.unreadable.remove(&index);
        match folder.marks(id) {
            Ok(marks) => {
                *submission =
                    self.scores
                        .score(&self.scores.class.students[index], &marks, Scope::All);
                place_faults(submission, &self.scores);
            }
            Err(error) => self.unreadable.extend([(index, format!("{error:#}"))]),
        }
    }

    /// Reads the marks of those among `indices` whose file has changed. Returns whether any had.
    pub fn catch_up(
        &mut self,
        folder: &GradesFolder,
        indices: impl Iterator<Item = usize>,
    ) -> bool {
        let has_changed = |&index: &usize| {
            let file = folder.marks_file(&self.results.submissions[index].student.id);
            Stamp::of(file) != self.mark_stamps[index]
        };
        let changed: Vec<_> = indices.filter(has_changed).collect();
        changed
            .iter()
            .for_each(|&index| self.read_marks(folder, index));
        !changed.is_empty()
    }
}

/// A sheet may list people who are not in the class, and an earlier run may have seen some.
fn others(setup: Setup, title: &str) -> Vec<String> {
    let sheets = Sheets::of(&setup, title);
    let mut all = sheets
        .map(|sheets| sheets.identifiers())
        .unwrap_or_default();
    let seen = setup.seen.unwrap_or_default();
    all.extend(seen.attempts.into_keys());
    all.extend(seen.people.into_values().flatten());
    all
}

/// A wrong result often has no one line. The page shows it where its method is declared.
fn place_faults(submission: &mut Submission, scores: &Scores) {
    let (language, sources) = (submission.language, &submission.sources);
    let costless = submission
        .remarks
        .iter_mut()
        .map(|remark| &mut remark.fault);
    for fault in submission.faults.iter_mut().chain(costless) {
        if let (None, Some(method), Some(language)) = (&fault.location, &fault.method, language) {
            fault.location = scores.declaration(language, sources, method);
        }
    }
}
