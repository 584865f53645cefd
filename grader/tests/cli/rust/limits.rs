//! Rust answers that run away. Each also stops by itself, should a limit fail.

use crate::support::{Desk, assert_has, edited, model_answer, on_secret};

const SPIN: &str = "let begun = std::time::Instant::now(); while begun.elapsed().as_secs() < 60 {}";
const SLEEP: &str = "std::thread::sleep(std::time::Duration::from_secs(60));";

#[test]
fn each_runaway_fails_its_own_case_only() {
    let desk = Desk::new();
    desk.small_assignment(
        "[limits]\ncpu_seconds = 1\nidle_seconds = 0.3\nmemory_mb = 64\nthreads = 8\noutput_mb = 1",
    );
    let threads = format!("for _ in 0..20 {{ std::thread::spawn(|| {{ {SLEEP} }}); }}");
    let runaways = [
        ("spin", SPIN, "timeout"),
        ("sleep", SLEEP, "timeout"),
        (
            "close-pipes",
            &format!(
                "unsafe extern \"C\" {{ safe fn close(fd: i32); }} (0..9).for_each(|fd| close(fd)); {SLEEP}"
            ),
            "timeout",
        ),
        (
            "print-for-ever",
            "let begun = std::time::Instant::now(); while begun.elapsed().as_secs() < 60 { writeln!(io::stdout(), \"again\").unwrap() }",
            "timeout",
        ),
        (
            "hog",
            "std::hint::black_box(vec![1_u8; 200 << 20]);",
            "memory",
        ),
        ("threads", &threads, "crash"),
        ("panic", "panic!()", "crash"),
        ("abort", "std::process::abort()", "crash"),
        ("exit", "std::process::exit(0)", "crash"),
        (
            "segfault",
            "unsafe { (8 as *mut u8).write_volatile(1) }",
            "crash",
        ),
        (
            "fill-disk",
            &format!("for n in 0..5000 {{ std::fs::write(n.to_string(), \"\").unwrap() }} {SLEEP}"),
            "output-limit",
        ),
        (
            "forge-reply",
            "unsafe extern \"C\" { fn write(fd: i32, at: *const u8, n: usize); } unsafe { write(3, b\"R\\0\\0\\0\\0\".as_ptr(), 5) } std::process::exit(0)",
            "wrong",
        ),
    ];
    for &(id, code, _) in &runaways {
        desk.submit(id, &on_secret(code));
    }
    let flood = "if *byte == b'Q' { for _ in 0..4000 { out.write_all(&[0; 1000])? } } out.write_all(&[*byte])?;";
    desk.submit(
        "flood",
        &edited(&model_answer(), &[("out.write_all(&[*byte])?;", flood)]),
    );

    let grades = desk.grade("class --assignment hw");
    let lost = |id| {
        [
            grades.of(id).failed("name"),
            grades.of(id).failed("verdict"),
        ]
    };
    for (id, _, verdict) in runaways {
        assert_eq!(lost(id), ["build/secret", verdict], "{id}");
        assert_eq!(grades.of(id).score(), Some(80.0), "{id}");
    }
    assert_eq!(lost("flood"), ["translate/secret", "output-limit"]);
}

#[test]
fn time_and_output_limits_hold_with_no_sandbox() {
    let desk = Desk::new();
    desk.small_assignment("[limits]\ncpu_seconds = 0.2")
        .submit("spin", &on_secret(SPIN));
    let grades = desk.grade("class --assignment hw --no-sandbox");
    assert_eq!(grades.of("spin").failed("verdict"), "timeout");
}

#[test]
fn slow_on_the_large_case_keeps_every_other_mark() {
    let desk = Desk::new();
    desk.write(
        "hw/assignment.toml",
        "[limits]\ncpu_seconds = 0.5\nlarge_cpu_seconds = 0.5",
    );
    // Quadratic: some 10^9 steps on the large case.
    let slow = "written += 1; for _ in 0..written / 40 { std::hint::black_box(()) } out.write_all(&[*byte])?;";
    let edits = [
        ("let mut node =", "let mut written = 0; let mut node ="),
        ("out.write_all(&[*byte])?;", slow),
    ];
    desk.submit("slow", &edited(&model_answer(), &edits));
    let grades = desk.grade("class --assignment hw");
    assert_eq!(grades.of("slow").failed("name"), "translate/long-text");
    assert_has(
        &desk.feedback("slow"),
        "still running after 500ms of CPU time",
    );
}

#[test]
fn a_build_that_passes_a_limit_is_the_students_failure() {
    let desk = Desk::new();
    desk.small_assignment("[build_limits]\ncpu_seconds = 1");
    let endless = "const N: u64 = { let mut n = 0; while n < 30_000_000 { n += 1 } n };";
    desk.submit("constant", &(model_answer() + endless))
        .submit("right", &model_answer());
    let grades = desk.grade("class --assignment hw");
    assert_eq!(grades.of("constant").status(), "build-failed");
    assert_has(
        &desk.feedback("constant"),
        "took more time than the assignment allows",
    );
    assert_has(&desk.read("grades/index.html"), "took more time");
    grades.of("right").assert_full_marks();
}
