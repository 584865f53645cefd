//! Closes every file but the listed ones where there is no Landlock but we are root.
//!
//! The workspace becomes the root folder of an unprivileged user. Toolchain files are
//! mirrored into it under their own paths, so commands need no change. Submissions are
//! kept apart by their folders' random names: that user cannot list the root.

use std::collections::HashSet;
use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, lchown, symlink};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use rustix::fs::{CWD, FileType, Mode, makedev, mknodat};
use walkdir::WalkDir;

use super::access_times;

/// The user and group `nobody`.
pub const USER: u32 = 65534;

pub struct Jail {
    root: PathBuf,
    mirrored: Mutex<HashSet<PathBuf>>,
}

impl Jail {
    pub fn new(workspace: &Path) -> io::Result<Self> {
        let jail = Self {
            root: workspace.into(),
            mirrored: Mutex::default(),
        };
        // Seen from inside, the workspace's own path leads back to the root.
        // Older gVisor resolves a link to a bare `/` wrongly inside a chroot.
        symlink("/.", jail.make_room_for(workspace)?)?;
        let null = jail.make_room_for(Path::new("/dev/null"))?;
        // Not every container allows devices, and no toolchain needs this one.
        if mknodat(
            CWD,
            &null,
            FileType::CharacterDevice,
            Mode::empty(),
            makedev(1, 3),
        )
        .is_ok()
        {
            set_mode(&null, 0o666)?;
        }
        Ok(jail)
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Lets the jail's user read `readable` and write in `scratch`.
    pub fn admit(&self, readable: &[&Path], scratch: Option<&Path>) -> io::Result<()> {
        for path in readable {
            if path.starts_with(&self.root) {
                hand_to(0, path)?;
            } else {
                self.mirror(path)?;
            }
        }
        scratch.map_or(Ok(()), |scratch| hand_to(USER, scratch))
    }

    fn mirror(&self, path: &Path) -> io::Result<()> {
        let mut mirrored = self.mirrored.lock().unwrap_or_else(PoisonError::into_inner);
        if mirrored.contains(path) {
            return Ok(());
        }
        // What cannot be walked is a dangling link, such as a JDK's to its sources.
        for entry in WalkDir::new(path).follow_links(true).into_iter().flatten() {
            let inside = self.make_room_for(entry.path())?;
            if entry.file_type().is_file() && !inside.exists() {
                link_or_copy(&entry.path().canonicalize()?, &inside)?;
            }
        }
        mirrored.insert(path.into());
        Ok(())
    }

    /// Creates the folders above `path` in the jail, and returns its place there.
    fn make_room_for(&self, path: &Path) -> io::Result<PathBuf> {
        let mut inside = self.root.clone();
        for part in path.components().skip(1) {
            if !inside.exists() {
                fs::create_dir(&inside)?;
                set_mode(&inside, 0o755)?;
                access_times::freeze(&inside);
            }
            inside.push(part);
        }
        Ok(inside)
    }
}

/// A hard link shares its mode with the original, so it will do only for a file that the
/// jail's user can read and cannot write. Some images leave a toolchain writable by all.
fn link_or_copy(original: &Path, inside: &Path) -> io::Result<()> {
    let metadata = fs::metadata(original)?;
    let mode = metadata.mode();
    let is_safe = mode & 0o027 == (mode >> 6) & 0o005 && metadata.uid() != USER;
    if is_safe && fs::hard_link(original, inside).is_ok() {
        return Ok(());
    }
    // Copy under another name first, so that a full disk cannot leave half of the file in place.
    let partial = inside.with_file_name(".partial");
    fs::copy(original, &partial)?;
    set_mode(&partial, 0o755)?;
    access_times::freeze(&partial);
    fs::rename(partial, inside)
}

/// Makes all of `folder` readable, and writable by `owner` alone, whatever our umask.
fn hand_to(owner: u32, folder: &Path) -> io::Result<()> {
    for entry in WalkDir::new(folder) {
        let entry = entry?;
        lchown(entry.path(), Some(owner), Some(owner))?;
        if !entry.path_is_symlink() {
            set_mode(entry.path(), 0o755)?;
        }
    }
    Ok(())
}

fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
    fs::set_permissions(path, Permissions::from_mode(mode))
}
