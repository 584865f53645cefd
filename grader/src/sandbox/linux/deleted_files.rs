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
    use std::time::Duration;
    use std::{env, ptr, thread};

    use super::*;
    use crate::assignment::Rubric;
    use crate::sandbox::{End, Sandbox, spec};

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

    /// Not a test by itself. It is the program that the next test starts.
    #[test]
    #[ignore = "another test runs it"]
    fn map_and_delete_files() {
        let count = env::var("FILES_TO_MAP").map_or(0, |count| count.parse().unwrap());
        for _ in 0..count {
            let file = tempfile::NamedTempFile::new_in(".").unwrap();
            let (access, kind) = (libc::PROT_READ, libc::MAP_SHARED);
            // SAFETY: the mapping is new, and nothing reads it.
            unsafe { libc::mmap(ptr::null_mut(), 1, access, kind, file.as_raw_fd(), 0) };
        }
        thread::sleep(Duration::from_millis(if count > 0 { 500 } else { 0 }));
    }

    #[test]
    fn files_that_are_only_mapped_count_against_students_code_but_not_against_a_compiler() {
        let sandbox = Sandbox::open(false).unwrap();
        let end = |files: &str, long_lived| {
            let scratch = sandbox.folder().unwrap();
            let command = spec::Command {
                program: &env::current_exe().unwrap(),
                args: vec!["--ignored".into(), "map_and_delete_files".into()],
                env: vec![("FILES_TO_MAP", files.into())],
                readable: Vec::new(),
                scratch: scratch.path(),
                limits: Rubric::default().compile_limits(),
                limit_address_space: false,
                long_lived,
                socket_pair: false,
            };
            sandbox.run(&command).unwrap().end
        };
        assert_eq!(end("3", false), End::Exited(0));
        assert_eq!(end("1", true), End::Exited(0));
        assert_eq!(end("3", true), End::OutputLimit);
    }
}
