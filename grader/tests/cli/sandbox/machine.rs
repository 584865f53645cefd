//! Runs the grader as if on other machines: with no Landlock, and as an ordinary user.

use std::fs;
use std::io::Write;
use std::os::unix::fs::chown;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;
use std::thread;

use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};
use walkdir::WalkDir;

use crate::support::{Desk, GRADER, Ran};

const ORDINARY_USER: u32 = 12345;

/// Whether the tests run as root. If not, says on the terminal that `what` was skipped.
pub fn is_root(what: &str) -> bool {
    let is_root = rustix::process::geteuid().is_root();
    if !is_root {
        // Not `eprintln!`, which the test runner would swallow.
        let note = format!("skipped, as it needs root: {what}\n");
        std::io::stderr().write_all(note.as_bytes()).unwrap();
    }
    is_root
}

/// Runs `command` on what seems a kernel without Landlock.
pub fn without_landlock(command: &mut Command) -> Ran {
    refusing(libc::SYS_landlock_create_ruleset, libc::ENOSYS, command)
}

/// Runs `command` with the system call `call` failing with `errno`.
pub fn refusing(call: libc::c_long, errno: i32, command: &mut Command) -> Ran {
    let refuse = SeccompAction::Errno(errno as u32);
    let architecture = std::env::consts::ARCH.try_into().unwrap();
    let filter = SeccompFilter::new(
        [(call, vec![])].into(),
        SeccompAction::Allow,
        refuse,
        architecture,
    );
    let filter: BpfProgram = filter.unwrap().try_into().unwrap();
    // A filter binds the thread that installs it, and that thread's children.
    thread::scope(|scope| {
        let run = scope.spawn(|| {
            seccompiler::apply_filter(&filter).unwrap();
            Ran::of(command)
        });
        run.join().unwrap()
    })
}

/// The grader with `args`, run by someone who is not root and owns everything on `desk`.
pub fn as_ordinary_user(desk: &Desk, args: &str) -> Command {
    if !rustix::process::geteuid().is_root() {
        return desk.command(args);
    }
    for entry in WalkDir::new(desk.path("")).into_iter().flatten() {
        if !entry.path_is_symlink() && !entry.path().starts_with(desk.path("tools")) {
            chown(entry.path(), Some(ORDINARY_USER), Some(ORDINARY_USER)).unwrap();
        }
    }
    // Root's own toolchain and build are likely to be closed to others.
    let sysroot = Ran::of(Command::new("rustc").arg("--print=sysroot")).stdout;
    let sysroot = Path::new(sysroot.trim());
    let rustc = if sysroot.starts_with("/usr") {
        sysroot.join("bin/rustc")
    } else {
        for part in ["bin/rustc", "lib"] {
            mirror(&sysroot.join(part), &desk.path("tools").join(part));
        }
        desk.path("tools/bin/rustc")
    };
    mirror(Path::new(GRADER), &desk.path("tools/grader"));
    let mut command = desk.program(desk.path("tools/grader"), args);
    command
        .uid(ORDINARY_USER)
        .gid(ORDINARY_USER)
        .env("RUSTC", rustc);
    command
        .env_remove("LD_LIBRARY_PATH")
        .env("HOME", desk.path(""));
    command
}

fn mirror(from: &Path, to: &Path) {
    for entry in WalkDir::new(from).follow_links(true).into_iter().flatten() {
        let copy: std::path::PathBuf = to
            .join(entry.path().strip_prefix(from).unwrap())
            .components()
            .collect();
        if entry.file_type().is_file() && !copy.exists() {
            fs::create_dir_all(copy.parent().unwrap()).unwrap();
            let linked = fs::hard_link(entry.path().canonicalize().unwrap(), &copy);
            linked
                .or_else(|_| fs::copy(entry.path(), &copy).map(drop))
                .unwrap();
        }
    }
}
