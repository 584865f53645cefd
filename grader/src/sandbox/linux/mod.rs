//! Containment on Linux: seccomp, with Landlock or else a chroot and another user.

mod access_times;
mod deleted_files;
mod jail;
mod landlock;
mod launch;
mod seccomp;
mod usage;

use std::os::fd::OwnedFd;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use rustix::process::{Pid, geteuid};

use access_times::AccessTimes;
use jail::Jail;
use launch::{Confinement, FileAccess};
use usage::usage;

use super::process::Gauges;
use super::spec::Command;
use crate::model::Protections;

pub const GAUGES: Gauges = Gauges {
    usage,
    cpu: usage::cpu,
    deleted_bytes: deleted_files::bytes,
};

/// The means of containment that were found to work here.
pub struct Guard {
    files: FileGuard,
    access_times: AccessTimes,
    filter: seccomp::Filter,
    filter_with_socket_pair: seccomp::Filter,
}

enum FileGuard {
    Landlock { abi: u32 },
    Jail(Jail),
}

impl Guard {
    pub fn new(workspace: &Path) -> Result<Self> {
        ensure!(
            usage(rustix::process::getpid()).is_some(),
            "/proc is not mounted"
        );
        let files = match landlock::abi() {
            Some(abi) => FileGuard::Landlock { abi },
            None => {
                ensure!(
                    geteuid().is_root(),
                    "the kernel does not offer Landlock, and only root can do without it"
                );
                FileGuard::Jail(Jail::new(workspace).context("cannot prepare a chroot")?)
            }
        };
        let guard = Self {
            files,
            access_times: AccessTimes::new(workspace),
            filter: seccomp::Filter::new(false)?,
            filter_with_socket_pair: seccomp::Filter::new(true)?,
        };
        launch::rehearse(guard.confine(None)?)?;
        Ok(guard)
    }

    pub fn protections(&self) -> Protections {
        let (files, landlock_abi) = match self.files {
            FileGuard::Landlock { abi } => ("landlock", Some(abi)),
            FileGuard::Jail(_) => ("chroot", None),
        };
        Protections {
            files: files.into(),
            landlock_abi,
            seccomp: true,
            separate_user: matches!(self.files, FileGuard::Jail(_)),
        }
    }

    /// With no command, everything is closed.
    fn confine(&self, command: Option<&Command>) -> Result<Confinement> {
        let readable = command.iter().flat_map(|command| &command.readable);
        let readable: &[&Path] = &Vec::from_iter(readable.map(|path| path.as_path()));
        let scratch = command.map(|command| command.scratch);
        let files = match &self.files {
            FileGuard::Landlock { abi } => {
                FileAccess::Landlock(landlock::ruleset(*abi, readable, scratch)?)
            }
            FileGuard::Jail(jail) => {
                let admitted = jail.admit(readable, scratch);
                admitted.context("cannot fill the chroot")?;
                FileAccess::Jail(launch::c_string(jail.root())?)
            }
        };
        self.access_times.settle(readable);
        let filter = match command.is_some_and(|command| command.socket_pair) {
            true => self.filter_with_socket_pair.clone(),
            false => self.filter.clone(),
        };
        Ok(Confinement { files, filter })
    }
}

/// Starts `command` as the leader of a new session. The caller reaps it.
pub fn launch(command: &Command, stdio: [OwnedFd; 3], guard: Option<&Guard>) -> Result<Pid> {
    let confinement = guard.map(|guard| guard.confine(Some(command)));
    launch::start(command, stdio, confinement.transpose()?)
}
