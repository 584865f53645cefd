//! Stores every state of a grades folder, as `history/states/N.zip`.
//!
//! A state's zip is written in one step, and never changes. It has `info.json`, `contents.json`,
//! and each submission, case or export that the state before did not have, named by its hash.
//! `contents.json` says which zip holds each of the rest. So a regrade that changes little takes
//! little space.

use std::collections::hash_map::{Entry, HashMap};
use std::fs::File;
use std::io::{BufReader, Cursor, Read, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use jiff::Timestamp;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::state::{Setup, State, StateInfo, StoredExport};
use crate::files;
use crate::model::{Changes, Results, Submission};

/// The version of `contents.json` that this release writes.
const VERSION: u32 = 1;

pub struct History {
    pub(super) folder: PathBuf,
    open: HashMap<u32, ZipArchive<BufReader<File>>>,
}

/// Where some bytes are: their hash, and the number of the state whose zip has them.
type Stored = (String, u32);

#[derive(PartialEq, Serialize, Deserialize)]
struct StateContents {
    version: u32,
    /// With no submissions.
    results: Results,
    /// Each with its id and the hash of its work.
    submissions: Vec<(String, String, Stored)>,
    cases: Option<Vec<(PathBuf, Stored)>>,
    /// Its name and its column.
    export: Option<(String, Option<String>, Stored)>,
}

/// A state that is ready to be added to the history.
pub struct Draft {
    /// Whether it differs from the latest state.
    pub is_new: bool,
    info: StateInfo,
    zip: ZipWriter<Cursor<Vec<u8>>>,
}

impl History {
    pub(super) fn in_folder(folder: PathBuf) -> Self {
        Self {
            folder,
            open: HashMap::new(),
        }
    }

    /// From the oldest to the latest.
    pub fn numbers(&self) -> Result<Vec<u32>> {
        let number = |path: &PathBuf| {
            path.file_name()?
                .to_str()?
                .strip_suffix(".zip")?
                .parse()
                .ok()
        };
        let mut numbers = Vec::from_iter(
            files::list(&self.folder.join("states"))?
                .iter()
                .filter_map(number),
        );
        numbers.sort_unstable();
        Ok(numbers)
    }

    pub fn latest(&mut self) -> Result<Option<StateInfo>> {
        self.numbers()?
            .pop()
            .map(|number| self.info(number))
            .transpose()
    }

    pub fn info(&mut self, number: u32) -> Result<StateInfo> {
        self.json(&("info.json".into(), number))
    }

    pub fn state(&mut self, number: u32) -> Result<State> {
        let StateContents {
            mut results,
            submissions,
            ..
        } = self.contents(number)?;
        for (_, _, stored) in &submissions {
            results.submissions.push(self.json(stored)?);
        }
        Ok(State {
            results,
            setup: self.setup(number)?,
        })
    }

    /// The results of a state without their submissions.
    pub fn summary(&mut self, number: u32) -> Result<Results> {
        Ok(self.contents(number)?.results)
    }

    pub fn setup(&mut self, number: u32) -> Result<Setup> {
        let (info, contents) = (self.info(number)?, self.contents(number)?);
        let mut case = |(name, stored): (PathBuf, Stored)| Ok((name, self.bytes(&stored)?));
        let cases = contents
            .cases
            .map(|cases| cases.into_iter().map(&mut case).collect::<Result<_>>());
        let export = contents.export.map(|(name, column, stored)| {
            self.bytes(&stored).map(|bytes| StoredExport {
                name,
                column,
                bytes,
            })
        });
        Ok(Setup {
            is_class: info.is_class,
            assignment_path: info.assignment_path,
            roster_path: info.roster_path,
            cases: cases.transpose()?,
            export: export.transpose()?,
        })
    }

    /// The latest result of `id` for the work with this hash.
    pub(super) fn submission(&mut self, id: &str, work: &str) -> Result<Option<Submission>> {
        for number in self.numbers()?.into_iter().rev() {
            let submissions = self.contents(number)?.submissions;
            if let Some((_, _, stored)) =
                submissions.iter().find(|one| one.0 == id && one.1 == work)
            {
                return self.json(stored).map(Some);
            }
        }
        Ok(None)
    }

    /// Prepares `state` to be the next one. The folder must stay locked until it is added.
    pub fn draft(&mut self, state: &mut State, command: &str) -> Result<Draft> {
        let latest = self.latest()?;
        let number = latest.as_ref().map_or(1, |info| info.number + 1);
        let before = latest
            .as_ref()
            .map(|info| self.contents(info.number))
            .transpose()?;
        let mut known: HashMap<_, _> = before
            .iter()
            .flat_map(StateContents::stored)
            .cloned()
            .collect();
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let mut store = |bytes: &[u8]| -> Result<Stored> {
            let hash = blake3::hash(bytes).to_hex()[..32].to_owned();
            if !known.contains_key(&hash) {
                add_to(&mut zip, &hash, bytes)?;
            }
            Ok((hash.clone(), *known.entry(hash).or_insert(number)))
        };

        let State { results, setup } = state;
        let mut submissions = Vec::new();
        for one in &results.submissions {
            submissions.push((
                one.student.id.clone(),
                one.work.clone(),
                store(&serde_json::to_vec(one)?)?,
            ));
        }
        let mut case = |(name, bytes): &(PathBuf, Vec<u8>)| Ok((name.clone(), store(bytes)?));
        let cases = setup
            .cases
            .as_ref()
            .map(|cases| cases.iter().map(&mut case).collect::<Result<_>>());
        let export = setup.export.as_ref().map(|export| {
            store(&export.bytes).map(|stored| (export.name.clone(), export.column.clone(), stored))
        });
        let all = std::mem::take(&mut results.submissions);
        let contents = StateContents {
            version: VERSION,
            results: results.clone(),
            submissions,
            cases: cases.transpose()?,
            export: export.transpose()?,
        };
        results.submissions = all;
        add_to(&mut zip, "contents.json", &serde_json::to_vec(&contents)?)?;

        let info = StateInfo {
            number,
            time: Timestamp::from_second(Timestamp::now().as_second())?,
            command: command.into(),
            submissions: results.submissions.len(),
            is_class: setup.is_class,
            assignment_path: setup.assignment_path.clone(),
            roster_path: setup.roster_path.clone(),
            changes: None,
        };
        let has_same_setup = latest.is_some_and(|latest| {
            (
                latest.is_class,
                &latest.assignment_path,
                &latest.roster_path,
            ) == (info.is_class, &info.assignment_path, &info.roster_path)
        });
        let is_new = before != Some(contents) || !has_same_setup;
        Ok(Draft { is_new, info, zip })
    }

    /// Makes `draft` the latest state. This one write is what changes the record.
    pub fn add(&mut self, draft: Draft, changes: Option<Changes>) -> Result<StateInfo> {
        let (info, mut zip) = (
            StateInfo {
                changes,
                ..draft.info
            },
            draft.zip,
        );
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

    fn path(&self, number: u32) -> PathBuf {
        self.folder.join(format!("states/{number}.zip"))
    }

    fn json<T: DeserializeOwned>(&mut self, stored: &Stored) -> Result<T> {
        serde_json::from_slice(&self.bytes(stored)?).with_context(|| self.damaged(stored.1))
    }

    fn bytes(&mut self, (name, number): &Stored) -> Result<Vec<u8>> {
        let path = self.path(*number);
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
             a new history. The marks and results.json do not need it",
            self.path(number).display(),
            self.folder.join("states").display()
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
    }
}

fn add_to(zip: &mut ZipWriter<Cursor<Vec<u8>>>, name: &str, bytes: &[u8]) -> Result<()> {
    zip.start_file(
        name,
        SimpleFileOptions::default().compression_level(Some(2)),
    )?;
    Ok(zip.write_all(bytes)?)
}
