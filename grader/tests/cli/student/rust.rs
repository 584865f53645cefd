//! `cargo run -- check` and `cargo test` in the Rust handout.

use super::handouts::{Handout, Watcher};
use super::same_as_grader::PRINT_TOO_MUCH;
use crate::feedback::tables::Table;
use crate::support::{Desk, Ran, assert_has, edited, model_answer};

const LAST_DROPPED: &str = "`translate`: The last symbol of the message is missing";

fn handout_with(edits: &[(&str, &str)]) -> Handout {
    let handout = Handout::rust(&Desk::new(), "");
    handout.write("src/lib.rs", edited(&model_answer(), edits));
    handout
}

fn last_dropped() -> [(&'static str, &'static str); 1] {
    [(
        "out.write_all(&[*byte])?;",
        "if input.has_next_bit() { out.write_all(&[*byte])?; }",
    )]
}

#[test]
fn the_untouched_starter_says_where_to_begin_on_one_screen() {
    let handout = Handout::rust(&Desk::new(), "");
    for (command, status, most_lines) in [("run -- check", 1, 20), ("test", 101, 50)] {
        let ran = handout
            .run(command)
            .exits(status)
            .says("Begin here: `from_counts`");
        assert!(ran.stdout.lines().count() <= most_lines, "{}", ran.stdout);
        assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
    }
}

#[test]
fn a_students_own_tests_and_doc_comments_do_not_stop_the_visible_cases() {
    let diagram = "///\n///      root\n///     /    \\\n///    a      b\npub struct HuffmanCode";
    let handout = handout_with(&[("pub struct HuffmanCode", diagram)]);
    handout.run("test").exits(0).says("32 passed; 0 failed");
    let failing = "#[test] fn mine() { panic!() }";
    handout
        .write("src/lib.rs", model_answer() + failing)
        .write("tests/a.rs", failing);
    let ran = handout.run("test").exits(101).says("32 passed; 0 failed");
    ran.says("test mine ... FAILED");
}

#[test]
fn a_failure_has_one_headline_however_it_is_run() {
    let handout = handout_with(&last_dropped());
    let whole = handout.run("run -- check").exits(1).says(LAST_DROPPED);
    assert!(whole.stdout.lines().count() <= 24, "{}", whole.stdout);
    whole.says("Smallest failing case: translate/two-symbols");
    handout.run("test").exits(101).says(LAST_DROPPED);
    for name in ["handout-example", "handout_example"] {
        let chosen = handout.run(&format!("run -- check {name}")).exits(1);
        chosen.says("2 passed, 1 failed").says(LAST_DROPPED);
        let chosen = handout
            .run(&format!("test --test visible {name}"))
            .exits(101);
        chosen.says("2 passed; 1 failed").says(LAST_DROPPED);
    }
    handout.run("test load_keeps").exits(0).says("12 passed");
    handout
        .run("run -- check nosuch")
        .exits(1)
        .says("the cases are all-bytes,");
    let mut debugged = handout.command("run -- check translate/gophers");
    Ran::of(debugged.env("HUFFMAN_IN_PROCESS", "1"))
        .exits(1)
        .says("yours: \"go go gopher\"");

    // As git does on Windows, if it is not told otherwise.
    let text = std::fs::read(handout.path("cases/all-bytes.txt")).unwrap();
    handout.write("cases/all-bytes.txt", [&text[..], b"\r\n"].concat());
    handout
        .run("run -- check")
        .exits(1)
        .says("all-bytes.txt: it is not as it was handed out");
}

#[test]
fn a_method_that_cannot_be_called_costs_only_its_operations() {
    let handout = handout_with(&[
        ("pub fn translate", "fn translate"),
        ("pub fn load", "pub fn read"),
    ]);
    let ran = handout.run("run -- check").exits(1);
    ran.says("build 10 of 10, load 0 of 12, translate 0 of 10")
        .says("`pub fn load(input: &mut impl BufRead) -> io::Result<Self>`");
    handout.run("test build_").exits(0).says("10 passed");
    handout.run("run -- code cases/two-symbols.txt").exits(0);
    handout
        .run("run -- round-trip cases/gophers.txt")
        .exits(1)
        .says("`load` cannot be called");
}

#[test]
fn reuse_is_a_remark_unless_it_has_points() {
    let by_value = [("fn translate(&self", "fn translate(self")];
    let remarked = handout_with(&by_value).run("run -- check").exits(0);
    remarked.says("Remark (it costs no points): `translate`");

    let desk = Desk::new();
    desk.small_assignment("[points]\nbuild = 1\nload = 1\ntranslate = 1\nreuse = 1");
    let handout = Handout::rust(&desk, "-a hw");
    handout.write("src/lib.rs", edited(&model_answer(), &by_value));
    handout
        .run("run -- check")
        .exits(1)
        .says("translate 1 of 1, reuse 0 of 1");
}

#[test]
fn printing_that_uses_up_the_time_is_explained() {
    let desk = Desk::new();
    desk.small_assignment("[limits]\ncpu_seconds = 0.5\nlarge_cpu_seconds = 0.5")
        .write("hw/cases/visible/long.txt", "go gophers ".repeat(30_000));
    let handout = Handout::rust(&desk, "-a hw");
    let printing = "let bit = input.next_bit(); dbg!([bit; 200]);";
    let mut answers = vec![edited(
        &model_answer(),
        &[("let bit = input.next_bit();", printing)],
    )];
    answers.extend(PRINT_TOO_MUCH.map(|id| Table::read("rust.toml").source(id)));
    for answer in answers {
        let ran = handout
            .write("src/lib.rs", answer)
            .run("run -- check")
            .exits(1);
        ran.says("translate 1 of 2")
            .says("`translate`: Debug printing used up the time");
    }
}

#[test]
fn a_crate_that_the_grader_lacks_is_refused() {
    let handout = handout_with(&[("use std::cmp", "use huffman_judge as _;\nuse std::cmp")]);
    let manifest = std::fs::read_to_string(handout.path("Cargo.toml")).unwrap();
    let added = "[dependencies]\nhuffman-judge = { path = \"judge\" }";
    handout.write("Cargo.toml", manifest.replace("[dependencies]", added));
    handout
        .run("run -- check")
        .exits(1)
        .says("The code uses an outside crate");
}

#[test]
fn watching_checks_again_after_each_save() {
    let handout = handout_with(&last_dropped());
    let mut command = handout.command("run -q -- check --watch gophers");
    let mut watcher = Watcher::start(command.stderr(std::process::Stdio::null()));
    assert_has(&watcher.next_screen(), LAST_DROPPED);
    handout.write("src/lib.rs", "this does not compile");
    assert!(!watcher.next_screen().contains("passed"));
    handout.write("src/lib.rs", model_answer());
    assert_has(&watcher.next_screen(), "3 passed, 0 failed");
}
