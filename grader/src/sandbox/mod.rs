//! Starts processes, and contains the ones that compile or run a student's code.
//!
//! The process tree is flat. Each contained process is a direct child of the grader,
//! leads its own session, may start threads but no process, and is killed by the kernel
//! if the thread that started it dies. That thread also watches it: see [`Process`].
//!
//! Everything that needs Linux is in `linux`; `portable` stands in for it elsewhere.

#![allow(unsafe_code, clippy::disallowed_methods)]

mod kernel_limits;
#[cfg(target_os = "linux")]
mod linux;
#[cfg(any(test, not(target_os = "linux")))]
mod portable;
mod process;
mod spec;
pub mod trusted;
mod workspace;

use std::io;

use anyhow::{Context, Result};

#[cfg(target_os = "linux")]
use linux as system;
#[cfg(not(target_os = "linux"))]
use portable as system;
pub use process::{End, Exchange, Process};
pub use spec::{Command, Limits};
pub use workspace::Folder;
use workspace::Workspace;

use crate::model::{GraderError, Protections};

/// The protections of this machine, and a private folder to use them in.
pub struct Sandbox {
    /// None under `--no-sandbox`.
    guard: Option<system::Guard>,
    workspace: Workspace,
}

impl Sandbox {
    /// With `contain`, uses the strongest containment that this machine offers, and fails if
    /// that cannot protect files. Without it, only the limits apply.
    pub fn open(contain: bool) -> Result<Self, GraderError> {
        kernel_limits::check_shell()?;
        let workspace = Workspace::new()?;
        let guard = contain.then(|| system::Guard::new(workspace.root()));
        let guard = guard.transpose().context(
            "students' code cannot be contained on this machine; use Linux 5.13 or later, \
             or pass --no-sandbox to run it with your own rights, under time and output limits",
        )?;
        Ok(Self { guard, workspace })
    }

    pub fn protections(&self) -> Protections {
        match &self.guard {
            Some(guard) => guard.protections(),
            None => Protections {
                files: "none".into(),
                ..Protections::default()
            },
        }
    }

    /// A new, empty folder, which no process can reach unless its [`Command`] names it.
    pub fn folder(&self) -> Result<Folder> {
        self.workspace.folder()
    }

    /// Starts `command`. It dies with the calling thread, or when the result is dropped.
    pub fn start(&self, command: &Command) -> Result<Process> {
        let attempt = || -> Result<Process> {
            let (stdin, requests) = io::pipe()?;
            let (replies, stdout) = io::pipe()?;
            let (printing, stderr) = io::pipe()?;
            let stdio = [stdin.into(), stdout.into(), stderr.into()];
            let pid = system::launch(command, stdio, self.guard.as_ref())?;
            let pipes = (requests, replies, printing);
            Ok(Process::watch(pid, system::GAUGES, pipes, command)?)
        };
        attempt().with_context(|| format!("cannot start {}", command.program.display()))
    }

    /// Runs `command` to its end, with no input.
    pub fn run(&self, command: &Command) -> Result<Exchange> {
        let mut process = self.start(command)?;
        process.exchange(&[], &command.limits, |_| false)
    }
}
