//! Writes the rendered files of a grades folder, and keeps a copy of whatever else they replace.
//!
//! `history/written.txt` has the hash and the name of each file that we wrote. A file with
//! another hash was written or edited by a person. A line is added before its file is written,
//! so the list is true whenever the process is killed.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use walkdir::WalkDir;

use super::{HISTORY, LockedFolder, RESULTS};
use crate::files;

const WRITTEN: &str = "history/written.txt";
const EDITED: &str = "history/edited";

/// The rendered files, while they are being brought up to date.
pub struct Reports<'a> {
    folder: &'a Path,
    /// The hashes with which we wrote each file before.
    before: BTreeMap<String, BTreeSet<String>>,
    /// The hash of each file that is up to date.
    current: BTreeMap<String, String>,
    kept: KeptFiles,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Intact,
    /// A file is missing.
    Incomplete,
    /// A person changed a file.
    Edited,
}

/// The files that were not as we wrote them.
#[derive(Default)]
pub struct KeptFiles {
    /// Where the copies are.
    pub folder: PathBuf,
    pub names: Vec<String>,
}

impl<'a> Reports<'a> {
    /// Copies are kept with `state`, the number of the state that the files now show.
    pub fn open(locked: &LockedFolder<'a>, state: u32) -> Result<Self> {
        let folder = &*locked.folder.path;
        let list = files::read_if_present(&folder.join(WRITTEN))?.unwrap_or_default();
        let mut before = BTreeMap::<_, BTreeSet<_>>::new();
        for (hash, name) in String::from_utf8_lossy(&list)
            .lines()
            .filter_map(|line| line.split_once(' '))
        {
            // The list is only ever about files inside the folder.
            if !name.starts_with('/') && !name.split('/').any(|step| step == "..") {
                before.entry(name.into()).or_default().insert(hash.into());
            }
        }
        // A state can have several sets of copies: `3`, `3-2`, `3-3`.
        let mut free = (1..)
            .map(|set| copies_folder(folder, state, set))
            .filter(|path| !path.exists());
        let kept = KeptFiles {
            folder: free.next().unwrap_or_default(),
            names: Vec::new(),
        };
        Ok(Self {
            folder,
            before,
            current: BTreeMap::new(),
            kept,
        })
    }

    /// Whether the file `name` is there, and is not as we wrote it.
    pub fn is_foreign(&self, name: &str) -> Result<bool> {
        let bytes = files::read_if_present(&self.folder.join(name))?;
        Ok(bytes.is_some_and(|bytes| !self.is_ours(name, &hash(&bytes))))
    }

    /// Looks at each file that we wrote.
    pub fn condition(&self) -> Result<Condition> {
        let mut condition = Condition::Intact;
        for name in self.before.keys() {
            match files::read_if_present(&self.folder.join(name))? {
                Some(bytes) if self.is_ours(name, &hash(&bytes)) => {}
                Some(_) => return Ok(Condition::Edited),
                None => condition = Condition::Incomplete,
            }
        }
        Ok(condition)
    }

    /// Whether the file `name` is what we would write.
    pub fn has(&self, name: &str, bytes: &[u8]) -> bool {
        self.before
            .get(name)
            .is_some_and(|hashes| hashes.iter().eq([&hash(bytes)]))
    }

    /// Gives the file `name` these bytes.
    pub fn write(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let (path, hash) = (self.folder.join(name), hash(bytes));
        let old = files::read_if_present(&path)?;
        if old.as_deref() != Some(bytes) {
            self.keep_unless_ours(name, old.as_deref())?;
            self.note(name, &hash)?;
            files::replace(&path, bytes)?;
        }
        self.current.insert(name.into(), hash);
        Ok(())
    }

    /// Keeps a copy of the file `name`, and treats it as ours from now on.
    pub fn adopt(&mut self, name: &str) -> Result<()> {
        let bytes = files::read_if_present(&self.folder.join(name))?;
        self.keep_unless_ours(name, bytes.as_deref())?;
        bytes.map_or(Ok(()), |bytes| self.note(name, &hash(&bytes)))
    }

    /// Removes the files that we wrote before and did not write now, and likewise those of
    /// `earlier_pages`. Other people's files stay.
    pub fn finish(mut self, earlier_pages: impl Iterator<Item = String>) -> Result<KeptFiles> {
        let mut stale: BTreeSet<_> = self.before.keys().cloned().chain(earlier_pages).collect();
        stale.retain(|name| !self.current.contains_key(name));
        let mut unwanted = Vec::new();
        for name in stale {
            let path = self.folder.join(&name);
            if let Some(bytes) = files::read_if_present(&path)? {
                self.keep_unless_ours(&name, Some(&bytes))?;
                unwanted.push(path);
            }
        }
        for part in ["", "feedback", "staff", HISTORY, "history/states"] {
            for path in files::list(&self.folder.join(part))? {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                if name.starts_with(files::PARTIAL_PREFIX) && path.is_file() {
                    unwanted.push(path);
                }
            }
        }
        for path in unwanted {
            fs::remove_file(&path).with_context(|| {
                format!(
                    "cannot remove the old report {}; check that its folder is writable",
                    path.display()
                )
            })?;
        }
        let mut list = String::new();
        for (name, hash) in &self.current {
            list += &format!("{hash} {name}\n");
        }
        files::replace(&self.folder.join(WRITTEN), list.as_bytes())?;
        Ok(self.kept)
    }

    fn is_ours(&self, name: &str, hash: &str) -> bool {
        self.before
            .get(name)
            .is_some_and(|hashes| hashes.contains(hash))
    }

    fn keep_unless_ours(&mut self, name: &str, bytes: Option<&[u8]>) -> Result<()> {
        if let Some(bytes) = bytes.filter(|bytes| !self.is_ours(name, &hash(bytes))) {
            files::replace_durably(&self.kept.folder.join(name), bytes)?;
            self.kept.names.push(name.into());
        }
        Ok(())
    }

    fn note(&mut self, name: &str, hash: &str) -> Result<()> {
        let path = self.folder.join(WRITTEN);
        let list = OpenOptions::new().create(true).append(true).open(&path);
        // The first newline ends a line that a full disk may have cut short.
        list.and_then(|mut list| list.write_all(format!("\n{hash} {name}\n").as_bytes()))
            .with_context(|| {
                format!(
                    "cannot write {}; check that the disk is not full",
                    path.display()
                )
            })?;
        self.before
            .entry(name.into())
            .or_default()
            .insert(hash.into());
        Ok(())
    }
}

impl LockedFolder<'_> {
    /// Puts back the files that were edited by hand while `state` was the latest, and returns
    /// their names.
    pub fn put_back_edited(&self, state: u32) -> Result<BTreeSet<String>> {
        let mut names = BTreeSet::new();
        for (name, copy) in self.folder.edited_files(state) {
            // An edited results.json became a state of its own.
            if name != RESULTS {
                let bytes = files::read_if_present(&copy)?.unwrap_or_default();
                files::replace(&self.folder.path.join(&name), &bytes)?;
                names.insert(name);
            }
        }
        Ok(names)
    }
}

impl super::GradesFolder {
    /// The name of each file that was edited by hand under `state`, and its latest copy.
    pub fn edited_files(&self, state: u32) -> BTreeMap<String, PathBuf> {
        let sets = (1..).map(|set| copies_folder(&self.path, state, set));
        let mut copies = BTreeMap::new();
        for set in sets.take_while(|set| set.exists()) {
            let entries = WalkDir::new(&set).into_iter().flatten();
            for entry in entries.filter(|entry| entry.file_type().is_file()) {
                let name = entry.path().strip_prefix(&set).unwrap_or(entry.path());
                copies.insert(name.to_string_lossy().into_owned(), entry.path().to_owned());
            }
        }
        copies.retain(|name, _| !name.contains(files::PARTIAL_PREFIX));
        copies
    }
}

fn copies_folder(folder: &Path, state: u32, set: u32) -> PathBuf {
    folder.join(EDITED).join(match set {
        1 => state.to_string(),
        _ => format!("{state}-{set}"),
    })
}

fn hash(bytes: &[u8]) -> String {
    blake3::hash(bytes).to_hex()[..32].into()
}
