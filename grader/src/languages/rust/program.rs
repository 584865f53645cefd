//! Runs a student's library, loaded afresh for each check.
//!
//! Starting a process costs more than a small check, so one is kept for the next check if
//! nothing can have been left in it: the code has no `unsafe` and no thread, returned, and
//! left no file.

use anyhow::Result;

use super::driver::RustDriver;
use crate::assignment::Check;
use crate::languages::Program;
use crate::languages::protocol::{self, CrashReader};
use crate::model::{CrashKind, Ending, Outcome, SourceFile};
use crate::sandbox::{Command, Folder, Limits, Process, Sandbox};

/// The file that the link step makes.
pub const LIBRARY: &str = "answer.so";

/// What the driver itself takes, on top of the student's allowance.
const DRIVER_MEMORY: u64 = 16 << 20;

const CRASHES: CrashReader = CrashReader {
    kind_of,
    last_words,
};

pub struct Library<'a> {
    sandbox: &'a Sandbox,
    ours: &'a RustDriver,
    /// Before `folder`, so that it is stopped first.
    idle: Option<DriverProcess>,
    folder: Folder,
    sources: Vec<SourceFile>,
    may_keep_driver: bool,
}

struct DriverProcess {
    process: Process,
    scratch: Folder,
    holds_secrets: bool,
}

impl<'a> Library<'a> {
    pub fn new(
        sandbox: &'a Sandbox,
        ours: &'a RustDriver,
        folder: Folder,
        sources: &[SourceFile],
    ) -> Self {
        let is_safe = !sources.iter().any(|source| source.text.contains("unsafe"));
        Self {
            sandbox,
            ours,
            idle: None,
            folder,
            sources: sources.into(),
            may_keep_driver: is_safe && cfg!(target_os = "linux"),
        }
    }

    fn start(&self, limits: &Limits) -> Result<DriverProcess> {
        let scratch = self.sandbox.folder()?;
        let numbers = [limits.stack, limits.output, limits.threads].map(|n| n.to_string().into());
        let process = self.sandbox.start(&Command {
            program: &self.ours.driver,
            args: [&[self.folder.path().join(LIBRARY).into()][..], &numbers].concat(),
            env: vec![
                self.ours.library_path.clone(),
                ("TMPDIR", scratch.path().into()),
                // Otherwise each thread reserves 64 MB of the address space.
                ("MALLOC_ARENA_MAX", "1".into()),
            ],
            readable: self
                .ours
                .readable
                .iter()
                .chain([self.folder.path()])
                .collect(),
            scratch: scratch.path(),
            limits: with_overhead(limits),
            limit_address_space: true,
            long_lived: self.may_keep_driver,
            socket_pair: false,
        })?;
        Ok(DriverProcess {
            process,
            scratch,
            holds_secrets: false,
        })
    }

    fn run_in(
        &mut self,
        mut driver: DriverProcess,
        check: &Check,
        limits: &Limits,
    ) -> Result<Outcome> {
        let limits = with_overhead(limits);
        let (mut outcome, is_fit) = protocol::run(
            &mut driver.process,
            check,
            false,
            &limits,
            &self.sources,
            &CRASHES,
        )?;
        driver.holds_secrets = check.case.hidden;
        if self.may_keep_driver && is_fit && driver.scratch.is_empty()? {
            self.idle = Some(driver);
        }
        // The runtime's last words are not the student's printing.
        let lines = outcome.printed.split_inclusive(|&byte| byte == b'\n');
        let own = lines.take_while(|line| last_words(&String::from_utf8_lossy(line)).is_none());
        outcome.printed = own.flatten().copied().collect();
        Ok(outcome)
    }
}

impl Program for Library<'_> {
    fn run(&mut self, check: &Check, limits: &Limits) -> Result<Outcome> {
        let used = self.idle.take();
        if let Some(used) = used.filter(|driver| check.case.hidden || !driver.holds_secrets) {
            // Earlier checks may have leaked memory or descriptors, so only a new process
            // can put the blame for a failure on this one.
            if let Ok(outcome) = self.run_in(used, check, limits)
                && !matches!(outcome.ending, Ending::Crashed(_) | Ending::OutOfMemory)
            {
                return Ok(outcome);
            }
        }
        self.run_in(self.start(limits)?, check, limits)
    }
}

fn with_overhead(limits: &Limits) -> Limits {
    Limits {
        // The output is copied as it grows, and again when it is sent.
        memory: limits.memory + limits.stack + 3 * limits.output + DRIVER_MEMORY,
        // The driver counts them exactly. This allows for its own, and for those still exiting.
        threads: 2 * limits.threads + 8,
        ..*limits
    }
}

fn kind_of(message: &str) -> CrashKind {
    let known = [
        ("panicked: not yet implemented", CrashKind::NotImplemented),
        ("panicked: not implemented", CrashKind::NotImplemented),
        (
            "next_bit() was called with no bits left",
            CrashKind::ReadPastEnd,
        ),
        ("attempt to add with overflow", CrashKind::Overflow),
        ("TryFromIntError", CrashKind::Overflow),
        ("Utf8Error", CrashKind::NotText),
        ("invalid utf-8 sequence", CrashKind::NotText),
        ("incomplete utf-8 byte sequence", CrashKind::NotText),
    ];
    let found = known.iter().find(|(words, _)| message.contains(words));
    found.map_or(CrashKind::Other, |&(_, kind)| kind)
}

fn last_words(printed: &str) -> Option<Ending> {
    if printed.contains("fatal runtime error: stack overflow")
        || printed.contains("overflowed its stack")
    {
        Some(Ending::crash(
            CrashKind::StackOverflow,
            "overflowed the stack",
        ))
    } else {
        printed
            .contains("memory allocation of")
            .then_some(Ending::OutOfMemory)
    }
}
