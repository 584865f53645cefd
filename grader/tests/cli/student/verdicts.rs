//! Both starters' tests apply the grader's rules and limits, on code that misbehaves to order.

use super::handouts::Handout;
use crate::support::{Desk, Ran};

/// Each case's name, what `save` writes for it, and whether that passes.
/// The counts are a=1, b=1 and c=100 or more.
const ANSWERS: [(&str, &str, bool); 13] = [
    ("golden", "97\n00\n98\n01\n99\n1\n", true),
    (
        "other-ties",
        "99\r\n0 \r\n98\r\n10\r\n97\r\n11\r\n\r\n",
        true,
    ),
    ("costly", "97\n0\n98\n10\n99\n11", false),
    ("backwards", "98\n11\n97\n10\n99\n0\n", false),
    ("clashing", "99\n0\n97\n00\n98\n11\n", false),
    ("lacking", "99\n0\n97\n1\n", false),
    ("extra", "99\n0\n97\n10\n98\n110\n0\n111\n", false),
    ("repeated", "99\n0\n97\n10\n98\n110\n98\n111\n", false),
    ("padded", "099\n0\n97\n10\n98\n11\n", false),
    ("cut-short", "99\n0\n97\n10\n98\n", false),
    ("exits", "exit", false),
    ("floods", "flood", false),
    ("sleeps", "sleep", false),
];

const RUST: &str = r#"
use std::io::{Result, Write};
pub struct HuffmanCode(&'static str);
impl HuffmanCode {
    pub fn from_counts(counts: &[u64]) -> Self {
        Self([ANSWERS].get((counts[99] as usize).wrapping_sub(100)).unwrap_or(&""))
    }
    pub fn save(self, mut out: impl Write) -> Result<()> {
        println!("a debug print");
        match self.0 {
            "exit" => std::process::exit(0),
            "flood" => return write!(out, "97\n00\n98\n01\n99\n1{}", " ".repeat(2_000_000)),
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
    HuffmanCode(int[] counts) { answer = new String[] {ANSWERS}[counts[99] - 100]; }
    void save(java.io.OutputStream out) throws Exception {
        System.out.println("a debug print");
        switch (answer) {
            case "exit" -> System.exit(0);
            case "flood" -> out.write(("97\n00\n98\n01\n99\n1" + " ".repeat(2_000_000)).getBytes());
            case "sleep" -> Thread.sleep(30_000);
        }
        out.write(answer.equals("flood") ? new byte[0] : answer.getBytes());
    }
}"#;

/// An assignment in hw/ with a case for each of [`ANSWERS`].
fn desk() -> Desk {
    let desk = Desk::new();
    desk.small_assignment("[limits]\noutput_mb = 1\nidle_seconds = 0.5");
    for ((name, ..), count) in ANSWERS.iter().zip(100..) {
        let counts = format!("97 1\n98 1\n99 {count}\n");
        desk.write(&format!("hw/cases/visible/{name}.counts"), counts);
    }
    desk
}

fn with_answers(source: &str) -> String {
    let answers = ANSWERS.map(|(_, answer, _)| format!("{answer:?}"));
    source.replace("ANSWERS", &answers.join(", "))
}

#[test]
fn the_rust_check_applies_the_graders_rules() {
    let handout = Handout::rust(&desk(), "-a hw");
    handout.write("src/lib.rs", with_answers(RUST));
    let ran = handout.run("test build/").exits(101);
    assert_verdicts(&ran, |name, passes| {
        let verdict = if passes { "ok" } else { "FAILED" };
        format!("::{} ... {verdict}\n", name.replace('-', "_"))
    });
    let sleeps = handout.run("run -q -- check build/sleeps").exits(1);
    sleeps.says("asleep or waiting").says("| a debug print");
}

#[test]
fn the_java_tests_apply_the_graders_rules() {
    let desk = desk();
    let Some(handout) = Handout::java(&desk, "-a hw") else {
        return;
    };
    handout.write("HuffmanCode.java", with_answers(JAVA));
    let ran = handout.run("tests/RunTests.java build/").exits(1);
    assert_verdicts(&ran, |name, passes| {
        format!(
            "{}build/{name}\n",
            if passes { "ok      " } else { "FAILED  " }
        )
    });
}

fn assert_verdicts(ran: &Ran, line: fn(&str, bool) -> String) {
    for (name, _, passes) in ANSWERS {
        assert!(
            ran.stdout.contains(&line(name, passes)),
            "{name}:\n{}",
            ran.stdout
        );
    }
}
