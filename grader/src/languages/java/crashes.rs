//! Reads the messages of the driver's `Failure`.

use crate::languages::protocol::CrashReader;
use crate::model::{CrashKind, Ending};

pub const READER: CrashReader = CrashReader {
    kind_of,
    last_words: |_| None,
};

/// The starter's stub, and those that editors generate.
const STUBS: [&str; 5] = [
    "todo",
    "unimplemented",
    "not implemented",
    "not yet implemented",
    "not supported yet",
];

pub const SHORTAGE: &str = "this machine ran short of threads or memory for a JVM; lower --jobs";

/// Whether the machine refused a thread that the rubric allows.
pub fn is_shortage(ending: &Ending) -> bool {
    matches!(ending, Ending::Crashed(crash) if crash.message == "was refused a thread")
}

fn kind_of(message: &str) -> CrashKind {
    let (_, said) = message.split_once(": ").unwrap_or_default();
    let said = said.to_lowercase();
    if STUBS.iter().any(|stub| said.starts_with(stub)) {
        return CrashKind::NotImplemented;
    }
    let known = [
        ("with no bits left", CrashKind::ReadPastEnd),
        ("overflowed the stack", CrashKind::StackOverflow),
        ("with System.exit", CrashKind::Exit),
        ("ArithmeticException: integer overflow", CrashKind::Overflow),
        ("threw MalformedInputException", CrashKind::NotText),
    ];
    let found = known.iter().find(|(words, _)| message.contains(words));
    found.map_or(CrashKind::Other, |&(_, kind)| kind)
}
