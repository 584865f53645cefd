//! Java answers where Java is not allowed, or the machine cannot run it.

use std::time::Duration;
use std::{fs, thread};

use rustix::process::{Pid, Signal, kill_process};
use walkdir::WalkDir;

use super::{ARGS, jdk, model, on_build, submit};
use crate::support::{Desk, GRADER, Ran, assert_has, read, repo};

fn mixed_class(rubric: &str) -> Desk {
    let desk = Desk::new();
    desk.small_assignment(rubric);
    desk.submit("rust", &read(repo("solutions/rust/src/lib.rs")));
    submit(&desk, "java", model());
    desk
}

/// Asserts that the Java answer alone has no score, and that staff are told `advice`.
#[track_caller]
fn assert_is_our_failure(desk: &Desk, ran: Ran, advice: &str) {
    ran.exits(3);
    let grades = desk.grades("grades");
    grades.of("rust").assert_full_marks();
    let java = grades.of("java");
    assert_eq!((java.status(), java.score()), ("grader-error", None));
    assert_has(java.0["message"].as_str().unwrap(), advice);
}

#[test]
fn an_assignment_may_allow_rust_alone() {
    let desk = mixed_class("languages = [\"rust\"]\n[limits]\nmemory_mb = 32");
    let grades = desk.grade(ARGS);
    grades.of("rust").assert_full_marks();
    assert_eq!(grades.of("java").status(), "refused");
    assert_has(&desk.feedback("java"), "must be written in Rust");
}

#[test]
fn without_a_usable_jdk_only_java_answers_go_ungraded() {
    let desk = mixed_class("");
    desk.write("jre/release", "JAVA_VERSION=\"21.0.2\"")
        .write("eight/release", "JAVA_VERSION=\"1.8.0_402\"")
        .write("eleven/release", "JAVA_VERSION=\"11.0.22\"");
    for (home, advice) in [
        ("gone", "install a JDK, 17 or later"),
        ("hw", "it is not a JDK"),
        ("jre", "has no compiler"),
        ("eight", "too old"),
        ("eleven", "too old"),
    ] {
        let ran = Ran::of(desk.command(ARGS).env("JAVA_HOME", desk.path(home)));
        assert_is_our_failure(&desk, ran, advice);
    }
    let mut command = desk.command("class/java --assignment hw");
    command.env_remove("JAVA_HOME").env("PATH", desk.path("hw"));
    Ran::of(&mut command).exits(3).says("PATH has no javac");
}

#[test]
#[cfg(target_os = "linux")]
fn a_jvm_that_cannot_start_costs_no_marks() {
    if jdk::tools("a limit on address space").is_none() {
        return;
    }
    // Room for this heap, but not for the JVM around it.
    let desk = mixed_class("[limits]\nmemory_mb = 3000");
    let mut shell = desk.program("sh", "-c");
    shell.arg(format!("ulimit -v 3310000; exec \"$0\" {ARGS}"));
    assert_is_our_failure(&desk, Ran::of(shell.arg(GRADER)), "a JVM did not start");
}

#[test]
fn neither_a_killed_jvm_nor_a_file_channel_costs_marks() {
    if jdk::tools("troubles of the JVM's own").is_none() {
        return;
    }
    let desk = Desk::new();
    desk.small_assignment("[limits]\nidle_seconds = 10");
    let wait = r#"if (counts['g'] > 0) {
        try (var out = new FileWriter("jvm.pid")) { out.write("" + ProcessHandle.current().pid()); }
        Thread.sleep(1000);
    }"#;
    submit(&desk, "killed", on_build(wait));
    let log = r#"Files.writeString(Path.of("log"), "text");"#;
    submit(&desk, "logger", on_build(log));

    let read_pid = || {
        let mut entries = WalkDir::new(desk.path("tmp")).into_iter().flatten();
        let file = entries.find(|entry| entry.file_name() == "jvm.pid")?;
        Pid::from_raw(fs::read_to_string(file.path()).ok()?.parse().ok()?)
    };
    thread::scope(|scope| {
        let grader = scope.spawn(|| desk.run(&format!("{ARGS} --jobs 1")));
        while !grader.is_finished() {
            if let Some(jvm) = read_pid() {
                return kill_process(jvm, Signal::TERM).unwrap();
            }
            thread::sleep(Duration::from_millis(20));
        }
        panic!("the answer never ran");
    });
    let grades = desk.grades("grades");
    grades.of("killed").assert_full_marks();
    grades.of("logger").assert_full_marks();
}
