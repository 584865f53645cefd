//! Hashes the cases, with the settings that the first release hashed beside them.
//!
//! Stored results hold this hash, so the bytes that are hashed must never change.

use std::time::Duration;

use anyhow::Result;
use huffman_judge::Operation;

use super::Case;
use crate::assignment::Rubric;
use crate::kinds::huffman_code::options::Options;
use crate::sandbox::Limits;

pub fn fingerprint<'a>(
    rubric: &Rubric,
    cases: impl Iterator<Item = &'a Case>,
) -> Result<blake3::Hash> {
    let limits = [
        rubric.limits(),
        rubric.large_limits(),
        rubric.compile_limits(),
    ];
    let limits = limits.map(limits_text).join(", ");
    let exact_ties = Options::of(rubric)?.exact_ties;
    let mut hasher = blake3::Hasher::new();
    hasher.update(format!("({exact_ties}, {limits}) {}", rubric.seed).as_bytes());
    if !rubric.give_up_on_hangs {
        hasher.update(b"never give up");
    }
    if rubric.operations().contains(&Operation::Reuse.name()) {
        hasher.update(b"reuse");
    }
    for case in cases {
        hasher.update(case_text(case).as_bytes());
        if let Some(message) = &case.message {
            hasher.update(blake3::hash(&message.text).as_bytes());
        }
    }
    Ok(hasher.finalize())
}

fn limits_text(limits: Limits) -> String {
    let Limits {
        cpu,
        idle,
        memory,
        stack,
        threads,
        output,
    } = limits;
    let (cpu, idle) = (duration_text(cpu), duration_text(idle));
    format!(
        "Limits {{ cpu: {cpu}, idle: {idle}, memory: {memory}, stack: {stack}, \
         threads: {threads}, output: {output} }}"
    )
}

/// `2s`, `1.25s` or `100ms`. No limit is shorter than a millisecond.
fn duration_text(time: Duration) -> String {
    let nanos = time.subsec_nanos();
    let (number, unit) = match time.as_secs() {
        0 => (
            format!("{}.{:06}", nanos / 1_000_000, nanos % 1_000_000),
            "ms",
        ),
        seconds => (format!("{seconds}.{nanos:09}"), "s"),
    };
    format!(
        "{}{unit}",
        number.trim_end_matches('0').trim_end_matches('.')
    )
}

fn case_text(case: &Case) -> String {
    let counts = match &case.counts {
        Some(counts) => format!("Some([{}])", counts.map(|n| n.to_string()).join(", ")),
        None => "None".into(),
    };
    let (name, code) = (quoted(&case.name), quoted(&case.code));
    format!("({name}, {}, {counts}, {code})", case.hidden)
}

fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '\'' => quoted.push(character),
            _ => quoted.extend(character.escape_debug()),
        }
    }
    quoted + "\""
}
