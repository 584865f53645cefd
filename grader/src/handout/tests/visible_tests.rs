//! Runs the visible tests of a real handout, in each language, on code that misbehaves to order.

#![allow(clippy::disallowed_methods, reason = "these tests run our own code")]

#[path = "../../../tests/cli/java/jdk.rs"]
mod jdk;

use std::path::Path;
use std::process::Command;

use super::*;

/// Each case's name, what `save` writes for it, and what its test then says.
/// The counts are a=1, b=1 and c=2 or more.
const ANSWERS: [(&str, &str, Option<&str>); 13] = [
    ("golden", GOLDEN, None),
    (
        "other_ties",
        "98\r\n00 \r\n97\r\n01\r\n99\r\n1\r\n\r\n",
        None,
    ),
    (
        "costly",
        "97\n0\n98\n10\n99\n11",
        Some("but an optimal one needs"),
    ),
    ("backwards", "98\n11\n97\n10\n99\n0\n", Some("preorder")),
    ("clashing", "99\n0\n97\n00\n98\n11\n", Some("is a prefix")),
    (
        "lacking",
        "99\n0\n97\n1\n",
        Some("98 occurs but has no path"),
    ),
    (
        "extra",
        "99\n0\n97\n10\n98\n110\n0\n111\n",
        Some("0 is listed but never"),
    ),
    (
        "repeated",
        "99\n0\n97\n10\n98\n110\n98\n111\n",
        Some("98 is listed twice"),
    ),
    (
        "padded",
        "099\n0\n97\n10\n98\n11\n",
        Some("Line 1 should be a byte"),
    ),
    (
        "cut_short",
        "99\n0\n97\n10\n98\n",
        Some("Line 6 should be a path"),
    ),
    ("exits", "exit", Some("ended before your method returned")),
    ("recurses", "recurse", Some("Look for recursion")),
    ("sleeps", "sleep", Some("Stopped after")),
];
const GOLDEN: &str = "99\n0\n97\n10\n98\n11\n";

const RUST: &str = r#"
use std::io::{BufRead, Result, Write};
pub struct HuffmanCode(&'static str);
fn recurse(depth: u32) -> u32 { if depth == 0 { 0 } else { 1 + recurse(depth - 1) } }
impl HuffmanCode {
    pub fn from_counts(counts: &[u64]) -> Self { Self([ANSWERS][counts[99] as usize - 2]) }
    pub fn load(_: &mut dyn BufRead) -> Result<Self> { Ok(Self("")) }
    pub fn translate<B, W>(self, _: B, _: W) -> Result<()> { Ok(()) }
    pub fn save(self, mut out: impl Write) -> Result<()> {
        println!("a debug print");
        match self.0 {
            "exit" => std::process::exit(0),
            "recurse" => { recurse(50_000_000); }
            "sleep" => std::thread::sleep(std::time::Duration::from_secs(30)),
            _ => {}
        }
        out.write_all(self.0.as_bytes())
    }
}"#;

const JAVA: &str = r#"
package course;
class HuffmanCode {
    final String answer;
    static int recurse(int depth) { return depth == 0 ? 0 : 1 + recurse(depth - 1); }
    HuffmanCode(int[] counts) { answer = new String[] {ANSWERS}[counts[99] - 2]; }
    HuffmanCode(java.util.Scanner in) { answer = ""; }
    void translate(BitInputStream in, java.io.OutputStream out) {}
    void save(java.io.PrintStream out) throws Exception {
        System.out.println("a debug print");
        switch (answer) {
            case "exit" -> System.exit(0);
            case "recurse" -> recurse(50_000_000);
            case "sleep" -> Thread.sleep(30_000);
        }
        out.print(answer);
    }
}"#;

/// A handout with a case for each of [`ANSWERS`], and `source` as the student's `file`.
fn handout(language: LanguageId, file: &str, source: &str) -> tempfile::TempDir {
    let cases = ANSWERS.iter().zip(2..).map(|(&(name, ..), count)| {
        // Only a large text gets the short time limit.
        let text = (name == "sleeps").then(|| "a".repeat(40_000));
        let mut case = case(name, Some([1, 1]), text.as_deref());
        case.counts.as_mut().unwrap()[99] = count;
        case.code = GOLDEN.into();
        case
    });
    let cases: Vec<_> = cases.collect();
    let rubric = Rubric::parse("limits = { cpu_seconds = 0.1, large_cpu_seconds = 0.1 }").unwrap();
    let folder = tempfile::tempdir().unwrap();
    crate::files::write_all(folder.path(), &files(language, &rubric, &cases).unwrap()).unwrap();
    let answers = ANSWERS
        .map(|(_, answer, _)| format!("{answer:?}"))
        .join(", ");
    fs::write(
        folder.path().join(file),
        source.replace("ANSWERS", &answers),
    )
    .unwrap();
    folder
}

/// Runs the `build` tests, and looks for each failure under its own test's name.
fn assert_verdicts(folder: &Path, command: &[&str]) {
    let ran = Command::new(command[0])
        .args(&command[1..])
        .arg("build_")
        .current_dir(folder)
        .env_remove("CARGO_TARGET_DIR")
        .env_remove("RUST_TEST_NOCAPTURE")
        .output()
        .unwrap();
    let said = String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap();
    assert!(!ran.status.success() && said.contains("2 passed"), "{said}");
    assert!(
        said.contains("a debug print") && !said.contains("warning"),
        "{said}"
    );
    for (name, _, failure) in ANSWERS {
        let Some(failure) = failure else { continue };
        let mut reports = said.split("optimal_code::");
        let found = reports.any(|report| report.starts_with(name) && report.contains(failure));
        assert!(found, "{name} should say {failure:?}:\n{said}");
    }
}

#[test]
fn cargo_test_applies_the_graders_rules() {
    let folder = handout(LanguageId::Rust, "src/lib.rs", RUST);
    assert_verdicts(
        folder.path(),
        &[env!("CARGO"), "test", "--offline", "--test", "visible"],
    );
}

#[test]
fn the_java_runner_applies_the_graders_rules() {
    let Some(tools) = jdk::tools("the starter's runner") else {
        return;
    };
    let folder = handout(LanguageId::Java, "HuffmanCode.java", JAVA);
    let java = tools.join("java").display().to_string();
    assert_verdicts(folder.path(), &[&java, "tests/RunTests.java"]);

    // The grader gives nothing for a private member, so no test may pass with one.
    let private = JAVA.replace("void translate", "private void translate");
    let folder = handout(LanguageId::Java, "HuffmanCode.java", &private);
    let mut command = Command::new(java);
    let ran = command
        .args(["tests/RunTests.java", "build_"])
        .current_dir(folder.path())
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&ran.stdout);
    assert!(
        said.contains("Cannot call translate(") && said.contains("\n0 passed"),
        "{said}"
    );
}
