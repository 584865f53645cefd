//! What a contained process may use, and what it is using.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The most that a process may keep in its scratch folder, unless its output limit is higher.
pub const SCRATCH_BYTES: u64 = 64 << 20;

/// A program to contain. It inherits nothing: no variable, descriptor or folder.
#[derive(Clone, Debug)]
pub struct Command<'a> {
    /// An absolute path.
    pub program: &'a Path,
    pub args: Vec<OsString>,
    pub env: Vec<(&'static str, OsString)>,
    /// The files and folders that it may read and load, the program and its libraries included.
    pub readable: Vec<&'a PathBuf>,
    /// Its working folder, and the only place where it may write.
    pub scratch: &'a Path,
    pub limits: Limits,
    /// Limit memory by address space, so that an allocation fails at the same point every
    /// time. Otherwise resident memory is sampled: compilers and the JVM reserve far more
    /// than they use.
    pub limit_address_space: bool,
    /// It serves many exchanges, so its total CPU time has no limit.
    pub long_lived: bool,
    /// It may make a pair of local sockets joined to each other, which lead nowhere else.
    pub socket_pair: bool,
}

/// The limits on one exchange with a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub cpu: Duration,
    /// Time with no thread ready to run. Waiting for a core is not idle.
    pub idle: Duration,
    /// In bytes, like `stack` and `output`.
    pub memory: u64,
    /// For the language to apply to the thread that does the work.
    pub stack: u64,
    pub threads: u64,
    /// On its standard output. Standard error is cut short, but has no limit.
    pub output: u64,
}

/// A sample of a running process.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub cpu: Duration,
    pub resident: u64,
    pub threads: u64,
    /// Whether any thread is running, or waiting for a core or the disk.
    pub busy: bool,
}

impl Command<'_> {
    pub(super) fn scratch_limit(&self) -> u64 {
        SCRATCH_BYTES.max(self.limits.output)
    }

    /// What a deleted file counts for when it is mapped into memory but not open, so that its
    /// size is unknown. A student's code may hold one. A compiler that runs once is trusted, and
    /// rustc does this with its own temporary files.
    pub(super) fn mapped_file_size(&self) -> u64 {
        match self.long_lived || self.limit_address_space {
            true => self.scratch_limit() / 2,
            false => 0,
        }
    }
}
