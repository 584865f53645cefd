//! Stops a process from leaving a mark on a file just by reading it.
//!
//! Reading can change a file's access time, and a later process can look at that time. Code could
//! pass on a hidden text in this way, one bit for each file. With the usual mount option,
//! `relatime`, the time changes only if it is older than the file's last change or than one day.
//! So we make sure that it is newer before any process may read the file.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use rustix::fs::{AtFlags, CWD, Timespec, Timestamps, UTIME_OMIT, utimensat};
use walkdir::WalkDir;

const YEAR: Duration = Duration::from_secs(365 * 24 * 60 * 60);

pub struct AccessTimes {
    workspace: PathBuf,
    /// The paths outside the workspace that are done.
    settled: Mutex<HashSet<PathBuf>>,
}

impl AccessTimes {
    pub fn new(workspace: &Path) -> Self {
        Self {
            workspace: workspace.into(),
            settled: Mutex::default(),
        }
    }

    /// Covers all that is below `paths`. It is a precaution, so it ignores what it cannot do.
    pub fn settle(&self, paths: &[&Path]) {
        let mut settled = self.settled.lock().unwrap_or_else(PoisonError::into_inner);
        for &path in paths {
            if path.starts_with(&self.workspace) {
                let entries = WalkDir::new(path).into_iter().flatten();
                entries.for_each(|entry| freeze(entry.path()));
            } else if settled.insert(path.into()) {
                // These are not ours to change, so we read each one first. The walk reads folders.
                let entries = WalkDir::new(path).follow_links(true).into_iter().flatten();
                for file in entries.filter(|entry| entry.file_type().is_file()) {
                    let _ = File::open(file.path()).and_then(|mut file| file.read(&mut [0]));
                }
            }
        }
    }
}

/// Gives a file of our own an access time in the future, which reading never changes.
pub fn freeze(path: &Path) {
    let later = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default() + YEAR;
    let times = Timestamps {
        last_access: later.try_into().unwrap_or_default(),
        last_modification: Timespec {
            tv_sec: 0,
            tv_nsec: UTIME_OMIT,
        },
    };
    let _ = utimensat(CWD, path, &times, AtFlags::SYMLINK_NOFOLLOW);
}

#[cfg(test)]
mod tests {
    use std::fs::{self, FileTimes};
    use std::thread;

    use super::*;

    #[test]
    fn reading_leaves_no_mark_on_a_settled_file() {
        let home = tempfile::tempdir().unwrap();
        let folders = ["workspace", "toolchain", "other"].map(|name| home.path().join(name));
        let files = folders.each_ref().map(|folder| folder.join("file"));
        for (folder, file) in folders.iter().zip(&files) {
            fs::create_dir(folder).unwrap();
            fs::write(file, "text").unwrap();
            let long_ago = FileTimes::new().set_accessed(SystemTime::UNIX_EPOCH);
            File::open(file).unwrap().set_times(long_ago).unwrap();
        }
        // Files' times advance in steps of a few milliseconds.
        let next_step = || thread::sleep(Duration::from_millis(30));
        next_step();
        AccessTimes::new(&folders[0]).settle(&[&folders[0], &folders[1]]);

        let is_marked = |file: &PathBuf| {
            let accessed = || fs::metadata(file).unwrap().accessed().unwrap();
            let before = accessed();
            next_step();
            fs::read(file).unwrap();
            accessed() != before
        };
        let marks = files.each_ref().map(is_marked);
        // With `noatime` no read leaves a mark, and with `strictatime` every read does.
        let is_relatime = marks[2] && !is_marked(&files[2]);
        assert!(!is_relatime || marks == [false, false, true], "{marks:?}");
    }
}
