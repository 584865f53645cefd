//! Measures the files that a process has deleted but still holds. They take up the disk as before,
//! though no folder lists them.

use std::collections::HashMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rustix::process::Pid;

/// The bytes in the deleted files of `folder` that `pid` has open or mapped into memory.
/// /proc gives no size for a file that is only mapped, so that counts as `unknown_size`.
pub fn bytes(pid: Pid, folder: &Path, unknown_size: u64) -> u64 {
    let threads = fs::read_dir(format!("/proc/{}/task", pid.as_raw_nonzero()));
    let mut threads = threads.into_iter().flatten().flatten();
    // All threads share their files, but one that has ended shows none.
    let sizes = threads.find_map(|thread| sizes(&thread.path(), folder, unknown_size));
    sizes.unwrap_or_default().values().sum()
}

/// By inode.
fn sizes(thread: &Path, folder: &Path, unknown_size: u64) -> Option<HashMap<u64, u64>> {
    let open = Vec::from_iter(fs::read_dir(thread.join("fd")).ok()?.flatten());
    let maps = fs::read(thread.join("maps")).ok()?;
    if maps.is_empty() {
        return None;
    }
    // In a chroot the start of the path may differ, but the folder's name is unique.
    let name = format!("/{}/", folder.file_name()?.display());
    let maps = String::from_utf8_lossy(&maps);
    let mapped = maps
        .lines()
        .filter(|line| line.ends_with(" (deleted)") && line.contains(&name))
        .filter_map(|line| Some((line.split(' ').nth(4)?.parse().ok()?, unknown_size)));
    let open = open
        .iter()
        .filter_map(|descriptor| fs::metadata(descriptor.path()).ok())
        .filter(|file| file.is_file() && file.nlink() == 0)
        .map(|file| (file.ino(), file.len()));
    // An open file's real size replaces the assumed one.
    Some(mapped.chain(open).collect())
}

#[cfg(test)]
mod tests {
    use std::fs::File;
    use std::os::fd::AsRawFd;
    use std::process::{Command, Stdio};
    use std::ptr;

    use super::*;

    #[test]
    fn an_open_file_counts_once_it_is_deleted() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("held");
        fs::write(&path, [0; 5000]).unwrap();
        // It holds the file twice, and ends when its input is closed.
        let held = || File::open(&path).unwrap();
        let mut holder = Command::new("cat");
        holder.stdin(Stdio::piped()).stdout(held()).stderr(held());
        let mut holder = holder.spawn().unwrap();
        let measure = || bytes(Pid::from_child(&holder), folder.path(), 1);

        assert_eq!(measure(), 0);
        fs::remove_file(&path).unwrap();
        assert_eq!(measure(), 5000);
        holder.wait().unwrap();
    }

    #[test]
    fn a_file_that_is_only_mapped_counts_too() {
        const ASSUMED: u64 = 1 << 50;
        let folder = tempfile::tempdir().unwrap();
        let file = tempfile::NamedTempFile::new_in(folder.path()).unwrap();
        let (access, kind) = (libc::PROT_READ, libc::MAP_SHARED);
        // SAFETY: the mapping is new, and nothing reads it.
        let page = unsafe { libc::mmap(ptr::null_mut(), 1, access, kind, file.as_raw_fd(), 0) };
        let measure = || bytes(rustix::process::getpid(), folder.path(), ASSUMED) / ASSUMED;

        assert_eq!(measure(), 0);
        drop(file);
        assert_eq!(measure(), 1);
        // SAFETY: nothing else refers to the mapping.
        unsafe { libc::munmap(page, 1) };
    }
}
