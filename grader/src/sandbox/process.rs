//! Talks to a contained process, and stops it when it passes a limit.
//!
//! Requests go to its standard input, replies come from its standard output, and its
//! standard error is whatever it prints. No limit is on wall-clock time as such, so a
//! busy machine changes no verdict.

use std::fs;
use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::{Errno, ioctl_fionbio, retry_on_intr};
use rustix::process::{
    Pid, Signal, WaitId, WaitIdOptions, WaitOptions, kill_process_group, waitid, waitpid,
};

use super::spec::{Command, Limits, Usage};
use super::{kernel_limits, workspace};

/// How often usage is sampled.
const TICK: Duration = Duration::from_millis(20);

/// How much of the start and of the end of the printing is kept.
const PRINTED_HEAD: usize = 256 << 10;
const PRINTED_TAIL: usize = 1 << 10;

/// A process that gets less than this share of a core is starved. That is a grader error.
const STARVATION: u32 = 200;

/// Signals that contained code cannot send itself, so they come from outside.
pub const OUTSIDE_SIGNALS: [i32; 4] = [libc::SIGKILL, libc::SIGTERM, libc::SIGINT, libc::SIGHUP];

/// How one system measures a process.
#[derive(Clone, Copy)]
pub struct Gauges {
    pub usage: fn(Pid) -> Option<Usage>,
    /// The processor time alone, which is much quicker to read.
    pub cpu: fn(Pid) -> Option<Duration>,
    /// The bytes in the files that it has deleted from this folder, but still holds.
    /// The last argument is the size to assume for a file that cannot be measured.
    pub deleted_bytes: fn(Pid, &Path, u64) -> u64,
}

/// A running process, killed when dropped.
pub struct Process {
    pid: Pid,
    gauges: Gauges,
    requests: PipeWriter,
    /// None once the other end is closed.
    replies: Option<PipeReader>,
    printing: Option<PipeReader>,
    scratch: PathBuf,
    scratch_limit: u64,
    mapped_file_size: u64,
    sample_memory: bool,
}

/// What came of one request.
#[derive(Debug)]
pub struct Exchange {
    pub end: End,
    pub reply: Vec<u8>,
    pub printed: Vec<u8>,
    /// The processor time that it took, as last sampled.
    pub cpu: Duration,
}

/// Why an exchange is over. After anything but `Replied`, drop the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Replied,
    Exited(i32),
    Signalled(i32),
    CpuLimit,
    IdleLimit,
    MemoryLimit,
    ThreadLimit,
    OutputLimit,
}

impl Process {
    pub(super) fn watch(
        pid: Pid,
        gauges: Gauges,
        (requests, replies, printing): (PipeWriter, PipeReader, PipeReader),
        command: &Command,
    ) -> io::Result<Self> {
        let process = Self {
            pid,
            gauges,
            requests,
            replies: Some(replies),
            printing: Some(printing),
            scratch: command.scratch.into(),
            scratch_limit: command.scratch_limit(),
            mapped_file_size: command.mapped_file_size(),
            sample_memory: !command.limit_address_space,
        };
        ioctl_fionbio(&process.requests, true)?;
        for pipe in process.replies.iter().chain(&process.printing) {
            ioctl_fionbio(pipe, true)?;
        }
        Ok(process)
    }

    /// Sends `request` and reads until `is_whole` accepts the reply, or the process ends
    /// or passes a limit. An error is never the fault of the contained code.
    pub fn exchange(
        &mut self,
        mut request: &[u8],
        limits: &Limits,
        mut is_whole: impl FnMut(&[u8]) -> bool,
    ) -> Result<Exchange> {
        let (mut reply, mut printed) = (Vec::new(), Vec::new());
        let mut meter = Meter::start((self.gauges.cpu)(self.pid).unwrap_or_default());
        let end = loop {
            self.wait_for_pipes(!request.is_empty())?;
            self.send(&mut request)?;
            // Ask before reading, so that we read everything that it wrote before it ended.
            let ended = self.ended()?;
            receive(&mut self.replies, &mut reply)?;
            receive(&mut self.printing, &mut printed)?;
            if printed.len() > PRINTED_HEAD + PRINTED_TAIL {
                printed.drain(PRINTED_HEAD..printed.len() - PRINTED_TAIL);
            }

            if reply.len() as u64 > limits.output {
                break End::OutputLimit;
            } else if is_whole(&reply) {
                break End::Replied;
            } else if let Some(end) = ended {
                break end;
            } else if meter.sampled.elapsed() >= TICK
                && let Some(end) = self.limit_passed(&mut meter, limits)?
            {
                break end;
            }
        };
        Ok(Exchange {
            end,
            reply,
            printed,
            cpu: meter.cpu,
        })
    }

    /// Fails if the disk is so full that it may have stopped a write before the scratch limit did.
    pub fn check_disk(&self) -> Result<()> {
        let disk = rustix::fs::statvfs(&self.scratch)?;
        let is_out_of_files = disk.f_files > 0 && disk.f_favail == 0;
        if disk.f_bavail.saturating_mul(disk.f_frsize) < self.scratch_limit || is_out_of_files {
            bail!("the disk that holds TMPDIR is full; free some space there");
        }
        Ok(())
    }

    /// Whether it has left anything in its folder, even a file that it deleted but keeps open.
    pub fn left_files(&self) -> io::Result<bool> {
        Ok(fs::read_dir(&self.scratch)?.next().is_some()
            // Looking for deleted files takes longer than a small check.
            || (workspace::was_changed(&self.scratch)? && self.deleted_bytes() > 0))
    }

    fn deleted_bytes(&self) -> u64 {
        (self.gauges.deleted_bytes)(self.pid, &self.scratch, self.mapped_file_size)
    }

    fn is_scratch_overfull(&self) -> bool {
        let room = self.scratch_limit.checked_sub(self.deleted_bytes());
        room.is_none_or(|room| workspace::is_overfull(&self.scratch, room))
    }

    fn wait_for_pipes(&self, sending: bool) -> io::Result<()> {
        let readers = self.replies.iter().chain(&self.printing);
        let mut pipes: Vec<_> = readers.map(|fd| PollFd::new(fd, PollFlags::IN)).collect();
        // With both pipes closed it is most likely exiting, so look again soon.
        let patience = if pipes.is_empty() { TICK / 100 } else { TICK };
        if sending {
            pipes.push(PollFd::new(&self.requests, PollFlags::OUT));
        }
        let patience = patience.try_into().map_err(io::Error::other)?;
        match poll(&mut pipes, Some(&patience)) {
            Ok(_) | Err(Errno::INTR) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    fn send(&mut self, request: &mut &[u8]) -> io::Result<()> {
        if request.is_empty() {
            return Ok(());
        }
        match self.requests.write(request) {
            Ok(sent) => *request = &request[sent..],
            Err(error) if error.kind() == ErrorKind::BrokenPipe => *request = &[],
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Leaves the process unreaped, so that its id cannot pass to another before `drop`.
    fn ended(&self) -> Result<Option<End>> {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        let Some(status) = waitid(WaitId::Pid(self.pid), options)? else {
            return Ok(None);
        };
        Ok(match status.terminating_signal() {
            Some(libc::SIGXCPU) => Some(End::CpuLimit),
            Some(libc::SIGXFSZ) => Some(End::OutputLimit),
            Some(signal) if OUTSIDE_SIGNALS.contains(&signal) => bail!(
                "something outside the grader killed a process (signal {signal}); \
                 if memory is short, lower --jobs, and if `ulimit -t` is set, raise it"
            ),
            // We set no limit of this kind on it, so the shell's limit may be the cause.
            Some(signal) if self.sample_memory && kernel_limits::shell_limits_memory() => bail!(
                "a process died of signal {signal}, perhaps because this shell limits memory; \
                 raise `ulimit -v` and `ulimit -d`"
            ),
            Some(signal) => Some(End::Signalled(signal)),
            None => status.exit_status().map(End::Exited),
        })
    }

    fn limit_passed(&self, meter: &mut Meter, limits: &Limits) -> Result<Option<End>> {
        let usage = meter.record((self.gauges.usage)(self.pid));
        if meter.started.elapsed() > (limits.cpu + limits.idle + TICK * 10) * STARVATION {
            bail!("the machine was too busy to run a process; lower --jobs");
        }
        Ok(if usage.threads > limits.threads {
            Some(End::ThreadLimit)
        } else if self.sample_memory && usage.resident > limits.memory {
            Some(End::MemoryLimit)
        } else if usage.cpu > limits.cpu {
            Some(End::CpuLimit)
        } else if meter.idle > limits.idle {
            Some(End::IdleLimit)
        } else if self.is_scratch_overfull() {
            Some(End::OutputLimit)
        } else {
            None
        })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Kill the whole group, because under `--no-sandbox` it may have children.
        let _ = kill_process_group(self.pid, Signal::KILL);
        let _ = retry_on_intr(|| waitpid(Some(self.pid), WaitOptions::empty()));
    }
}

/// Appends what is waiting in `pipe`, but no more than a pipe can hold, so that a flood
/// cannot keep us from the limits.
fn receive(pipe: &mut Option<PipeReader>, into: &mut Vec<u8>) -> io::Result<()> {
    const MOST: usize = 1 << 20;
    let Some(reader) = pipe else { return Ok(()) };
    match reader.take(MOST as u64).read_to_end(into) {
        Ok(MOST) => {}
        Ok(_) => *pipe = None,
        Err(error) if error.kind() == ErrorKind::WouldBlock => {}
        Err(error) => return Err(error),
    }
    Ok(())
}

/// The time that one exchange has used.
struct Meter {
    started: Instant,
    sampled: Instant,
    cpu_before: Duration,
    cpu: Duration,
    idle: Duration,
}

impl Meter {
    fn start(cpu_before: Duration) -> Self {
        let now = Instant::now();
        Self {
            started: now,
            sampled: now,
            cpu_before,
            cpu: Duration::ZERO,
            idle: Duration::ZERO,
        }
    }

    /// Returns `usage` with the CPU time of this exchange alone.
    fn record(&mut self, usage: Option<Usage>) -> Usage {
        // A long gap means that we were stopped or starved, and says nothing about the process.
        let gap = self.sampled.elapsed().min(TICK * 4);
        self.sampled = Instant::now();
        let Some(mut usage) = usage else {
            // This system cannot measure it, so allow three times the idle limit on the clock.
            self.idle += gap / 3;
            return Usage::default();
        };
        if !usage.busy {
            self.idle += gap;
        }
        usage.cpu = usage.cpu.saturating_sub(self.cpu_before);
        self.cpu = usage.cpu;
        usage
    }
}
