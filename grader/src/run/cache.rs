//! Remembers what running an answer showed, by the content of all that went into it.
//!
//! The cache is only ever a shortcut: an entry that cannot be read, verified or written
//! is passed over.

use std::env;
use std::fs::{self, DirBuilder};
use std::os::unix::fs::DirBuilderExt;
use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::files;
use crate::model::{Protections, SourceFile};

pub struct Cache {
    pub folder: PathBuf,
    /// Has been fed what is the same for the whole class.
    class: blake3::Hasher,
}

/// The place of one answer in the cache.
pub struct CacheEntry {
    path: PathBuf,
    key: blake3::Hash,
}

/// The user's cache folder, which also holds our compiled drivers. None if it cannot be made.
pub fn folder() -> Option<PathBuf> {
    let absolute = |name| {
        env::var_os(name)
            .map(PathBuf::from)
            .filter(|p| p.is_absolute())
    };
    let home = absolute("XDG_CACHE_HOME").or(absolute("HOME").map(|home| home.join(".cache")));
    let folder = home?.join("huffman-grader");
    // Private, since it holds what hidden cases showed.
    DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(&folder)
        .ok()?;
    Some(folder)
}

impl Cache {
    /// None where the user has no cache folder that we can create.
    pub fn open(assignment: blake3::Hash, protections: &Protections) -> Option<Self> {
        let folder = folder()?;
        let mut class = blake3::Hasher::new();
        // The fingerprint covers Cargo.lock. `cargo install` without `--locked` may choose other
        // versions, and then the program has another size.
        let size = env::current_exe()
            .and_then(fs::metadata)
            .map(|program| program.len());
        let grader = (env!("GRADER_FINGERPRINT"), size.ok());
        class.update(format!("{grader:?} {assignment} {protections:?}").as_bytes());
        Some(Self { folder, class })
    }

    /// The place for what `sources` give in `setting`: the toolchain, and whatever else matters.
    pub fn entry(&self, setting: &str, sources: &[SourceFile]) -> Result<CacheEntry> {
        let mut hasher = self.class.clone();
        // Every field, so that one which is added later counts too. Only `origin` never does.
        let sources = sources.iter().map(|source| SourceFile {
            origin: String::new(),
            ..source.clone()
        });
        hasher.update(&serde_json::to_vec(&(setting, Vec::from_iter(sources)))?);
        let key = hasher.finalize();
        let path = self.folder.join(key.to_string());
        Ok(CacheEntry { path, key })
    }
}

impl CacheEntry {
    pub fn read<T: DeserializeOwned>(&self) -> Option<T> {
        let bytes = fs::read(&self.path).ok()?;
        let (checksum, json) = bytes.split_at_checked(self.checksum(b"").len())?;
        (checksum == self.checksum(json).as_bytes()).then(|| serde_json::from_slice(json).ok())?
    }

    pub fn write(&self, value: &impl Serialize) {
        if let Ok(json) = serde_json::to_vec(value) {
            let _ = files::replace(
                &self.path,
                &[self.checksum(&json).as_bytes(), &json].concat(),
            );
        }
    }

    /// Keyed, so that one entry copied over another is noticed too.
    fn checksum(&self, json: &[u8]) -> String {
        format!("{}\n", blake3::keyed_hash(self.key.as_bytes(), json))
    }
}
