//! Writes the judge's words, probes and signs as a table, which the Java starter's tests read.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use huffman_judge::{CRASH_WORDS, DIAGNOSES, Input, Method, probes, triggers};

use super::signs::{self, constant};
use crate::files::NewFile;
use crate::kinds::huffman_code::cases::Case;

const HEADER: &str = "\
# The grader's words for mistakes, and its signs of them. Written by `grader handout`.
# Each row begins with its kind. Tabs separate the cells.
#   words    key, title, hint, section of README.md
#   section  method, its section of README.md
#   crash    words in the message of a crash, the kind of crash
#   probe    name, leaves, message in hex, how often the message repeats. A leaf is its byte, its
#            count, how many bits its path shares with the path before it, and the other bits.
#   trigger  key, size, methods, probes that must pass, probes that must fail, cases that have it.
#            If the size says exact, one such case that passes refutes the trigger.
#   sign     situation, probe, method, key, clear or vague, and the endings and the checksums of
#            outputs that show it. A vague sign counts only if no trigger fits.
";

/// They are the same for every assignment, and take a moment to work out.
static SIGNS: LazyLock<Vec<String>> = LazyLock::new(signs::rows);

/// The table for an assignment with these visible cases.
pub fn test_files(cases: &[Case]) -> Vec<NewFile> {
    let mut rows = Vec::new();
    for words in DIAGNOSES {
        let section = words.section.unwrap_or_default();
        rows.push(["words", words.key, words.title, words.hint, section].join("\t"));
    }
    rows.extend(signs::unknown_words());
    for method in Method::ALL {
        rows.push(["section", constant(method), method.section()].join("\t"));
    }
    rows.extend(
        CRASH_WORDS
            .iter()
            .map(|(words, kind)| format!("crash\t{words}\t{kind:?}")),
    );

    let mut named = Vec::from(signs::named_probes().map(|(name, probe)| (name.into(), probe)));
    named.push(("shuffled".into(), probes::with_bytes(b"cebgfad")));
    rows.extend(trigger_rows(cases, &mut named));
    rows.extend(named.iter().map(|(name, probe)| probe_row(name, probe)));
    rows.extend(SIGNS.iter().cloned());
    vec![NewFile::new(
        "tests/signs.tsv",
        format!("{HEADER}{}\n", rows.join("\n")),
    )]
}

/// The triggers that some case has. Their probes are added to `named`.
fn trigger_rows(cases: &[Case], named: &mut Vec<(String, Input)>) -> Vec<String> {
    let mut names_of = |probes: &[Input]| {
        let name = |probe: &Input| {
            if let Some((name, _)) = named.iter().find(|(_, known)| known == probe) {
                return name.clone();
            }
            named.push((named.len().to_string(), probe.clone()));
            (named.len() - 1).to_string()
        };
        Vec::from_iter(probes.iter().map(name)).join(" ")
    };
    let cases = Vec::from_iter(cases.iter().map(|case| (case.name.as_str(), case.input())));
    let mut rows = Vec::new();
    for trigger in triggers() {
        let having = cases.iter().filter(|(_, input)| (trigger.is_in)(input));
        let having = BTreeSet::from_iter(having.map(|&(name, _)| name));
        let treated = || trigger.treated.iter();
        if having.is_empty() || treated().any(|probe| i32::try_from(probe.total()).is_err()) {
            continue;
        }
        let is_small = treated().all(|probe| probe.code.len() <= probes::plain().code.len());
        let methods = Vec::from_iter(trigger.methods.iter().map(|&method| constant(method)));
        rows.push(format!(
            "trigger\t{}\t{}{}\t{}\t{}\t{}\t{}",
            trigger.diagnosis.key,
            if is_small { "small" } else { "large" },
            if trigger.is_exact { " exact" } else { "" },
            methods.join(" "),
            names_of(&trigger.controls),
            names_of(&trigger.treated),
            Vec::from_iter(having).join("\t")
        ));
    }
    rows
}

fn probe_row(name: &str, probe: &Input) -> String {
    let mut before = "";
    let leaves = probe.code.iter().map(|(byte, path)| {
        let same = path.bytes().zip(before.bytes()).take_while(|(a, b)| a == b);
        let shared = same.count();
        before = path;
        format!("{byte}:{}:{shared}:{}", probe.count(*byte), &path[shared..])
    });
    let leaves = Vec::from_iter(leaves).join(" ");
    let text = probe.text();
    let repeats = |&length: &usize| text.chunks(length).all(|chunk| *chunk == text[..length]);
    let period = (1..=text.len()).find(repeats).unwrap_or(1);
    let hex = String::from_iter(text.iter().take(period).map(|byte| format!("{byte:02x}")));
    format!("probe\t{name}\t{leaves}\t{hex}\t{}", text.len() / period)
}
