//! Runs a student's library: one new process, and one new folder, for each check.

use anyhow::Result;

use super::kit::Kit;
use crate::assignment::Check;
use crate::language::Program;
use crate::language::protocol::{self, CrashReader};
use crate::outcome::{CrashKind, Ending, Outcome};
use crate::sandbox::{Command, Folder, Limits, Sandbox};
use crate::terms::SourceFile;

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
    kit: &'a Kit,
    folder: Folder,
    sources: Vec<SourceFile>,
}

impl<'a> Library<'a> {
    pub fn new(sandbox: &'a Sandbox, kit: &'a Kit, folder: Folder, sources: &[SourceFile]) -> Self {
        Self {
            sandbox,
            kit,
            folder,
            sources: sources.into(),
        }
    }
}

impl Program for Library<'_> {
    fn run(&mut self, check: &Check, limits: &Limits) -> Result<Outcome> {
        let threads = limits.threads;
        let limits = Limits {
            // The output is copied as it grows, and again when it is sent.
            memory: limits.memory + limits.stack + 3 * limits.output + DRIVER_MEMORY,
            // The driver counts them exactly. This allows for its own, and for those still exiting.
            threads: 2 * threads + 8,
            ..*limits
        };
        let scratch = self.sandbox.folder()?;
        let mut process = self.sandbox.start(&Command {
            program: &self.kit.driver,
            args: vec![
                self.folder.path().join(LIBRARY).into(),
                limits.stack.to_string().into(),
                limits.output.to_string().into(),
                threads.to_string().into(),
            ],
            env: vec![
                self.kit.library_path.clone(),
                ("TMPDIR", scratch.path().into()),
                // Otherwise each thread reserves 64 MB of the address space.
                ("MALLOC_ARENA_MAX", "1".into()),
            ],
            readable: self
                .kit
                .run_files
                .iter()
                .chain([self.folder.path()])
                .collect(),
            scratch: scratch.path(),
            limits,
            limit_address_space: true,
            long_lived: false,
            socket_pair: false,
        })?;
        let (mut outcome, _) =
            protocol::run(&mut process, check, &limits, &self.sources, &CRASHES)?;
        // The runtime's last words are not the student's printing.
        let lines = outcome.printed.split_inclusive(|&byte| byte == b'\n');
        let own = lines.take_while(|line| last_words(&String::from_utf8_lossy(line)).is_none());
        outcome.printed = own.flatten().copied().collect();
        Ok(outcome)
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
