//! The private temporary folder of one run, and the scratch folders inside it.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, process};

use anyhow::{Context, Result};
use walkdir::WalkDir;

const PREFIX: &str = "huffman-grader-";
const MOST_SCRATCH_ENTRIES: usize = 2000;

/// The time that a new folder gets. With the real time, a change within the same tick of the
/// file system's clock would not show.
const UNCHANGED: SystemTime = SystemTime::UNIX_EPOCH;

/// Removed when dropped, or by the next run if this one is killed.
pub struct Workspace {
    root: PathBuf,
    _home: Folder,
    /// Held on the home folder for as long as this run lives.
    _lock: File,
}

/// A temporary folder, removed when dropped whatever a student's code left in it.
#[derive(Debug)]
pub struct Folder(PathBuf);

impl Workspace {
    pub fn new() -> Result<Self> {
        let attempt = || -> io::Result<Self> {
            let temporary = env::temp_dir().canonicalize()?;
            sweep(&temporary);
            let home = Folder::new(&temporary, &format!("{PREFIX}{}-", process::id()))?;
            let lock = File::open(home.path())?;
            lock.lock()?;
            // Create it only now, because `sweep` takes it as proof that the lock was taken.
            let root = home.path().join("root");
            fs::create_dir(&root)?;
            // Nobody else may list it, so nobody else can find the randomly named folders in it.
            fs::set_permissions(&root, Permissions::from_mode(0o711))?;
            Ok(Self {
                root,
                _home: home,
                _lock: lock,
            })
        };
        attempt().with_context(cannot_create)
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn folder(&self) -> Result<Folder> {
        Folder::new(&self.root, "").with_context(cannot_create)
    }
}

fn cannot_create() -> String {
    format!(
        "cannot create a folder in {}; free some space there or set TMPDIR",
        env::temp_dir().display()
    )
}

/// Removes the workspaces that were left by graders which are no longer running.
fn sweep(temporary: &Path) {
    let me = rustix::process::geteuid().as_raw();
    for entry in fs::read_dir(temporary).into_iter().flatten().flatten() {
        let path = entry.path();
        if entry.file_name().to_string_lossy().starts_with(PREFIX)
            && entry.metadata().is_ok_and(|m| m.is_dir() && m.uid() == me)
            && path.join("root").exists()
            && let Ok(lock) = File::open(&path)
            && lock.try_lock().is_ok()
        {
            drop(Folder(path));
        }
    }
}

impl Folder {
    fn new(parent: &Path, prefix: &str) -> io::Result<Self> {
        let folder = tempfile::Builder::new()
            .prefix(prefix)
            .rand_bytes(12)
            .permissions(Permissions::from_mode(0o700))
            .tempdir_in(parent)?;
        File::open(&folder)?.set_modified(UNCHANGED)?;
        Ok(Self(folder.keep()))
    }

    pub fn path(&self) -> &PathBuf {
        &self.0
    }

    /// Removes all that is inside. It moves each subfolder's contents to the top instead of
    /// descending, so it works however deep the folders are and whatever their modes.
    fn empty(&self) -> io::Result<()> {
        let mut pending: Vec<PathBuf> = children(&self.0)?;
        let mut spare_names = (0_u64..).map(|n| self.0.join(format!(".lifted-{n}")));
        while let Some(path) = pending.pop() {
            if !unlock(&path)? {
                fs::remove_file(&path)?;
                continue;
            }
            for child in children(&path)? {
                if !unlock(&child)? {
                    fs::remove_file(&child)?;
                } else if let Some(spare) = spare_names.find(|name| !name.exists()) {
                    fs::rename(&child, &spare)?;
                    pending.push(spare);
                }
            }
            fs::remove_dir(&path)?;
        }
        Ok(())
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        if fs::remove_dir(&self.0).is_err() {
            let _ = self.empty().and_then(|()| fs::remove_dir(&self.0));
        }
    }
}

fn children(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder)?;
    entries.map(|entry| Ok(entry?.path())).collect()
}

/// If `path` is a folder, and not a link to one, makes it ours to change and returns true.
fn unlock(path: &Path) -> io::Result<bool> {
    let is_folder = fs::symlink_metadata(path)?.is_dir();
    if is_folder {
        fs::set_permissions(path, Permissions::from_mode(0o700))?;
    }
    Ok(is_folder)
}

/// Whether anything was ever created in `scratch`, which is the path of a [`Folder`].
pub fn was_changed(scratch: &Path) -> io::Result<bool> {
    Ok(fs::metadata(scratch)?.modified()? != UNCHANGED)
}

/// Whether `scratch` holds too many bytes or entries, or hides some from us.
pub fn is_overfull(scratch: &Path, most_bytes: u64) -> bool {
    let mut bytes = 0;
    let mut entries = WalkDir::new(scratch).into_iter().enumerate();
    entries.any(|(count, entry)| match entry.and_then(|e| e.metadata()) {
        Ok(metadata) => {
            bytes += metadata.len();
            bytes > most_bytes || count > MOST_SCRATCH_ENTRIES
        }
        Err(error) => matches!(
            error.io_error().map(io::Error::kind),
            Some(ErrorKind::PermissionDenied | ErrorKind::InvalidFilename)
        ),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_goes_whatever_is_in_it_and_links_are_not_followed() {
        let outside = tempfile::tempdir().unwrap();
        fs::write(outside.path().join("kept"), "x").unwrap();
        let workspace = Workspace::new().unwrap();
        let folder = workspace.folder().unwrap();
        let path = folder.path().clone();
        let deep = path.join("d/".repeat(500));
        fs::create_dir_all(&deep).unwrap();
        fs::create_dir(path.join(".lifted-0")).unwrap();
        std::os::unix::fs::symlink(outside.path(), deep.join("link")).unwrap();
        fs::set_permissions(path.join("d/d"), Permissions::from_mode(0o000)).unwrap();

        drop(folder);
        assert!(!path.exists());
        assert!(outside.path().join("kept").exists());
    }

    #[test]
    fn a_folder_shows_that_it_held_a_file() {
        let workspace = Workspace::new().unwrap();
        let folder = workspace.folder().unwrap();
        assert!(!was_changed(folder.path()).unwrap());
        drop(tempfile::NamedTempFile::new_in(folder.path()).unwrap());
        assert!(was_changed(folder.path()).unwrap());
    }

    #[test]
    fn a_sweep_takes_dead_workspaces_only() {
        let temporary = tempfile::tempdir().unwrap();
        let [dead, live, other] = [&format!("{PREFIX}1"), &format!("{PREFIX}2"), "other"]
            .map(|name| temporary.path().join(name));
        for home in [&dead, &live, &other] {
            fs::create_dir_all(home.join("root")).unwrap();
        }
        let lock = File::open(&live).unwrap();
        lock.lock().unwrap();

        sweep(temporary.path());
        assert_eq!(
            [&dead, &live, &other].map(|p| p.exists()),
            [false, true, true]
        );
    }

    #[test]
    fn a_scratch_folder_is_overfull_past_its_bytes() {
        let scratch = tempfile::tempdir().unwrap();
        fs::write(scratch.path().join("a"), [0; 60_000]).unwrap();
        assert!(!is_overfull(scratch.path(), 100_000));
        fs::write(scratch.path().join("b"), [0; 60_000]).unwrap();
        assert!(is_overfull(scratch.path(), 100_000));
    }
}
