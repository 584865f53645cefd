//! Stores every state of a grades folder, as `history/states/N.zip`.
//!
//! A state's zip is written in one step, and never changes. It has `info.json`, `contents.json`,
//! and each student, case or file that the state before did not have, named by its hash.
//! `contents.json` says which zip holds each of the rest. So a regrade that changes little takes
//! little space.

use std::collections::BTreeSet;
use std::collections::hash_map::{Entry, HashMap};
use std::fs::File;
use std::io::{BufReader, Cursor, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use jiff::Timestamp;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::state::{Setup, State, StateInfo};
use super::{GradesFolder, Settings, results_file, upgrade};
use crate::files;
use crate::model::{Changes, Graded, GradedClass, Results, StudentWork, code_of};

/// The version of `contents.json` that this release writes. Version 1 had a `Submission` for each
/// student, and no settings.
const VERSION: u32 = 2;

/// A long history must not use up the files that a process may have open.
const MOST_OPEN: usize = 16;

pub struct History {
    grades: GradesFolder,
    open: HashMap<u32, ZipArchive<BufReader<File>>>,
}

/// Where some bytes are: their hash, and the number of the state whose zip has them.
type Stored = (String, u32);

#[derive(PartialEq, Serialize, Deserialize)]
struct StateContents {
    version: u32,
    /// With no submissions.
    results: Results,
    /// Each with its id and the `work` of its attempts, with spaces between them.
    submissions: Vec<(String, String, Stored)>,
    cases: Option<Vec<(PathBuf, Stored)>>,
    /// Only version 1 has its name and its column here.
    export: Option<(String, Option<String>, Stored)>,
    /// As settings.toml has them.
    #[serde(default)]
    settings: Option<Settings>,
    #[serde(default)]
    roster: Option<Stored>,
    #[serde(default)]
    seen: Option<Stored>,
}

/// A state that is ready to be added to the history.
pub struct Draft {
    /// Whether it differs from the latest state.
    pub is_new: bool,
    info: StateInfo,
    zip: ZipWriter<Cursor<Vec<u8>>>,
}

impl History {
    pub(super) fn of(grades: &GradesFolder) -> Self {
        Self {
            grades: grades.clone(),
            open: HashMap::new(),
        }
    }

    /// From the oldest to the latest.
    pub fn numbers(&self) -> Result<Vec<u32>> {
        let mut numbers = Vec::new();
        for path in files::list(&self.states_folder())? {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let stem = name.strip_suffix(".zip");
            numbers.extend(stem.and_then(|stem| stem.parse::<u32>().ok()));
        }
        numbers.sort_unstable();
        Ok(numbers)
    }

    pub fn latest(&mut self) -> Result<Option<StateInfo>> {
        let Some(last) = self.numbers()?.pop() else {
            return Ok(None);
        };
        // An earlier state must not pass for the latest, which was deleted.
        let shown = self.grades.rendered_state().unwrap_or(last);
        self.info(shown.max(last)).map(Some)
    }

    /// Fails unless every zip that the latest state needs can be opened.
    pub fn check(&mut self) -> Result<()> {
        let Some(latest) = self.latest()? else {
            return Ok(());
        };
        let contents = self.contents(latest.number)?;
        for number in BTreeSet::from_iter(contents.stored().map(|(_, number)| *number)) {
            self.info(number)?;
        }
        Ok(())
    }

    pub fn info(&mut self, number: u32) -> Result<StateInfo> {
        self.json(&("info.json".into(), number))
    }

    pub fn state(&mut self, number: u32) -> Result<State> {
        let contents = self.contents(number)?;
        let mut students = Vec::new();
        for (_, _, stored) in &contents.submissions {
            students.push(self.student(stored, &contents)?);
        }
        let summary = contents.results.clone();
        Ok(State {
            class: GradedClass { summary, students },
            setup: self.setup_in(number, contents)?,
        })
    }

    /// The results of a state without their submissions.
    pub fn summary(&mut self, number: u32) -> Result<Results> {
        Ok(self.contents(number)?.results)
    }

    pub fn setup(&mut self, number: u32) -> Result<Setup> {
        let contents = self.contents(number)?;
        self.setup_in(number, contents)
    }

    fn setup_in(&mut self, number: u32, contents: StateContents) -> Result<Setup> {
        let settings = self.settings_in(number, &contents)?;
        let mut case = |(name, stored): (PathBuf, Stored)| Ok((name, self.bytes(&stored)?));
        let cases =
            (contents.cases).map(|cases| cases.into_iter().map(&mut case).collect::<Result<_>>());
        Ok(Setup {
            is_class: self.info(number)?.is_class,
            settings,
            cases: cases.transpose()?,
            roster: self.optional_bytes(contents.roster)?,
            export: self.optional_bytes(contents.export.map(|(_, _, stored)| stored))?,
            seen: contents.seen.map(|stored| self.json(&stored)).transpose()?,
        })
    }

    fn optional_bytes(&mut self, stored: Option<Stored>) -> Result<Option<Vec<u8>>> {
        stored.map(|stored| self.bytes(&stored)).transpose()
    }

    fn settings_in(&mut self, number: u32, contents: &StateContents) -> Result<Settings> {
        if let Some(stored) = &contents.settings {
            return Ok(stored.opened_from(&self.grades.path));
        }
        let earlier = self.numbers()?.into_iter().filter(|other| *other < number);
        let mut states = Vec::from_iter(earlier.filter_map(|other| self.info(other).ok()));
        states.push(self.info(number)?);
        let export =
            (contents.export.as_ref()).map(|(name, column, _)| (&**name, column.as_deref()));
        Ok(upgrade::settings(&self.grades.path, &states, export))
    }

    pub(super) fn settings_of_last_class(&mut self) -> Result<Option<Settings>> {
        for number in self.numbers()?.into_iter().rev() {
            if self.info(number)?.is_class {
                let contents = self.contents(number)?;
                return self.settings_in(number, &contents).map(Some);
            }
        }
        Ok(None)
    }

    /// When an earlier release last merged the folder `part`. It kept no list of the marks that it took.
    pub fn old_merge_of(&mut self, part: &Path) -> Result<Option<Timestamp>> {
        for number in self.numbers()?.into_iter().rev() {
            let Ok(info) = self.info(number) else {
                continue;
            };
            let arguments = info.command.strip_prefix("grader report ");
            let mut words = arguments.unwrap_or_default().split(' ');
            let names_it = words.any(|word| files::is_same(Path::new(word), part));
            if names_it && self.contents(number)?.version == 1 {
                return Ok(Some(info.time));
            }
        }
        Ok(None)
    }

    /// What last ran for the code of `work`, which `id` handed in.
    pub fn earlier_work(&mut self, id: &str, work: &str) -> Result<Option<Graded>> {
        let is_it = |other: &str| code_of(other) == code_of(work);
        for number in self.numbers()?.into_iter().rev() {
            let contents = self.contents(number)?;
            for (owner, works, stored) in &contents.submissions {
                if owner == id && works.split(' ').any(is_it) {
                    let attempts = self.student(stored, &contents)?.attempts.into_iter();
                    return Ok(attempts.map(|one| one.graded).find(|one| is_it(&one.work)));
                }
            }
        }
        Ok(None)
    }

    /// Prepares `state` to be the next one. The folder must stay locked until it is added.
    pub fn draft(&mut self, state: &State, command: &str) -> Result<Draft> {
        let latest = self.latest()?;
        let number = latest.as_ref().map_or(1, |info| info.number + 1);
        let before = latest.as_ref().map(|info| self.contents(info.number));
        let before = before.transpose()?;
        let mut known = HashMap::new();
        known.extend(before.iter().flat_map(StateContents::stored).cloned());
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let mut store = |bytes: &[u8]| -> Result<Stored> {
            let hash = blake3::hash(bytes).to_hex()[..32].to_owned();
            if !known.contains_key(&hash) {
                add_to(&mut zip, &hash, bytes)?;
            }
            Ok((hash.clone(), *known.entry(hash).or_insert(number)))
        };

        let State { class, setup } = state;
        let mut submissions = Vec::new();
        for one in &class.students {
            let works = Vec::from_iter(one.attempts.iter().map(|attempt| &*attempt.graded.work));
            let stored = store(&serde_json::to_vec(one)?)?;
            submissions.push((one.student.id.clone(), works.join(" "), stored));
        }
        let mut case = |(name, bytes): &(PathBuf, Vec<u8>)| Ok((name.clone(), store(bytes)?));
        let cases = setup
            .cases
            .as_ref()
            .map(|cases| cases.iter().map(&mut case).collect::<Result<_>>());
        let export = setup.export.as_deref().map(&mut store).transpose()?;
        let seen = setup.seen.as_ref().map(serde_json::to_vec).transpose()?;
        let contents = StateContents {
            version: VERSION,
            results: class.summary.clone(),
            submissions,
            cases: cases.transpose()?,
            export: export.map(|stored| (String::new(), None, stored)),
            settings: Some(setup.settings.relative_to(&self.grades.path)),
            roster: setup.roster.as_deref().map(&mut store).transpose()?,
            seen: seen.as_deref().map(&mut store).transpose()?,
        };
        add_to(&mut zip, "contents.json", &serde_json::to_vec(&contents)?)?;

        let info = StateInfo {
            number,
            time: Timestamp::from_second(Timestamp::now().as_second())?,
            command: command.into(),
            submissions: class.students.len(),
            is_class: setup.is_class,
            assignment_path: None,
            roster_path: None,
            changes: None,
        };
        let is_new = before != Some(contents)
            || latest.is_none_or(|latest| latest.is_class != info.is_class);
        Ok(Draft { is_new, info, zip })
    }

    /// Makes `draft` the latest state. This one write is what changes the record.
    pub fn add(&mut self, draft: Draft, changes: Option<Changes>) -> Result<StateInfo> {
        let (mut info, mut zip) = (draft.info, draft.zip);
        info.changes = changes;
        add_to(&mut zip, "info.json", &serde_json::to_vec(&info)?)?;
        files::replace_durably(&self.path(info.number), zip.finish()?.get_ref())?;
        Ok(info)
    }

    fn contents(&mut self, number: u32) -> Result<StateContents> {
        let contents: StateContents = self.json(&("contents.json".into(), number))?;
        let path = self.path(number);
        ensure!(
            contents.version <= VERSION,
            "{} is from a newer grader; use that one",
            path.display()
        );
        Ok(contents)
    }

    fn student(&mut self, stored: &Stored, contents: &StateContents) -> Result<StudentWork> {
        if contents.version > 1 {
            return self.json(stored);
        }
        let mut submission = self.json(stored)?;
        upgrade::submission(&mut submission, &contents.results.diagnoses);
        Ok(results_file::work_of(&submission))
    }

    fn states_folder(&self) -> PathBuf {
        self.grades.in_history("states")
    }

    fn path(&self, number: u32) -> PathBuf {
        self.states_folder().join(format!("{number}.zip"))
    }

    fn json<T: DeserializeOwned>(&mut self, stored: &Stored) -> Result<T> {
        serde_json::from_slice(&self.bytes(stored)?).with_context(|| self.damaged(stored.1))
    }

    fn bytes(&mut self, (name, number): &Stored) -> Result<Vec<u8>> {
        let path = self.path(*number);
        if self.open.len() >= MOST_OPEN && !self.open.contains_key(number) {
            self.open.clear();
        }
        let mut read = || -> Result<Vec<u8>> {
            let zip = match self.open.entry(*number) {
                Entry::Occupied(open) => open.into_mut(),
                Entry::Vacant(place) => {
                    place.insert(ZipArchive::new(BufReader::new(File::open(&path)?))?)
                }
            };
            let mut bytes = Vec::new();
            zip.by_name(name)?.read_to_end(&mut bytes)?;
            Ok(bytes)
        };
        read().with_context(|| self.damaged(*number))
    }

    fn damaged(&self, number: u32) -> String {
        format!(
            "{} is missing or damaged; put it back from a backup, or move {} elsewhere to begin \
             a new history. The marks and the settings do not need it",
            self.path(number).display(),
            self.states_folder().display()
        )
    }
}

impl StateContents {
    fn stored(&self) -> impl Iterator<Item = &Stored> {
        let submissions = self.submissions.iter().map(|(_, _, stored)| stored);
        let cases = self.cases.iter().flatten().map(|(_, stored)| stored);
        submissions
            .chain(cases)
            .chain(self.export.iter().map(|(_, _, stored)| stored))
            .chain(self.roster.iter().chain(&self.seen))
    }
}

fn add_to(zip: &mut ZipWriter<Cursor<Vec<u8>>>, name: &str, bytes: &[u8]) -> Result<()> {
    let options = SimpleFileOptions::default().compression_level(Some(2));
    zip.start_file(name, options)?;
    Ok(zip.write_all(bytes)?)
}
