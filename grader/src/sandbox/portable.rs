//! What any Unix can do in place of `linux`: limits, but no containment.

use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::path::Path;

use anyhow::{Context, Result, bail};
use rustix::process::{Pid, setrlimit};

use super::kernel_limits;
use super::process::Gauges;
use super::spec::Command;
use crate::model::Protections;

/// There is none.
pub enum Guard {}

impl Guard {
    pub fn new(_workspace: &Path) -> Result<Self> {
        bail!("this system has neither Landlock nor seccomp")
    }

    pub fn protections(&self) -> Protections {
        match *self {}
    }
}

/// Starts `command` as the leader of a new process group. The caller reaps it.
pub fn launch(command: &Command, stdio: [OwnedFd; 3], _guard: Option<&Guard>) -> Result<Pid> {
    let [stdin, stdout, stderr] = stdio;
    let limits = kernel_limits::of(command)?;
    let mut child = std::process::Command::new(command.program);
    child.args(&command.args).current_dir(command.scratch);
    child.env_clear().envs(command.env.iter().cloned());
    child.stdin(stdin).stdout(stdout).stderr(stderr);
    child.process_group(0);
    // SAFETY: the closure makes system calls and nothing else.
    unsafe {
        child.pre_exec(move || {
            let mut limits = limits.iter();
            Ok(limits.try_for_each(|&(resource, limit)| setrlimit(resource, limit))?)
        });
    }
    Pid::from_raw(child.spawn()?.id().try_into()?).context("the process has no id")
}

/// There is no portable way to measure a process.
pub const GAUGES: Gauges = Gauges {
    usage: |_| None,
    cpu: |_| None,
    deleted_bytes: |_, _, _| 0,
};

#[cfg(test)]
mod tests {
    use std::io;
    use std::time::Duration;

    use super::super::{End, Limits, Process};
    use super::*;

    fn end_of(script: &str) -> End {
        let scratch = tempfile::tempdir().unwrap();
        let command = Command {
            program: Path::new("/bin/sh"),
            args: vec!["-c".into(), script.into()],
            env: vec![("PATH", "/bin:/usr/bin".into())],
            readable: vec![],
            scratch: scratch.path(),
            limits: Limits {
                cpu: Duration::from_millis(300),
                idle: Duration::from_millis(300),
                memory: 1 << 30,
                stack: 1 << 20,
                threads: 1,
                output: 1000,
            },
            limit_address_space: false,
            long_lived: false,
            socket_pair: false,
        };
        let (stdin, requests) = io::pipe().unwrap();
        let (replies, stdout) = io::pipe().unwrap();
        let (printing, stderr) = io::pipe().unwrap();
        let pid = launch(&command, [stdin.into(), stdout.into(), stderr.into()], None).unwrap();
        let mut process = Process::watch(pid, GAUGES, (requests, replies, printing), &command);
        let exchange = process
            .as_mut()
            .unwrap()
            .exchange(&[], &command.limits, |_| false);
        exchange.unwrap().end
    }

    #[test]
    fn time_and_output_are_limited_without_linux() {
        assert_eq!(end_of("exit 7"), End::Exited(7));
        assert_eq!(end_of("sleep 30"), End::IdleLimit);
        assert_eq!(end_of("head -c 5000 /dev/zero"), End::OutputLimit);
    }

    #[test]
    fn without_containment_no_protection_is_claimed() {
        let open = super::super::Sandbox::open(false).unwrap().protections();
        assert_eq!(
            (&*open.files, open.seccomp, open.separate_user),
            ("none", false, false)
        );
        let refusal = Guard::new(Path::new("/")).map(|guard| guard.protections());
        let message = refusal.unwrap_err().to_string();
        assert_eq!(message, "this system has neither Landlock nor seccomp");
    }
}
