//! The limits that the kernel enforces on a process, even while the grader is not watching.
//!
//! A process inherits the limits of the shell that started the grader. If one of those stopped a
//! student's code, the student would lose points for it. So we set each limit ourselves, and refuse
//! to start where the shell's hard limit is lower than what the process needs.

use anyhow::{Result, bail};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use super::spec::{Command, SCRATCH_BYTES};

const OPEN_FILES: u64 = 256;

/// For the first thread, which runs no student's code.
const LEAST_STACK: u64 = 1 << 20;
const USUAL_STACK: u64 = 8 << 20;

const UNLIMITED: u64 = u64::MAX;

/// One kind of limit, as `ulimit` names and counts it.
#[derive(Clone, Copy)]
struct Ulimit {
    resource: Resource,
    flag: char,
    what: &'static str,
    unit: u64,
}

const FILES: Ulimit = Ulimit::new(Resource::Nofile, 'n', "open files", 1);
const FILE_SIZE: Ulimit = Ulimit::new(Resource::Fsize, 'f', "a file's size, in KB,", 1024);
const STACK: Ulimit = Ulimit::new(Resource::Stack, 's', "the stack, in KB,", 1024);
const CPU: Ulimit = Ulimit::new(Resource::Cpu, 't', "CPU time, in seconds,", 1);
const ADDRESSES: Ulimit = Ulimit::new(Resource::As, 'v', "memory, in KB,", 1024);
const DATA: Ulimit = Ulimit::new(Resource::Data, 'd', "memory, in KB,", 1024);
const THREADS: Ulimit = Ulimit::new(Resource::Nproc, 'u', "processes", 1);
const CORE: Ulimit = Ulimit::new(Resource::Core, 'c', "core files", 1);

impl Ulimit {
    const fn new(resource: Resource, flag: char, what: &'static str, unit: u64) -> Self {
        Self {
            resource,
            flag,
            what,
            unit,
        }
    }

    /// The shell's hard limit, or an error if that is below `needed`.
    fn allowed(self, needed: u64) -> Result<u64> {
        let allowed = getrlimit(self.resource).maximum.unwrap_or(UNLIMITED);
        if allowed < needed {
            bail!(
                "this shell limits {} to {}, but grading needs {}; raise `ulimit -{}`, or use \
                 a shell without that limit",
                self.what,
                allowed / self.unit,
                needed.div_ceil(self.unit),
                self.flag
            );
        }
        Ok(allowed)
    }

    /// The limit to set: `wanted`, or as much of it as the shell allows.
    fn between(self, needed: u64, wanted: u64) -> Result<(Resource, Rlimit)> {
        let allowed = self.allowed(needed)?;
        // A second's gap, so that SIGXCPU comes before SIGKILL and names the cause.
        let gap = u64::from(self.resource == Resource::Cpu);
        let [current, maximum] = [wanted, wanted.saturating_add(gap)]
            .map(|limit| Some(limit.min(allowed)).filter(|&limit| limit != UNLIMITED));
        Ok((self.resource, Rlimit { current, maximum }))
    }
}

/// Fails if the shell allows less than every process needs.
pub fn check_shell() -> Result<()> {
    FILES.allowed(OPEN_FILES)?;
    STACK.allowed(LEAST_STACK)?;
    // Our own drivers are large files too, and passing this limit would kill the grader.
    let (resource, limit) = FILE_SIZE.between(SCRATCH_BYTES, UNLIMITED)?;
    Ok(setrlimit(resource, limit)?)
}

pub fn shell_limits_memory() -> bool {
    let is_limited = |limit: &Ulimit| getrlimit(limit.resource).maximum.is_some();
    [ADDRESSES, DATA].iter().any(is_limited)
}

/// The limits to set on `command`.
pub fn of(command: &Command) -> Result<Vec<(Resource, Rlimit)>> {
    let (seconds, memory) = (command.limits.cpu.as_secs(), command.limits.memory);
    let total_seconds = match command.long_lived {
        true => UNLIMITED,
        false => seconds + 5,
    };
    let addresses = match command.limit_address_space && cfg!(target_os = "linux") {
        true => memory,
        false => UNLIMITED,
    };
    Ok(vec![
        CORE.between(0, 0)?,
        FILES.between(OPEN_FILES, OPEN_FILES)?,
        FILE_SIZE.between(command.scratch_limit(), command.scratch_limit())?,
        STACK.between(LEAST_STACK, USUAL_STACK)?,
        CPU.between(seconds + 1, total_seconds)?,
        ADDRESSES.between(memory, addresses)?,
        DATA.between(memory, UNLIMITED)?,
        // This one counts the user's other programs too, so only a refused thread shows a lack.
        THREADS.between(0, UNLIMITED)?,
    ])
}
