//! A limit of the TA's shell never costs a student marks, in this run or through the cache.

use crate::java::{self, jdk};
use crate::support::{Desk, GRADER, Ran, on_build};

const ARGS: &str = "class --assignment hw --jobs 1";

fn under(desk: &Desk, limits: &str, args: &str) -> Ran {
    let mut shell = desk.program("bash", "-c");
    shell.arg(format!("ulimit {limits} && exec \"$0\" {args}"));
    Ran::of(shell.arg(GRADER))
}

/// Right answers that use more memory, files and disk than the limits below allow.
fn demanding_class() -> Desk {
    let desk = Desk::new();
    desk.small_assignment("[limits]\nmemory_mb = 4096");
    let rust = "let _room = std::hint::black_box(Vec::<u8>::with_capacity(3200 << 20));
        let files = Vec::from_iter((0..100).map(|_| std::fs::File::create(\"log\").unwrap()));
        files[0].set_len(2 << 20).unwrap();";
    desk.submit("rust", &on_build(rust));
    if jdk::tools("Java under the shell's limits").is_some() {
        let code = "var files = new RandomAccessFile[100];
            for (int n = 0; n < 100; n++) files[n] = new RandomAccessFile(\"log\", \"rw\");
            files[0].setLength(2 << 20);";
        java::submit(&desk, "java", java::on_build(code));
    }
    desk
}

#[test]
fn a_hard_limit_is_our_error_and_a_soft_one_is_raised() {
    let desk = demanding_class();
    for limit in ["-n 64", "-f 1000", "-s 900"] {
        let advice = format!("raise `ulimit {}`", &limit[..2]);
        under(&desk, limit, ARGS).exits(3).says(&advice);
        assert!(!desk.path("grades/results.json").exists());
    }
    for limit in ["-v 3000000", "-d 3000000", "-t 9"] {
        let advice = format!("raise `ulimit {}`", &limit[..2]);
        under(&desk, limit, ARGS).exits(3);
        for row in desk.grades("grades").rows() {
            assert_eq!((row.status(), row.score()), ("grader-error", None));
            assert!(row.0["message"].to_string().contains(&advice), "{}", row.0);
        }
    }
    // Too little even to compile our own code.
    under(
        &desk,
        "-v 500000",
        &format!("{ARGS} --no-cache --only rust"),
    )
    .exits(3)
    .says("raise `ulimit -v`");
    let checked = under(&desk, "-v 3000000", "check --assignment hw").exits(3);
    assert!(!checked.stdout.contains("ready"), "{}", checked.stdout);

    under(&desk, "-S -v 3000000 -d 3000000 -n 64 -f 1000", ARGS).exits(0);
    let grades = desk.grades("grades");
    grades.rows().for_each(|row| row.assert_full_marks());
}
