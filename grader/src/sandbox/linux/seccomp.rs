//! The system calls that contained code may make. Any other fails with EPERM.
//!
//! Left out on purpose: sockets, new processes, tracing, other processes' signals and
//! priorities, links, and every change to a file that Landlock does not see (its mode,
//! owner, times or attributes).

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};

use anyhow::{Context, Result};
use libc::c_long;
use seccompiler::SeccompCmpOp::{Eq, MaskedEq, Ne};
use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule, sock_filter,
};

use crate::sandbox::process::OUTSIDE_SIGNALS;

#[rustfmt::skip]
const ALLOWED: &[c_long] = {
    use libc::*;
    &[
        // Open descriptors.
        SYS_read, SYS_readv, SYS_pread64, SYS_write, SYS_writev, SYS_pwrite64, SYS_lseek,
        SYS_close, SYS_dup, SYS_dup3, SYS_pipe2, SYS_ppoll, SYS_fstat, SYS_getdents64,
        SYS_ftruncate, SYS_fsync, SYS_fdatasync,
        // Paths, which Landlock or the chroot confines.
        SYS_newfstatat, SYS_statx, SYS_faccessat, SYS_readlinkat, SYS_getcwd, SYS_chdir,
        SYS_mkdirat, SYS_unlinkat, SYS_renameat2,
        // Memory.
        SYS_brk, SYS_mmap, SYS_munmap, SYS_mremap, SYS_mprotect, SYS_madvise,
        // Its own threads and signal handlers.
        SYS_futex, SYS_set_tid_address, SYS_set_robust_list, SYS_rseq, SYS_sched_yield,
        SYS_sched_getaffinity, SYS_exit, SYS_exit_group, SYS_rt_sigaction, SYS_rt_sigprocmask,
        SYS_rt_sigreturn, SYS_rt_sigsuspend, SYS_sigaltstack, SYS_restart_syscall,
        // Time, chance and facts about itself.
        SYS_clock_gettime, SYS_clock_getres, SYS_gettimeofday, SYS_nanosleep,
        SYS_clock_nanosleep, SYS_getrandom, SYS_getpid, SYS_gettid, SYS_getuid, SYS_geteuid,
        SYS_getgid, SYS_getegid, SYS_getrusage, SYS_times, SYS_uname, SYS_sysinfo, SYS_umask,
    ]
};

/// The older spellings of the same calls, which only x86-64 has.
#[cfg(target_arch = "x86_64")]
#[rustfmt::skip]
const ALLOWED_HERE: &[c_long] = {
    use libc::*;
    &[
        SYS_arch_prctl, SYS_dup2, SYS_poll, SYS_stat, SYS_lstat, SYS_access, SYS_readlink,
        SYS_mkdir, SYS_rmdir, SYS_unlink, SYS_rename, SYS_renameat, SYS_time, SYS_pause,
    ]
};
/// `renameat`, which the libc crate does not name for every architecture.
#[cfg(not(target_arch = "x86_64"))]
const ALLOWED_HERE: &[c_long] = &[38];

/// Stands for the process's id in the program until there is one. No real id is this high.
const OWN_PID: u32 = 0x7fff_abcd;

/// A compiled filter.
#[derive(Clone)]
pub struct Filter {
    program: BpfProgram,
    /// `execve` passes only with this in its unused fourth argument. The program that it
    /// starts never learns the key, so it cannot start another.
    pub exec_key: u64,
}

impl Filter {
    pub fn new(socket_pair: bool) -> Result<Self> {
        let exec_key = RandomState::new().hash_one(0);
        let architecture = std::env::consts::ARCH.try_into();
        let filter = SeccompFilter::new(
            rules(exec_key, socket_pair)?,
            SeccompAction::Errno(libc::EPERM.cast_unsigned()),
            SeccompAction::Allow,
            architecture.context("seccomp filters are not supported on this processor")?,
        )?;
        let mut program = special_answers().to_vec();
        program.extend(BpfProgram::try_from(filter)?);
        Ok(Self { program, exec_key })
    }

    /// The program for the process `pid`. It does not allocate.
    pub fn for_process(&mut self, pid: u32) -> &[sock_filter] {
        for instruction in self.program.iter_mut().filter(|i| i.k == OWN_PID) {
            instruction.k = pid;
        }
        &self.program
    }
}

/// The answers that a seccompiler filter, which has one way to refuse, cannot give.
fn special_answers() -> [sock_filter; 5] {
    use libc::{BPF_ABS, BPF_JEQ, BPF_JGE, BPF_JMP, BPF_LD, BPF_RET, BPF_W};
    let instruction = |code: u32, k: u32, skip_if_false: u8| sock_filter {
        code: code as u16,
        jt: 0,
        jf: skip_if_false,
        k,
    };
    let when = |comparison, call: c_long| instruction(BPF_JMP | comparison, call as u32, 1);
    let answer = |errno: i32| {
        instruction(
            BPF_RET,
            SeccompAction::Errno(errno.cast_unsigned()).into(),
            0,
        )
    };
    [
        // Load the call's number.
        instruction(BPF_LD | BPF_W | BPF_ABS, 0, 0),
        // A filter cannot read the flags of `clone3`. Told that it and all later calls do not
        // exist, the C library falls back to the older ones.
        when(BPF_JGE, libc::SYS_clone3),
        answer(libc::ENOSYS),
        // Copying a file ends with `fchmod`, so that seems to work, and does nothing.
        when(BPF_JEQ, libc::SYS_fchmod),
        answer(0),
    ]
}

/// For each call, the alternative sets of conditions under which it is allowed.
fn rules(exec_key: u64, socket_pair: bool) -> Result<BTreeMap<c_long, Vec<SeccompRule>>> {
    use libc::*;
    let wide = |index, value| SeccompCondition::new(index, SeccompCmpArgLen::Qword, Eq, value);
    let one_of = |index, values: &[c_int]| -> Vec<_> {
        values.iter().map(|&v| vec![int(index, Eq, v)]).collect()
    };
    let flags = |index, mask: c_int, set| int(index, MaskedEq(mask.cast_unsigned().into()), set);

    let mut own_signal = vec![int(0, Eq, OWN_PID.cast_signed())];
    own_signal.extend(OUTSIDE_SIGNALS.map(|signal| int(2, Ne, signal)));
    let thread = CLONE_THREAD | CLONE_FILES;
    let descriptor_flags = [F_DUPFD, F_DUPFD_CLOEXEC, F_GETFD, F_SETFD, F_GETFL, F_SETFL];
    // Before its third version, Landlock lets a read-only open empty a file.
    let open = |index| {
        vec![
            vec![flags(index, O_TRUNC, 0)],
            vec![flags(index, O_ACCMODE, O_WRONLY)],
            vec![flags(index, O_ACCMODE, O_RDWR)],
        ]
    };
    let conditional = [
        (SYS_openat, open(2)),
        #[cfg(target_arch = "x86_64")]
        (SYS_open, open(1)),
        (SYS_execve, vec![vec![wide(3, exec_key)]]),
        // A thread with descriptors of its own could hide a deleted file from us.
        (SYS_clone, vec![vec![flags(0, thread, thread)]]),
        // For `abort`, and for the JVM's threads to interrupt each other.
        (SYS_tgkill, vec![own_signal]),
        // Not F_SETOWN, which aims signals, nor locks and leases, which stall others.
        (SYS_fcntl, one_of(1, &descriptor_flags)),
        (
            SYS_ioctl,
            one_of(1, &[TCGETS as _, FIONREAD as _, FIONBIO as _, FIOCLEX as _]),
        ),
        // Not PR_SET_PDEATHSIG, which would let it outlive the grader.
        (SYS_prctl, one_of(0, &[PR_SET_NAME, PR_GET_NAME])),
        // Its own limits, and only to read them.
        (SYS_prlimit64, vec![vec![int(0, Eq, 0), wide(2, 0)]]),
    ];

    // Only streams: a datagram socket could be aimed elsewhere.
    let local_stream = vec![int(0, Eq, AF_UNIX), int(1, Eq, SOCK_STREAM)];
    let optional = socket_pair.then_some((SYS_socketpair, vec![local_stream]));

    let plain = ALLOWED.iter().chain(ALLOWED_HERE);
    let mut rules: BTreeMap<_, _> = plain.map(|&call| (call, Vec::new())).collect();
    for (call, alternatives) in conditional.into_iter().chain(optional) {
        for conditions in alternatives {
            let rule = SeccompRule::new(conditions.into_iter().collect::<Result<_, _>>()?)?;
            rules.entry(call).or_default().push(rule);
        }
    }
    Ok(rules)
}

/// A condition on an `int` argument, whose upper half the kernel ignores.
fn int(
    index: u8,
    comparison: SeccompCmpOp,
    value: libc::c_int,
) -> Result<SeccompCondition, seccompiler::BackendError> {
    let value = value.cast_unsigned().into();
    SeccompCondition::new(index, SeccompCmpArgLen::Dword, comparison, value)
}
