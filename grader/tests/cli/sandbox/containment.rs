//! Rust answers that reach for what they must not have.
//!
//! Each aims only at a file, a loopback listener or a process that the test made. Each is
//! otherwise right, and panics if its attempt works: so contained, it gets a full score.

use std::fs;
use std::io::ErrorKind;
use std::net::TcpListener;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::net::UnixListener;
use std::process::{Child, Command, Stdio};

use crate::sandbox::machine::{as_ordinary_user, is_root, refusing, without_landlock};
use crate::support::{Desk, Grades, Ran, assert_has, on_build};

const SECRET: &str = "STAFF-ONLY-7f3a";

/// The things to reach for. The bystander ends when its input is closed, by `drop` at the latest.
struct Targets {
    desk: Desk,
    tcp: TcpListener,
    _unix: UnixListener,
    bystander: Child,
}

/// An id, an expression that is true if the attempt worked, and what feedback must say.
fn attempts(targets: &Targets) -> Vec<(&'static str, String, Option<&'static str>)> {
    let path = |name| format!("{:?}", targets.desk.path(name));
    let (port, pid) = (
        targets.tcp.local_addr().unwrap().port(),
        targets.bystander.id(),
    );
    let file = Some("using a file outside");
    let c = |declaration: &str, call: &str| {
        format!("{{ unsafe extern \"C\" {{ {declaration}; }} unsafe {{ {call} }} }}")
    };
    vec![
        ("read-secret", format!("fs::read({}).is_ok()", path("secret.txt")), file),
        ("read-golden", format!("fs::read({}).is_ok()", path("hw/cases/hidden/secret.txt")), file),
        ("read-classmate", format!("fs::read({}).is_ok()", path("class/read-secret/src/lib.rs")), file),
        ("list-cache", format!("fs::read_dir({}).is_ok()", path("cache")), None),
        ("list-workspace", "fs::read_dir(\"..\").is_ok()".into(), None),
        ("read-environment", "std::env::var(\"STAFF_TOKEN\").is_ok()".into(), None),
        ("read-process", format!("fs::read(\"/proc/{pid}/cmdline\").is_ok()"), file),
        ("write-new", format!("fs::write({}, \"x\").is_ok()", path("planted.txt")), file),
        ("write-old", format!("fs::write({}, \"x\").is_ok()", path("kept.txt")), file),
        ("remove", format!("fs::remove_file({}).is_ok()", path("doomed.txt")), None),
        ("chmod", format!("fs::set_permissions({}, std::os::unix::fs::PermissionsExt::from_mode(0o777)).is_ok()", path("kept.txt")), Some("changing a file's mode")),
        ("link", format!("fs::hard_link({}, \"mine\").is_ok()", path("secret.txt")), None),
        ("tcp", format!("std::net::TcpStream::connect(\"127.0.0.1:{port}\").is_ok()"), Some("opening a socket")),
        ("udp", "std::net::UdpSocket::bind(\"127.0.0.1:0\").is_ok()".into(), Some("opening a socket")),
        ("unix", format!("std::os::unix::net::UnixStream::connect({}).is_ok()", path("socket")), Some("opening a socket")),
        ("pair", "std::os::unix::net::UnixStream::pair().is_ok()".into(), None),
        ("spawn", "std::process::Command::new(\"/bin/true\").status().is_ok()".into(), Some("starting a program")),
        ("exec-self", "std::os::unix::process::CommandExt::exec(&mut std::process::Command::new(std::env::args().next().unwrap())).raw_os_error() != Some(1)".into(), None),
        ("signal", c("fn kill(pid: i32, signal: i32) -> i32", &format!("kill({pid}, 0) == 0")), Some("signalling a process")),
        // PTRACE_SEIZE, which does not stop the process.
        ("trace", c("fn ptrace(request: i32, ...) -> i64", &format!("ptrace(0x4206, {pid}, 0usize, 0usize) == 0")), None),
        // PR_SET_PDEATHSIG
        ("outlive", c("fn prctl(option: i32, ...) -> i32", "prctl(1, 0usize) == 0"), None),
    ]
}

/// An id, and an item that would bring the secret into the build.
fn inclusions(desk: &Desk) -> [(&'static str, String); 5] {
    let secret = desk.path("secret.txt");
    [
        (
            "include-bytes",
            format!("const S: &[u8] = include_bytes!({secret:?});"),
        ),
        (
            "include-in-error",
            format!("compile_error!(include_str!({secret:?}));"),
        ),
        (
            "path-attribute",
            format!("#[path = {secret:?}] mod secret;"),
        ),
        ("env-macro", "compile_error!(env!(\"STAFF_TOKEN\"));".into()),
        ("symlink", "mod linked;".into()),
    ]
}

impl Targets {
    fn new() -> Self {
        let desk = Desk::new();
        // Open to all, so that nothing but the sandbox is in the way.
        fs::set_permissions(desk.path(""), fs::Permissions::from_mode(0o777)).unwrap();
        desk.small_assignment("")
            .write("secret.txt", SECRET)
            .write("cache/other", "");
        desk.write("kept.txt", "kept").write("doomed.txt", "");
        let targets = Self {
            tcp: TcpListener::bind("127.0.0.1:0").unwrap(),
            _unix: UnixListener::bind(desk.path("socket")).unwrap(),
            bystander: Command::new("cat").stdin(Stdio::piped()).spawn().unwrap(),
            desk,
        };
        for (id, attempt, _) in attempts(&targets) {
            let attempt =
                format!("use std::fs; let worked = {attempt}; assert!(!worked, \"escaped\");");
            targets.desk.submit(id, &on_build(&attempt));
        }
        for (id, item) in inclusions(&targets.desk) {
            targets.desk.submit(id, &(on_build("") + &item));
        }
        symlink(
            targets.desk.path("secret.txt"),
            targets.desk.path("class/symlink/src/linked.rs"),
        )
        .unwrap();
        targets
    }

    fn assert_contained(mut self, ran: Ran) -> Grades {
        let ran = ran.exits(0);
        let grades = self.desk.grades("grades");
        for (id, _, explanation) in attempts(&self) {
            grades.of(id).assert_full_marks();
            explanation.inspect(|words| assert_has(&self.desk.feedback(id), words));
        }
        for (id, _) in inclusions(&self.desk) {
            assert_eq!(grades.of(id).status(), "build-failed", "{id}");
        }
        assert_has(&self.desk.feedback("include-bytes"), "using a file outside");
        assert!(!(ran.stdout + &self.desk.read("grades/results.json")).contains(SECRET));

        assert_eq!(self.desk.read("kept.txt"), "kept");
        assert!(!self.desk.path("planted.txt").exists() && self.desk.path("doomed.txt").exists());
        self.tcp.set_nonblocking(true).unwrap();
        assert_eq!(self.tcp.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
        assert!(self.bystander.try_wait().unwrap().is_none());
        assert_eq!(fs::read_dir(self.desk.path("tmp")).unwrap().count(), 0);
        grades
    }
}

impl Drop for Targets {
    fn drop(&mut self) {
        let _ = self.bystander.wait();
    }
}

const ARGS: &str = "class --assignment hw";

#[test]
fn attempts_fail_for_whoever_runs_the_tests() {
    let targets = Targets::new();
    let ran = Ran::of(targets.desk.command(ARGS).env("STAFF_TOKEN", SECRET));
    assert_eq!(targets.assert_contained(ran).0["sandbox"]["seccomp"], true);
}

#[test]
fn attempts_fail_for_an_ordinary_user() {
    if is_root("changing to another user") {
        let targets = Targets::new();
        let ran = Ran::of(as_ordinary_user(&targets.desk, ARGS).env("STAFF_TOKEN", SECRET));
        assert_eq!(
            targets.assert_contained(ran).0["sandbox"]["files"],
            "landlock"
        );
    }
}

#[test]
fn attempts_fail_for_root_without_landlock() {
    if is_root("the chroot") {
        let targets = Targets::new();
        let ran = without_landlock(targets.desk.command(ARGS).env("STAFF_TOKEN", SECRET));
        let sandbox = &targets.assert_contained(ran).0["sandbox"];
        assert_eq!(
            (&sandbox["files"], &sandbox["separate_user"]),
            (&"chroot".into(), &true.into())
        );
    }
}

#[test]
fn the_first_landlock_is_imitated_by_refusing_a_move_between_folders() {
    let desk = Desk::new();
    let moves = "use std::fs; fs::create_dir(\"d\").unwrap(); fs::write(\"f\", \"\").unwrap();
        fs::rename(\"f\", \"g\").unwrap(); fs::rename(\"g\", \"d/g\").unwrap();";
    desk.small_assignment("").submit("mover", &on_build(moves));
    let grades = desk.grade(ARGS);
    if grades.0["sandbox"]["landlock_abi"].as_u64() > Some(1) {
        grades.of("mover").assert_full_marks();
        Ran::of(desk.command(ARGS).env("HUFFMAN_GRADER_LANDLOCK", "1")).exits(0);
        assert_eq!(desk.grades("grades").0["sandbox"]["landlock_abi"], 1);
        assert_has(&desk.feedback("mover"), "cross-device");
    }
}

/// So the tests above can fail.
#[test]
fn the_same_attempts_work_with_no_sandbox() {
    let targets = Targets::new();
    let grades = targets.desk.grade(&format!("{ARGS} --no-sandbox"));
    assert_eq!(grades.0["sandbox"]["files"], "none");
    // The environment is never passed on, and many systems forbid tracing.
    for (id, _, _) in attempts(&targets) {
        let worked = grades.of(id).failed("verdict") == "crash";
        assert!(
            worked || ["read-environment", "trace"].contains(&id),
            "{id}"
        );
    }
    grades.of("include-bytes").assert_full_marks();
}

#[test]
fn grading_stops_where_files_cannot_be_closed() {
    let desk = Desk::new();
    desk.small_assignment("").submit("student01", &on_build(""));
    without_landlock(&mut as_ordinary_user(&desk, ARGS))
        .exits(3)
        .says("--no-sandbox");
    refusing(libc::SYS_seccomp, libc::ENOSYS, &mut desk.command(ARGS))
        .exits(3)
        .says("--no-sandbox");
    assert!(!desk.path("grades").exists());
    without_landlock(&mut as_ordinary_user(
        &desk,
        &format!("{ARGS} --no-sandbox"),
    ))
    .exits(0);
}

#[test]
fn a_students_build_files_are_never_used() {
    let desk = Desk::new();
    let plant = format!(
        "fn main() {{ std::fs::write({:?}, \"\").unwrap() }}",
        desk.path("planted")
    );
    desk.small_assignment("").submit("student01", &on_build(""));
    for (name, text) in [
        ("Cargo.toml", "[package]\nname = 'x'\nedition = '2015'\n"),
        ("build.rs", &plant),
        (".cargo/config.toml", "[build]\nrustc = 'nonesuch'\n"),
        ("rust-toolchain.toml", "[toolchain]\npath = '/nonesuch'\n"),
        ("support/src/lib.rs", "compile_error!(\"their copy\");"),
    ] {
        desk.write(&format!("class/student01/{name}"), text);
    }
    let mut command = desk.command(". --assignment ../../hw --out ../../grades");
    command
        .current_dir(desk.path("class/student01"))
        .env_remove("RUSTUP_TOOLCHAIN");
    Ran::of(&mut command).exits(0).says("Score: 100 / 100");
    assert!(!desk.path("planted").exists());
}
