//! Reads the visible cases. A test is one operation on one case.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use huffman_judge::{Input, Operation};
use huffman_support::BitInputStream;

use crate::Result;
use crate::settings::{CASES, REUSE_HAS_POINTS};

/// One operation on one case.
pub struct Test {
    pub operation: Operation,
    pub case: String,
    pub input: Arc<Input>,
}

impl Test {
    /// Its name in the grader's feedback, such as `translate/two-symbols`.
    pub fn name(&self) -> String {
        format!("{}/{}", self.operation.name(), self.case)
    }

    /// Its name under `cargo test`, such as `translate_restores_the_text::two_symbols`.
    pub fn long_name(&self) -> String {
        let behaviour = match self.operation {
            Operation::Build => "makes_an_optimal_code",
            Operation::Load => "keeps_the_code",
            Operation::Translate => "restores_the_text",
            Operation::Reuse => "keeps_a_built_code_working",
        };
        let operation = self.operation.name();
        format!("{operation}_{behaviour}::{}", folded(&self.case))
    }

    /// Whether either name holds `text`, whichever of `-` and `_` it is spelt with.
    pub fn matches(&self, text: &str) -> bool {
        let names = [self.name(), self.long_name()];
        names
            .iter()
            .any(|name| folded(name).contains(&folded(text)))
    }
}

fn folded(name: &str) -> String {
    name.to_lowercase().replace(['-', ' '], "_")
}

/// The names of the cases, in alphabetical order.
pub fn names(tests: &[Test]) -> Vec<&str> {
    let mut names: Vec<_> = tests.iter().map(|test| test.case.as_str()).collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// Every test, in the order of the operations, and the smallest first within each.
pub fn tests() -> Result<Vec<Test>> {
    let folder = crate::home().join(CASES);
    let mut tests = Vec::new();
    for entry in fs::read_dir(&folder).map_err(|error| damaged(&folder, error))? {
        let file = entry.map_err(|error| damaged(&folder, error))?.file_name();
        let file = file.to_string_lossy();
        // macOS leaves a file named ._NAME beside each file on some disks.
        let Some(case) = file.strip_suffix(".code").filter(|c| !c.starts_with("._")) else {
            continue;
        };
        let input = Arc::new(read_case(|ending| folder.join(format!("{case}.{ending}")))?);
        for operation in Operation::ALL {
            if input.suits(operation) && (REUSE_HAS_POINTS || !operation.uses_code_again()) {
                let (case, input) = (case.into(), input.clone());
                tests.push(Test {
                    operation,
                    case,
                    input,
                });
            }
        }
    }
    tests.sort_by_cached_key(|test| (test.operation, test.input.size(test.operation), test.name()));
    Ok(tests)
}

fn read_case(file: impl Fn(&str) -> PathBuf) -> Result<Input> {
    let read = |ending| fs::read(file(ending)).map_err(|error| damaged(&file(ending), error));
    let optional = |ending| file(ending).exists().then(|| read(ending)).transpose();
    let own_text = optional("txt")?;
    let counts = match optional("counts")? {
        Some(list) => Some(listed_counts(&list).ok_or_else(|| changed(&file("counts")))?),
        None => own_text.as_deref().map(crate::client::count),
    };
    let code = String::from_utf8_lossy(&read("code")?).into_owned();
    let text = optional("message")?.or(own_text);
    let input = Input::new(counts.map(Box::new), &code, text);
    if input.code.is_empty() {
        return Err(changed(&file("code")));
    }
    // An editor or git may have changed the line ends of a text, which right code would fail on.
    if let Some(short) = optional("short")? {
        let ending = if input.counts.is_some() {
            "txt"
        } else {
            "message"
        };
        let mut bits = BitInputStream::new(short).map_err(|_| changed(&file("short")))?;
        let is_next = |digit: u8| bits.has_next_bit() && bits.next_bit() == digit - b'0';
        if input.text.is_none() || !input.bits().bytes().all(is_next) || bits.has_next_bit() {
            return Err(changed(&file(ending)));
        }
    }
    Ok(input)
}

/// The counts in a file with a byte and its count on each line.
fn listed_counts(list: &[u8]) -> Option<[u64; 256]> {
    let mut counts = [0; 256];
    for line in std::str::from_utf8(list).ok()?.lines() {
        let mut words = line.split('#').next()?.split_whitespace();
        if let Some(byte) = words.next() {
            counts[usize::from(byte.parse::<u8>().ok()?)] = words.next()?.parse().ok()?;
        }
    }
    Some(counts)
}

fn changed(file: &Path) -> String {
    damaged(file, "it is not as it was handed out")
}

fn damaged(file: &Path, cause: impl Display) -> String {
    let file = file.display();
    format!("cannot use {file}: {cause}; restore it from a fresh copy of the assignment")
}
