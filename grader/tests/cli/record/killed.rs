//! Kills the real grader at each write that it makes in the grades folder.

#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, mem, ptr};

use walkdir::WalkDir;

use super::{GRADE, graded_class, scores};
use crate::fake::right;

/// Runs `command` under ptrace, and kills it at the `nth` time that it is about to write or
/// close a file that it writes in `grades`. False if it ended first.
fn kill_before_change(command: &mut Command, grades: &Path, nth: usize) -> bool {
    let none = ptr::null_mut::<u8>;
    command.stdout(Stdio::null()).stderr(Stdio::null());
    // SAFETY: the closure makes one system call.
    unsafe {
        command.pre_exec(move || {
            libc::ptrace(libc::PTRACE_TRACEME, 0, none(), none());
            Ok(())
        });
    }
    #[expect(
        clippy::zombie_processes,
        reason = "where it ends by itself, waitpid reaps it"
    )]
    let mut child = command.spawn().unwrap();
    let (pid, mut changes, mut status) = (child.id().cast_signed(), 0, 0);
    let is_in_grades = |descriptor| {
        fs::read_link(format!("/proc/{pid}/fd/{descriptor}"))
            .is_ok_and(|path| path.starts_with(grades))
    };
    // SAFETY: these calls are about our own child, and write only to `status` and `info`.
    unsafe {
        libc::waitpid(pid, &raw mut status, 0);
        libc::ptrace(
            libc::PTRACE_SETOPTIONS,
            pid,
            none(),
            libc::PTRACE_O_TRACESYSGOOD | libc::PTRACE_O_EXITKILL,
        );
        loop {
            libc::ptrace(libc::PTRACE_SYSCALL, pid, none(), none());
            libc::waitpid(pid, &raw mut status, 0);
            if !libc::WIFSTOPPED(status) {
                assert_eq!(libc::WEXITSTATUS(status), 0);
                return false;
            }
            let mut info: libc::ptrace_syscall_info = mem::zeroed();
            libc::ptrace(
                libc::PTRACE_GET_SYSCALL_INFO,
                pid,
                mem::size_of_val(&info),
                &raw mut info,
            );
            if info.op != libc::PTRACE_SYSCALL_INFO_ENTRY {
                continue;
            }
            // A file is renamed between its write and its close, so both sides of that are tried.
            let (call, descriptor) = (info.u.entry.nr as libc::c_long, info.u.entry.args[0]);
            if [libc::SYS_write, libc::SYS_close].contains(&call)
                && is_in_grades(descriptor)
                && is_written(pid, descriptor)
            {
                changes += 1;
                if changes == nth {
                    child.kill().unwrap();
                    child.wait().unwrap();
                    return true;
                }
            }
        }
    }
}

fn is_written(pid: i32, descriptor: u64) -> bool {
    let info = fs::read_to_string(format!("/proc/{pid}/fdinfo/{descriptor}")).unwrap();
    let flags = info
        .lines()
        .find_map(|line| line.strip_prefix("flags:"))
        .unwrap();
    i32::from_str_radix(flags.trim(), 8).unwrap() & libc::O_ACCMODE != libc::O_RDONLY
}

/// Each file below `folder`, by name.
fn contents(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let files = WalkDir::new(folder)
        .into_iter()
        .flatten()
        .filter(|entry| entry.file_type().is_file());
    let name = |path: &Path| path.strip_prefix(folder).unwrap().display().to_string();
    files
        .map(|file| (name(file.path()), fs::read(file.path()).unwrap()))
        .collect()
}

fn reports(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut all = contents(folder);
    all.retain(|name, _| {
        !name.starts_with("history/")
            && !name.ends_with(".toml")
            && !name.starts_with(".lock")
            && !name.contains("partial")
    });
    all
}

#[test]
fn killed_at_any_write_the_record_is_old_or_new_and_the_next_command_repairs_it() {
    let desk = graded_class("");
    let grades = desk.path("grades").canonicalize().unwrap();
    desk.submit("student02", &(right() + "// fixed\n"));
    desk.run("class -a hw --out warm-up").exits(0);

    for (args, old_scores, new_scores) in [
        (
            &*format!("{GRADE} --jobs 1"),
            "student01=100 student02=0",
            "student01=100 student02=100",
        ),
        (
            "mark student01 --adjust -1 --reason Style",
            "student01=100 student02=100",
            "student01=99 student02=100",
        ),
    ] {
        let (start, old) = (contents(&grades), reports(&grades));
        let mut seen = BTreeMap::new();
        for nth in 1..1000 {
            fs::remove_dir_all(&grades).unwrap();
            for (name, bytes) in &start {
                desk.write(&format!("grades/{name}"), bytes);
            }
            let was_killed = kill_before_change(&mut desk.command(args), &grades, nth);
            assert!([old_scores, new_scores].contains(&&*scores(&desk, "grades")));

            let next = desk.run("show student01").exits(0);
            assert!(
                !next.stderr.contains("edited by hand"),
                "{nth}: {}",
                next.stderr
            );
            let now = scores(&desk, "grades");
            assert!(desk.read("grades/grades.csv").contains("student02"));
            if now == old_scores {
                assert!(reports(&grades) == old, "{args}: {nth}");
            } else {
                assert_eq!(now, new_scores);
                assert_eq!(
                    desk.feedback("student01").contains("Style"),
                    args.starts_with("mark")
                );
                assert!(
                    desk.feedback("student02").contains("Score: 100"),
                    "{args}: {nth}"
                );
            }
            *seen.entry(now).or_insert(0) += 1;
            if !was_killed {
                break;
            }
        }
        assert!(seen[old_scores] >= 1 && seen[new_scores] >= 10, "{seen:?}");
    }
}
