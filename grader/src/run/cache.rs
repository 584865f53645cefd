//! Remembers what running an answer showed, by the content of all that went into it.
//!
//! The cache is only ever a shortcut: an entry that cannot be read, verified or written
//! is passed over.

use std::env;
use std::fs::{self, DirBuilder};
use std::os::unix::fs::DirBuilderExt;
use std::path::PathBuf;

use crate::files;
use crate::model::{AnswerRun, Protections, SourceFile};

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

impl Cache {
    /// None where the user has no cache folder that we can create.
    pub fn open(assignment: blake3::Hash, protections: &Protections) -> Option<Self> {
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
        let mut class = blake3::Hasher::new();
        let grader = (env!("CARGO_PKG_VERSION"), env!("GRADER_FINGERPRINT"));
        class.update(format!("{grader:?} {assignment} {protections:?}").as_bytes());
        Some(Self { folder, class })
    }

    pub fn entry(&self, toolchain: &str, sources: &[SourceFile]) -> CacheEntry {
        let mut hasher = self.class.clone();
        let parts = sources
            .iter()
            .flat_map(|source| [&*source.path, &source.text]);
        for part in parts.chain([toolchain]) {
            hasher
                .update(&part.len().to_le_bytes())
                .update(part.as_bytes());
        }
        let key = hasher.finalize();
        let path = self.folder.join(key.to_string());
        CacheEntry { path, key }
    }
}

impl CacheEntry {
    pub fn read(&self) -> Option<AnswerRun> {
        let bytes = fs::read(&self.path).ok()?;
        let (checksum, json) = bytes.split_at_checked(self.checksum(b"").len())?;
        (checksum == self.checksum(json).as_bytes()).then(|| serde_json::from_slice(json).ok())?
    }

    pub fn write(&self, ran: &AnswerRun) {
        if let Ok(json) = serde_json::to_vec(ran) {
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
