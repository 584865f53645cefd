//! Samples a running process from /proc.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::param::{clock_ticks_per_second, page_size};
use rustix::process::Pid;

use crate::sandbox::spec::Usage;

// Fields of a `stat` file, numbered as in proc(5).
const STATE: usize = 3;
const USER_TICKS: usize = 14;
const SYSTEM_TICKS: usize = 15;
const THREADS: usize = 20;
const RESIDENT_PAGES: usize = 24;

/// What all the threads of `pid` use together.
pub fn usage(pid: Pid) -> Option<Usage> {
    let folder = folder_of(pid);
    let process = Stat::read(&folder)?;
    let mut usage = Usage {
        busy: process.is_busy(),
        threads: process.number(THREADS)?,
        cpu: process.cpu()?,
        resident: process.number(RESIDENT_PAGES)? * page_size() as u64,
    };
    if !usage.busy {
        let threads = fs::read_dir(folder.join("task")).ok()?.flatten();
        let mut threads = threads.filter_map(|thread| Stat::read(&thread.path()));
        usage.busy = threads.any(|thread| thread.is_busy());
    }
    Some(usage)
}

/// The processor time of all the threads of `pid`.
pub fn cpu(pid: Pid) -> Option<Duration> {
    Stat::read(&folder_of(pid))?.cpu()
}

fn folder_of(pid: Pid) -> PathBuf {
    Path::new("/proc").join(pid.as_raw_nonzero().to_string())
}

/// The fields from [`STATE`] on.
struct Stat(String);

impl Stat {
    fn read(folder: &Path) -> Option<Self> {
        let bytes = fs::read(folder.join("stat")).ok()?;
        // The name before them is the process's own choice, and may hold anything.
        let after_name = bytes.rsplit(|&byte| byte == b')').next()?;
        Some(Self(String::from_utf8_lossy(after_name).into()))
    }

    fn field(&self, number: usize) -> Option<&str> {
        self.0.split_whitespace().nth(number - STATE)
    }

    fn number(&self, number: usize) -> Option<u64> {
        self.field(number)?.parse().ok()
    }

    fn cpu(&self) -> Option<Duration> {
        let ticks = self.number(USER_TICKS)? + self.number(SYSTEM_TICKS)?;
        Some(Duration::from_millis(
            ticks * 1000 / clock_ticks_per_second(),
        ))
    }

    fn is_busy(&self) -> bool {
        matches!(self.field(STATE), Some("R" | "D"))
    }
}
