//! Keeps our own compiled code in the cache folder, so that it is compiled only once.
//!
//! One cache file holds everything that was compiled for one toolchain, behind a checksum. A run
//! copies the contents into its own private folder, so no student's process ever sees the cache.
//! The file is replaced in one step, so two runs at once both find a whole file or none. A file
//! that is missing or damaged, or that cannot be written, only means compiling again.

use std::cmp::Reverse;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::Result;
use serde::{Deserialize, Serialize};
use walkdir::WalkDir;

use crate::files::{self, NewFile};
use crate::sandbox::{Folder, Sandbox};

/// Our folder inside the cache folder.
const PREBUILT: &str = "prebuilt";

/// Raise it when the form of a cache file changes.
const FORMAT: u32 = 1;

/// Each new driver or toolchain adds a file. Only this many of the newest are kept.
const MOST_KEPT: usize = 8;

/// A cache file is a checksum, a line of JSON that lists these, and then their bytes.
#[derive(Serialize, Deserialize)]
struct PackedFile {
    path: PathBuf,
    mode: u32,
    /// A JVM uses a class-data archive only if its jar still has the same time.
    modified: SystemTime,
    size: usize,
}

/// A new private folder with the files that `compile` puts into the folder that it is given.
///
/// `compile` is not called if an earlier run had the same `recipe`. So that text must name all that
/// the files depend on: the toolchain, and the [`hash_of`] our sources. The files must also work in
/// a folder with another path.
pub fn folder(
    sandbox: &Sandbox,
    cache: Option<&Path>,
    recipe: &str,
    compile: impl FnOnce(&Path) -> Result<()>,
) -> Result<Folder> {
    let key = blake3::hash(format!("{FORMAT} {recipe}").as_bytes());
    let stored = cache.map(|cache| cache.join(PREBUILT).join(key.to_string()));
    if let Some(stored) = &stored {
        let folder = sandbox.folder()?;
        if unpack(stored, &key, folder.path()).is_ok() {
            return Ok(folder);
        }
    }
    let folder = sandbox.folder()?;
    compile(folder.path())?;
    if let Some(stored) = &stored
        && pack(folder.path(), &key, stored).is_ok()
    {
        stored.parent().map(remove_oldest);
    }
    Ok(folder)
}

/// `steps` is the text of the files that say how `sources` are compiled.
pub fn hash_of(sources: &[NewFile], steps: &str) -> blake3::Hash {
    let mut hasher = blake3::Hasher::new();
    for NewFile { path, bytes } in sources {
        hasher.update(format!("{path:?} {}", blake3::hash(bytes)).as_bytes());
    }
    hasher.update(steps.as_bytes()).finalize()
}

fn pack(folder: &Path, key: &blake3::Hash, stored: &Path) -> Result<()> {
    let (mut list, mut contents) = (Vec::new(), Vec::new());
    for entry in WalkDir::new(folder) {
        let entry = entry?;
        let metadata = entry.metadata()?;
        if metadata.is_file() {
            let bytes = fs::read(entry.path())?;
            list.push(PackedFile {
                path: entry.path().strip_prefix(folder)?.into(),
                mode: metadata.permissions().mode(),
                modified: metadata.modified()?,
                size: bytes.len(),
            });
            contents.extend(bytes);
        }
    }
    let body = [serde_json::to_vec(&list)?, vec![b'\n'], contents].concat();
    files::replace_with(stored, |out| {
        out.write_all(checksum(key, &body).as_bytes())?;
        out.write_all(&body)
    })
}

fn unpack(stored: &Path, key: &blake3::Hash, folder: &Path) -> io::Result<()> {
    let damaged = || io::Error::from(io::ErrorKind::InvalidData);
    let bytes = fs::read(stored)?;
    let (sum, body) = bytes.split_first_chunk().ok_or_else(damaged)?;
    if checksum(key, body) != *sum {
        return Err(damaged());
    }
    let line_end = body.iter().position(|&byte| byte == b'\n');
    let (list, mut contents) = body.split_at(line_end.ok_or_else(damaged)? + 1);
    for packed in serde_json::from_slice::<Vec<PackedFile>>(list)? {
        let bytes = contents.split_off(..packed.size).ok_or_else(damaged)?;
        let mut file = create(&folder.join(&packed.path), packed.mode)?;
        file.write_all(bytes)?;
        file.set_modified(packed.modified)?;
    }
    Ok(())
}

fn create(path: &Path, mode: u32) -> io::Result<File> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut options = OpenOptions::new();
    options.write(true).create_new(true).mode(mode).open(path)
}

/// It is keyed, so that one cache file copied over another is noticed too.
fn checksum(key: &blake3::Hash, body: &[u8]) -> blake3::Hash {
    blake3::keyed_hash(key.as_bytes(), body)
}

fn remove_oldest(shelf: &Path) {
    let mut entries: Vec<_> = fs::read_dir(shelf)
        .into_iter()
        .flatten()
        .flatten()
        .collect();
    entries.sort_by_cached_key(|entry| Reverse(entry.metadata().and_then(|m| m.modified()).ok()));
    for entry in entries.iter().skip(MOST_KEPT) {
        let _ = fs::remove_file(entry.path());
    }
}

/// The cache that the tests of the command use too: target/tmp.
#[cfg(test)]
pub fn cache_for_tests() -> PathBuf {
    let program = std::env::current_exe().unwrap();
    program.ancestors().nth(3).unwrap().join("tmp")
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::thread;

    use anyhow::bail;
    use tempfile::TempDir;

    use super::*;

    /// Asks for the files of `toolchain`, checks them, and says whether they had to be compiled.
    fn was_compiled(cache: Option<&Path>, toolchain: &str) -> bool {
        let (sandbox, compiled) = (Sandbox::open(false).unwrap(), Cell::new(false));
        let compile = |home: &Path| {
            compiled.set(true);
            let mut file = create(&home.join("bin/driver"), 0o700)?;
            file.write_all(toolchain.as_bytes())?;
            Ok(file.set_modified(SystemTime::UNIX_EPOCH)?)
        };
        let folder = folder(&sandbox, cache, toolchain, compile).unwrap();
        let driver = folder.path().join("bin/driver");
        assert_eq!(fs::read_to_string(&driver).unwrap(), toolchain);
        let metadata = fs::metadata(&driver).unwrap();
        assert_eq!(metadata.permissions().mode() & 0o777, 0o700);
        assert_eq!(metadata.modified().unwrap(), SystemTime::UNIX_EPOCH);
        // What a run does to its own copy must not reach the next run.
        fs::write(driver, "spoilt").unwrap();
        compiled.get()
    }

    fn stored(cache: &TempDir) -> Vec<PathBuf> {
        let entries = fs::read_dir(cache.path().join(PREBUILT)).unwrap();
        entries.map(|entry| entry.unwrap().path()).collect()
    }

    #[test]
    fn each_toolchain_compiles_once() {
        let cache = TempDir::new().unwrap();
        let runs = ["old", "old", "new", "old"].map(|name| was_compiled(Some(cache.path()), name));
        assert_eq!(runs, [true, false, true, false]);
    }

    #[test]
    fn with_no_usable_cache_every_run_compiles() {
        let file = tempfile::NamedTempFile::new().unwrap();
        for cache in [None, None, Some(file.path()), Some(file.path())] {
            assert!(was_compiled(cache, "one"));
        }
    }

    #[test]
    fn a_damaged_or_swapped_file_is_made_again() {
        let (cache, other) = (TempDir::new().unwrap(), TempDir::new().unwrap());
        was_compiled(Some(cache.path()), "one");
        was_compiled(Some(other.path()), "two");
        let path = &stored(&cache)[0];
        let whole = fs::read(path).unwrap();
        let cut = &whole[..whole.len() - 1];
        let swapped = fs::read(&stored(&other)[0]).unwrap();
        for bytes in [b"", cut, &[cut, b"x"].concat(), &swapped] {
            fs::write(path, bytes).unwrap();
            assert!(was_compiled(Some(cache.path()), "one"));
            assert!(!was_compiled(Some(cache.path()), "one"));
        }
    }

    #[test]
    fn a_failed_compile_is_not_kept() {
        let (cache, sandbox) = (TempDir::new().unwrap(), Sandbox::open(false).unwrap());
        assert!(folder(&sandbox, Some(cache.path()), "one", |_| bail!("no")).is_err());
        assert!(was_compiled(Some(cache.path()), "one"));
    }

    #[test]
    fn runs_at_once_leave_one_whole_file() {
        let cache = TempDir::new().unwrap();
        thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| was_compiled(Some(cache.path()), "one"));
            }
        });
        assert_eq!(stored(&cache).len(), 1);
        assert!(!was_compiled(Some(cache.path()), "one"));
    }

    #[test]
    fn only_the_newest_files_are_kept() {
        let cache = TempDir::new().unwrap();
        for number in 0..MOST_KEPT + 2 {
            was_compiled(Some(cache.path()), &number.to_string());
        }
        assert_eq!(stored(&cache).len(), MOST_KEPT);
    }
}
