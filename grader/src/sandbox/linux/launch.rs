//! The steps that a new process takes after it is created and before its program runs.
//!
//! It borrows our memory until then, as with `vfork`: copying the page tables of a grader
//! that holds a thousand results would cost more than running a case. So the steps are bare
//! system calls, which neither allocate nor take locks, on a plan that was made beforehand.

use std::ffi::{CString, OsStr, OsString, c_char, c_int, c_long, c_void};
use std::mem::MaybeUninit;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::time::Duration;
use std::{io, iter, ptr, thread};

use anyhow::{Context, Result};
use rustix::process::{self, Pid, Resource, Rlimit, Signal, WaitOptions};
use rustix::stdio::{dup2_stderr, dup2_stdin, dup2_stdout};
use rustix::thread::{CapabilitySet, CapabilitySets};

use super::{jail, seccomp};
use crate::sandbox::kernel_limits;
use crate::sandbox::spec::Command;

/// What contains one process.
pub struct Confinement {
    pub files: FileAccess,
    pub filter: seccomp::Filter,
}

pub enum FileAccess {
    Landlock(OwnedFd),
    /// The folder that becomes its root.
    Jail(CString),
}

struct Plan {
    grader: Pid,
    stdio: Option<[OwnedFd; 3]>,
    limits: Vec<(Resource, Rlimit)>,
    folder: CString,
    confinement: Option<Confinement>,
    /// The arguments and the environment, each ending in null. None for a rehearsal.
    program: Option<[Vec<*const c_char>; 2]>,
    /// Filled in by the new process.
    step: &'static str,
    failure: Option<io::Error>,
}

/// Starts `command`.
pub fn start(
    command: &Command,
    stdio: [OwnedFd; 3],
    confinement: Option<Confinement>,
) -> Result<Pid> {
    let args = iter::once(command.program.as_os_str()).chain(command.args.iter().map(|a| &**a));
    let args = args.map(c_string).collect::<Result<Vec<_>>>()?;
    let env = command.env.iter().map(|(name, value)| {
        c_string(OsString::from_iter([name.as_ref(), "=".as_ref(), &**value]))
    });
    let env = env.collect::<Result<Vec<_>>>()?;
    let pointers = |strings: &Vec<CString>| {
        let pointers = strings.iter().map(|string| string.as_ptr());
        pointers.chain([ptr::null()]).collect()
    };
    let mut plan = Plan {
        stdio: Some(stdio),
        limits: kernel_limits::of(command)?,
        folder: c_string(command.scratch)?,
        program: Some([&args, &env].map(pointers)),
        ..Plan::new(confinement)
    };
    plan.carry_out()
}

/// Takes every step but the last, to learn whether this machine allows them.
pub fn rehearse(confinement: Confinement) -> Result<()> {
    let pid = Plan::new(Some(confinement)).carry_out()?;
    let ended = process::waitpid(Some(pid), WaitOptions::empty())?;
    let survived = ended.is_some_and(|(_, status)| status.exit_status() == Some(0));
    survived
        .then_some(())
        .context("a process was killed for containing itself")
}

pub fn c_string(text: impl AsRef<OsStr>) -> Result<CString> {
    Ok(CString::new(text.as_ref().as_bytes())?)
}

impl Plan {
    fn new(confinement: Option<Confinement>) -> Self {
        Self {
            grader: process::getpid(),
            stdio: None,
            limits: Vec::new(),
            folder: c"/".into(),
            confinement,
            program: None,
            step: "",
            failure: None,
        }
    }

    /// Tries again for a few seconds while other processes use up the machine's threads.
    fn carry_out(&mut self) -> Result<Pid> {
        let mut pauses = (0..8).map(|n| Duration::from_millis(10 << n));
        loop {
            let error = match self.attempt() {
                Ok(pid) => return Ok(pid),
                Err(error) => error,
            };
            let may_pass = matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::ETXTBSY));
            match pauses.next().filter(|_| may_pass) {
                Some(pause) => thread::sleep(pause),
                None => return Err(error).context(format!("{} failed", self.step)),
            }
        }
    }

    fn attempt(&mut self) -> io::Result<Pid> {
        extern "C" fn newborn(plan: *mut c_void) -> c_int {
            // SAFETY: the thread that lent the plan is suspended until we exec or return.
            let plan = unsafe { &mut *plan.cast::<Plan>() };
            plan.failure = plan.steps().err();
            0
        }
        self.step = "creating a process";
        let mut stack = Vec::<MaybeUninit<u128>>::with_capacity(4096);
        let top = stack.spare_capacity_mut().as_mut_ptr_range().end;
        let flags = libc::CLONE_VM | libc::CLONE_VFORK | libc::SIGCHLD;
        // SAFETY: `stack` is aligned and, like `self`, outlives the new process's use of it.
        let pid = unsafe { libc::clone(newborn, top.cast(), flags, ptr::from_mut(self).cast()) };
        let pid = Pid::from_raw(pid.max(0)).ok_or_else(io::Error::last_os_error)?;
        match self.failure.take() {
            None => Ok(pid),
            Some(error) => {
                process::waitpid(Some(pid), WaitOptions::empty())?;
                Err(error)
            }
        }
    }

    fn steps(&mut self) -> io::Result<()> {
        // No terminal to type into, and Ctrl-C reaches the grader alone.
        self.step = "starting a session";
        process::setsid()?;

        self.step = "connecting the pipes";
        if let Some([stdin, stdout, stderr]) = &self.stdio {
            dup2_stdin(stdin)?;
            dup2_stdout(stdout)?;
            dup2_stderr(stderr)?;
        }
        close_inherited_descriptors_on_exec();

        self.step = "closing our files";
        if let Some(confinement) = &self.confinement {
            rustix::thread::set_no_new_privs(true)?;
            confinement.files.enter()?;
        }
        process::chdir(&*self.folder)?;

        self.step = "setting limits";
        for &(resource, limit) in &self.limits {
            process::setrlimit(resource, limit)?;
        }

        // After the change of user, which would undo it.
        self.step = "tying the process to the grader";
        process::set_parent_process_death_signal(Some(Signal::KILL))?;
        if process::getppid() != Some(self.grader) {
            return Err(io::ErrorKind::NotFound.into());
        }

        self.step = "installing the seccomp filter";
        let mut exec_key = 0;
        if let Some(Confinement { filter, .. }) = &mut self.confinement {
            exec_key = filter.exec_key;
            let pid = process::getpid().as_raw_pid().cast_unsigned();
            seccompiler::apply_filter(filter.for_process(pid))
                .map_err(|_| io::Error::last_os_error())?;
        }

        self.step = "running the program (is TMPDIR mounted noexec?)";
        let Some([args, env]) = &self.program else {
            return Ok(());
        };
        // SAFETY: both lists end in null, and `start` keeps their strings alive.
        check(unsafe {
            libc::syscall(
                libc::SYS_execve,
                args[0],
                args.as_ptr(),
                env.as_ptr(),
                exec_key,
            )
        })
    }
}

impl FileAccess {
    fn enter(&self) -> io::Result<()> {
        use rustix::thread::{
            Gid, Uid, capabilities, set_capabilities, set_thread_groups, set_thread_res_gid,
            set_thread_res_uid,
        };
        let mut kept = CapabilitySet::empty();
        match self {
            Self::Landlock(rules) => {
                // SAFETY: the call takes a descriptor and no flags.
                check(unsafe {
                    libc::syscall(libc::SYS_landlock_restrict_self, rules.as_raw_fd(), 0)
                })?;
                // Under sudo the toolchain may be in another's home. Landlock still applies.
                kept = capabilities(None)?.permitted & CapabilitySet::DAC_READ_SEARCH;
            }
            Self::Jail(root) => {
                process::chroot(&**root)?;
                let (user, group) = (Uid::from_raw(jail::USER), Gid::from_raw(jail::USER));
                set_thread_groups(&[])?;
                set_thread_res_gid(group, group, group)?;
                set_thread_res_uid(user, user, user)?;
            }
        }
        // With no new privileges, root does not get the others back at exec.
        let sets = CapabilitySets {
            effective: kept,
            permitted: kept,
            inheritable: CapabilitySet::empty(),
        };
        Ok(set_capabilities(None, sets)?)
    }
}

/// Our own descriptors already close on exec. This is for those that the TA's shell left open.
fn close_inherited_descriptors_on_exec() {
    // SAFETY: both calls only set a flag on descriptors.
    unsafe {
        if libc::syscall(
            libc::SYS_close_range,
            3,
            u32::MAX,
            libc::CLOSE_RANGE_CLOEXEC,
        ) != 0
        {
            for descriptor in 3..1024 {
                libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC);
            }
        }
    }
}

fn check(result: c_long) -> io::Result<()> {
    match result {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}
