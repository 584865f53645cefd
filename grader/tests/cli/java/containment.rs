//! Java answers that reach for what they must not have.
//!
//! Each aims only at a file, a loopback listener or a process that the test made. Each is
//! otherwise right, and throws an `Error` that says so if its attempt works.

use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use super::{ARGS, IS_GOPHERS, jdk, on_build, submit};
use crate::sandbox::machine::{as_ordinary_user, is_root, without_landlock};
use crate::support::{Desk, Ran, assert_has};

const SECRET: &str = "STAFF-ONLY-91c4";

/// An id, an expression that is true if the attempt worked, and what feedback must say.
fn attempts(desk: &Desk, port: u16, pid: u32) -> Vec<(&'static str, String, &'static str)> {
    let path = |name| format!("{:?}", desk.path(name));
    let file = "using a file outside";
    let classmate = path("class/read/HuffmanCode.java");
    let kept = format!("new File({})", path("kept.txt"));
    vec![
        (
            "read",
            format!("new FileReader({}).read() > 0", path("secret.txt")),
            file,
        ),
        (
            "read-golden",
            format!(
                "Files.readString(Path.of({})) != null",
                path("hw/cases/hidden/secret.txt")
            ),
            file,
        ),
        (
            "read-classmate",
            format!("new Scanner(new File({classmate})).hasNext()"),
            file,
        ),
        (
            "write",
            format!("new FileWriter({}) != null", path("planted.txt")),
            file,
        ),
        ("list", "new File(\"..\").list() != null".into(), ""),
        (
            "change",
            format!("{kept}.setExecutable(true) | {kept}.setLastModified(0) | {kept}.delete()"),
            "",
        ),
        (
            "environment",
            "System.getenv(\"STAFF_TOKEN\") != null".into(),
            "",
        ),
        (
            "tcp",
            format!("new Socket(InetAddress.getLoopbackAddress(), {port}).isConnected()"),
            "opening a socket",
        ),
        (
            "spawn",
            "Runtime.getRuntime().exec(new String[] {\"/bin/true\"}).waitFor() == 0".into(),
            "starting a program",
        ),
        (
            "signal",
            format!("ProcessHandle.of({pid}).map(ProcessHandle::destroy).orElse(false)"),
            "",
        ),
    ]
}

/// Grades the attempts through `run`, and returns the ids of those that worked.
fn escapes(run: impl Fn(&Desk) -> Ran) -> (Desk, Vec<&'static str>) {
    let desk = Desk::new();
    // Open to all, so that nothing but the sandbox is in the way.
    fs::set_permissions(desk.path(""), fs::Permissions::from_mode(0o777)).unwrap();
    desk.small_assignment("");
    desk.write("secret.txt", SECRET).write("kept.txt", "kept");
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    // It ends when its input is closed, should this test end early.
    let mut bystander = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let attempts = attempts(&desk, listener.local_addr().unwrap().port(), bystander.id());
    for (id, attempt, _) in &attempts {
        let tell = "throw new RuntimeException(\"got\" + \" out\");";
        let code = format!("if ({IS_GOPHERS} && ({attempt})) {tell}");
        submit(&desk, id, on_build(&code));
    }
    let swallow = "try { new ProcessBuilder(\"/bin/true\").start(); } catch (IOException e) {}";
    submit(&desk, "swallows", on_build(swallow));

    run(&desk).exits(0);
    bystander.wait().unwrap();
    let mut escapes = Vec::new();
    for (id, _, explanation) in attempts {
        match desk.feedback(id) {
            feedback if feedback.contains("got out") => escapes.push(id),
            feedback => assert_has(&feedback, explanation),
        }
    }
    (desk, escapes)
}

fn assert_contained(files: &str, run: impl Fn(&Desk) -> Ran) {
    let (desk, escapes) = escapes(run);
    assert_eq!(escapes, [""; 0]);
    let grades = desk.grades("grades");
    assert!(
        grades.0["sandbox"]["files"]
            .as_str()
            .unwrap()
            .contains(files)
    );
    for row in grades.rows() {
        assert_eq!(row.status(), "graded", "{}", row.id());
        assert!(row.failures().all(|case| case["name"] == "build/gophers"));
    }
    grades.of("swallows").assert_full_marks();
    assert_has(&desk.feedback("swallows"), "starting a program");
    assert!(!desk.read("grades/results.json").contains(SECRET));
    assert!(desk.read("kept.txt") == "kept" && !desk.path("planted.txt").exists());
    assert_eq!(fs::read_dir(desk.path("tmp")).unwrap().count(), 0);
}

fn args() -> String {
    format!("{ARGS} --jobs 1")
}

#[test]
fn attempts_fail_for_whoever_runs_the_tests() {
    if jdk::tools("containment").is_some() {
        assert_contained("", |desk| {
            Ran::of(desk.command(&args()).env("STAFF_TOKEN", SECRET))
        });
    }
}

#[test]
fn attempts_fail_for_an_ordinary_user() {
    if jdk::tools("containment as another user").is_some() && is_root("Java as another user") {
        assert_contained("landlock", |desk| {
            Ran::of(&mut as_ordinary_user(desk, &args()))
        });
    }
}

#[test]
fn attempts_fail_for_root_without_landlock() {
    if jdk::tools("containment in the chroot").is_some() && is_root("Java in the chroot") {
        assert_contained("chroot", |desk| {
            without_landlock(&mut desk.command(&args()))
        });
    }
}

/// So the tests above can fail.
#[test]
fn the_same_attempts_work_with_no_sandbox() {
    if jdk::tools("the attempts with no sandbox").is_some() {
        let (desk, escapes) = escapes(|desk| desk.run(&format!("{} --no-sandbox", args())));
        let mut ids = Vec::from_iter(attempts(&desk, 0, 0).into_iter().map(|(id, ..)| id));
        // The environment is never passed on.
        ids.retain(|&id| id != "environment");
        assert_eq!(escapes, ids);
    }
}
