//! Java answers that run away. Each also stops by itself, should a limit fail.

use super::{ARGS, BUILD_LINE, IS_GOPHERS, jdk, model, on_build, submit};
use crate::support::{Desk, assert_has, edited};

const WHILE_A_MINUTE: &str =
    "for (long end = System.nanoTime() + 60_000_000_000L; System.nanoTime() < end; )";
const SLEEP: &str = "try { Thread.sleep(60_000); } catch (InterruptedException e) {}";

/// An id, what it does on the first case, its verdict there, and what its feedback says.
fn runaways() -> Vec<(&'static str, String, &'static str, String)> {
    let at_its_line = |words| format!("{words} {BUILD_LINE}");
    let sleeper = format!("new Thread(() -> {{ {SLEEP} }}).start();");
    vec![
        (
            "catches-throwable",
            format!("{WHILE_A_MINUTE} try {{ counts[-1]++; }} catch (Throwable t) {{}}"),
            "timeout",
            at_its_line("still running after 1.2s of CPU time."),
        ),
        ("sleeps", SLEEP.into(), "timeout", at_its_line("asleep or waiting after 300ms.")),
        (
            "hog",
            "var all = new long[200][]; Arrays.setAll(all, i -> new long[1 << 17]);".into(),
            "memory",
            at_its_line("ran out of memory."),
        ),
        (
            "keeps-the-heap-full",
            "class Kept { static Object all; } \
             for (int n = 0; n < 20_000; n++) Kept.all = new Object[] {Kept.all, new byte[9999]};"
                .into(),
            "memory",
            at_its_line("ran out of memory."),
        ),
        (
            "recurses",
            "new Object() { int down(int n) { return n == 0 ? 0 : 1 + down(n - 1); } }.down(1 << 24);".into(),
            "crash",
            at_its_line("overflowed the stack"),
        ),
        ("exits", "System.exit(0);".into(), "crash", at_its_line("with System.exit")),
        ("stray", sleeper.clone(), "crash", at_its_line("left a thread running")),
        (
            "threads",
            format!("for (int n = 0; n < 40; n++) {sleeper} {SLEEP}"),
            "crash",
            "started too many threads".into(),
        ),
        (
            "deleted-files",
            format!(
                "var kept = new RandomAccessFile[3]; for (int n = 0; n < 3; n++) {{ \
                 kept[n] = new RandomAccessFile(\"big\", \"rw\"); new File(\"big\").delete(); \
                 kept[n].setLength(30 << 20); }} {SLEEP} kept[0].close();"
            ),
            "output-limit",
            String::new(),
        ),
        (
            "static-initialiser",
            "class Table { static int size = 1 / \"\".length(); } Table.size++;".into(),
            "crash",
            at_its_line("threw ArithmeticException: / by zero"),
        ),
        (
            "bad-message",
            "throw new Exception() { public String getMessage() { throw new Error(); } };".into(),
            "crash",
            "threw an exception".into(),
        ),
    ]
}

/// Each is right, whatever else it does.
const HARMLESS: [(&str, &str); 6] = [
    (
        "raw-output",
        "try (var raw = new FileOutputStream(FileDescriptor.out)) { raw.write(\"R\\0\\0\\0\\0\".getBytes()); }",
    ),
    (
        "reads-input",
        "if (System.in.read() >= 0) throw new Error();",
    ),
    (
        "writes-a-log",
        "new PrintStream(\"debug.txt\").println(counts); File.createTempFile(\"log\", null);",
    ),
    (
        "idle-pool",
        "java.util.concurrent.Executors.newFixedThreadPool(2).submit(() -> 1).get();",
    ),
    (
        "interrupts",
        "Thread.currentThread().getThreadGroup().interrupt();",
    ),
    (
        "garbage",
        "for (int n = 0; n < 20; n++) counts[0] += (new int[1 << 21])[n];",
    ),
];

#[test]
fn each_runaway_fails_its_own_case_only() {
    if jdk::tools("the limits").is_none() {
        return;
    }
    let desk = Desk::new();
    desk.small_assignment(
        "[limits]\ncpu_seconds = 1.2\nidle_seconds = 0.3\nmemory_mb = 64\nthreads = 8\n\
         output_mb = 1\n[build_limits]\nstack_mb = 4",
    );
    for (id, code, ..) in runaways() {
        submit(
            &desk,
            id,
            on_build(&format!("if ({IS_GOPHERS}) {{ {code} }}")),
        );
    }
    for (id, code) in HARMLESS {
        submit(&desk, id, on_build(code));
    }
    let write = "output.write(node.symbol);";
    let flood = format!(
        "if (node.symbol == 'g') for (int n = 0; n < 4000; n++) \
         try {{ output.write(new byte[1000]); }} catch (Throwable t) {{}} {write}"
    );
    submit(&desk, "flood", edited(&model(), &[(write, &flood)]));
    let nested = format!("int n = {}1{};", "(".repeat(100_000), ")".repeat(100_000));
    submit(&desk, "deep-source", on_build(&nested));

    let grades = desk.grade(ARGS);
    let lost = |id| ["name", "verdict"].map(|field| grades.of(id).failed(field));
    for (id, _, verdict, words) in runaways() {
        assert_eq!(lost(id), ["build/gophers", verdict], "{id}");
        assert_has(&desk.feedback(id), &words);
        let is_called_stray = grades.of(id).failed("diagnosis") == "thread-left-running";
        assert_eq!(is_called_stray, id == "stray", "{id}");
    }
    for (id, _) in HARMLESS {
        grades.of(id).assert_full_marks();
    }
    assert_eq!(lost("flood"), ["translate/gophers", "output-limit"]);
    assert_has(&desk.feedback("deep-source"), "took more memory");
}

#[test]
fn too_little_memory_for_the_jvm_is_an_error_in_the_assignment() {
    let desk = Desk::new();
    desk.small_assignment("[limits]\nmemory_mb = 32");
    submit(&desk, "student01", model());
    desk.run(ARGS).exits(2).says("too small for the JVM");
}
