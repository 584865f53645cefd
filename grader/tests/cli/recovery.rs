//! Nothing is lost: not to a regrade, a crash of ours, a kill or a second run.

use std::fs;
use std::process::{Child, Stdio};
use std::thread;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::sandbox::machine::refusing;
use crate::support::{Desk, Ran, model_answer, on_build, on_secret};

const ARGS: &str = "class --assignment hw";

fn class_of(size: usize) -> Desk {
    let desk = Desk::new();
    desk.small_assignment("");
    for n in 1..=size {
        desk.submit(
            &format!("student{n:02}"),
            &format!("{}// {n}\n", model_answer()),
        );
    }
    desk
}

/// Polls for up to two minutes.
fn wait_for<T>(mut found: impl FnMut() -> Option<T>) -> T {
    let mut tries = (0..24_000).map(|_| {
        found().or_else(|| {
            thread::sleep(Duration::from_millis(5));
            None
        })
    });
    tries.find_map(|found| found).expect("it never happened")
}

/// A child of `grader` whose command line has `words`.
fn child_of(grader: &Child, words: &str) -> Option<Pid> {
    let processes = fs::read_dir("/proc").unwrap().flatten();
    processes.into_iter().find_map(|entry| {
        let status = fs::read_to_string(entry.path().join("status")).ok()?;
        let command = fs::read_to_string(entry.path().join("cmdline")).ok()?;
        let is_it =
            status.contains(&format!("PPid:\t{}\n", grader.id())) && command.contains(words);
        is_it.then(|| Pid::from_raw(entry.file_name().to_str()?.parse().ok()?))?
    })
}

#[test]
fn only_what_changed_is_run_again() {
    let desk = class_of(3);
    let cached = |args: &str, count| {
        desk.run(&format!("{ARGS} {args}"))
            .exits(0)
            .says(&format!(" {count} from the cache"))
    };
    cached("", 0);
    let first = desk.read("grades/results.json");
    cached("", 3);
    assert_eq!(desk.read("grades/results.json"), first);

    desk.small_assignment("[points]\nbuild = 1\nload = 2\ntranslate = 3\n[late]\ndeadline = 2026-10-01T12:00:00Z\npercent_per_day = 5");
    cached("", 3);
    assert_eq!(desk.grades("grades").of("student01").score(), Some(6.0));

    desk.submit("student02", &on_build("todo!();"));
    cached("", 2);
    assert_eq!(desk.grades("grades").of("student02").score(), Some(5.0));

    for args in ["--no-cache", "--seed 5", "--no-sandbox"] {
        cached(&format!("{args} --only student01 --out other"), 0);
    }
    desk.write("hw/cases/hidden/secret.txt", "another text");
    cached("--only student01 --out other", 0);
    desk.small_assignment("[limits]\nstack_mb = 3");
    cached("--only student01 --out other", 0);
}

#[test]
fn a_damaged_cache_does_no_harm() {
    let desk = class_of(3);
    let first = desk.grade(ARGS).0;
    let entries = fs::read_dir(desk.path("cache/huffman-grader")).unwrap();
    let mut entries: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    entries.retain(|entry| entry.is_file());
    let entry = fs::read_to_string(&entries[0]).unwrap();
    fs::write(&entries[0], entry.replace("pass", "wrong")).unwrap();
    fs::write(&entries[1], &entry).unwrap();
    fs::write(&entries[2], &entry[..20]).unwrap();
    desk.run(ARGS).exits(0).says(" 0 from the cache");
    assert_eq!(desk.grades("grades").0, first);

    Ran::of(
        desk.command(ARGS)
            .env("XDG_CACHE_HOME", desk.path("grades/grades.csv")),
    )
    .exits(0);
}

#[test]
fn only_keeps_the_others_and_a_full_run_drops_those_who_left() {
    let desk = class_of(2);
    desk.grade(ARGS);
    desk.write("grades/feedback/notes.txt", "mine")
        .submit("student02", &on_build("todo!();"));
    let grades = desk.grade(&format!("{ARGS} --only student02"));
    assert_eq!(
        Vec::from_iter(grades.rows().map(|row| row.score())),
        [Some(100.0), Some(60.0)]
    );
    desk.run(&format!("{ARGS} --only student2"))
        .exits(2)
        .says("student02");
    desk.run(&format!("{ARGS} --only student02 --seed 1"))
        .exits(2)
        .says("would mix");

    fs::remove_dir_all(desk.path("class/student01")).unwrap();
    desk.grade(ARGS);
    assert!(!desk.path("grades/feedback/student01.txt").exists());
    assert_eq!(desk.read("grades/feedback/notes.txt"), "mine");
}

#[test]
fn a_killed_grader_leaves_nothing_running_and_the_next_run_carries_on() {
    for signal in [Signal::KILL, Signal::INT] {
        let desk = class_of(1);
        let sleeper = "std::thread::sleep(std::time::Duration::from_secs(100));";
        desk.small_assignment("[limits]\nidle_seconds = 100")
            .submit("student02", &on_build(sleeper));
        let mut grader = desk.command(&format!("{ARGS} --jobs 1")).spawn().unwrap();
        let is_entry = |entry: fs::DirEntry| entry.file_name().len() == 64;
        wait_for(|| {
            fs::read_dir(desk.path("cache/huffman-grader"))
                .ok()?
                .flatten()
                .any(is_entry)
                .then_some(())
        });
        let driver = wait_for(|| child_of(&grader, "/driver\0"));

        kill_process(Pid::from_child(&grader), signal).unwrap();
        grader.wait().unwrap();
        // A dead process has no command line, even before it is reaped.
        let command =
            || fs::read(format!("/proc/{}/cmdline", driver.as_raw_pid())).unwrap_or_default();
        let gone = (0..2000).any(|_| {
            command().is_empty() || {
                thread::sleep(Duration::from_millis(10));
                false
            }
        });
        assert!(gone, "the driver outlived the grader");

        desk.submit("student02", &on_build(""));
        desk.run(ARGS).exits(0).says(" 1 from the cache");
        assert_eq!(fs::read_dir(desk.path("tmp")).unwrap().count(), 0);
    }
}

#[test]
fn a_killed_compiler_is_our_error_and_is_not_cached() {
    let desk = class_of(2);
    let slow = "const N: u64 = { let mut n = 0; while n < 500_000 { n += 1 } n };";
    desk.submit("student01", &(model_answer() + slow));
    let grader = desk
        .command(&format!("{ARGS} --jobs 1"))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    kill_process(wait_for(|| child_of(&grader, "huffman_code")), Signal::KILL).unwrap();
    assert_eq!(grader.wait_with_output().unwrap().status.code(), Some(3));

    let grades = desk.grades("grades");
    assert_eq!(
        (
            grades.of("student01").status(),
            grades.of("student01").score()
        ),
        ("grader-error", None)
    );
    grades.of("student02").assert_full_marks();
    desk.grade(ARGS).of("student01").assert_full_marks();
}

#[test]
fn a_full_disk_a_failed_spawn_and_no_compiler_are_our_errors() {
    let desk = class_of(2);
    let assert_ours = |ran: Ran, advice| {
        ran.exits(3).says(advice);
        assert!(
            desk.grades("grades")
                .rows()
                .all(|row| row.status() == "grader-error" && row.score().is_none())
        );
    };
    // The compiler copies its object file with this call, and the grader never makes it.
    let mut uncontained = desk.command(&format!("{ARGS} --no-sandbox"));
    assert_ours(
        refusing(libc::SYS_copy_file_range, libc::ENOSPC, &mut uncontained),
        "No space left",
    );
    assert_ours(
        refusing(libc::SYS_setsid, libc::ENOMEM, &mut uncontained),
        "cannot start",
    );
    assert_ours(
        Ran::of(desk.command(ARGS).env("PATH", "").env_remove("RUSTC")),
        "install Rust",
    );
    desk.run(&format!("{ARGS} --no-sandbox"))
        .exits(0)
        .says(" 0 from the cache");
}

#[test]
fn runs_at_once_agree_whatever_their_jobs() {
    let desk = class_of(4);
    desk.small_assignment("[limits]\ncpu_seconds = 0.3\nidle_seconds = 0.3");
    // Each right answer waits far longer than its limits for a core.
    let spin = "let begun = std::time::Instant::now(); while begun.elapsed().as_secs() < 60 {}";
    for n in 0..8 {
        desk.submit(
            &format!("spin{n}"),
            &on_secret(&format!("/* {n} */ {spin}")),
        );
    }
    let work = "for _ in 0..5_000_000 { std::hint::black_box(()) }";
    desk.submit("busy", &on_build(work))
        .submit("stub", &on_build("todo!();"));
    let runs = ["--jobs 1 --no-cache --out one", "--jobs 16", "--jobs 16"];
    thread::scope(|scope| {
        for args in runs {
            let desk = &desk;
            scope.spawn(move || desk.run(&format!("{ARGS} {args}")).exits(0));
        }
    });
    let one = desk.grades("one");
    one.of("busy").assert_full_marks();
    assert_eq!(one.0, desk.grades("grades").0);
}
