//! Reads the messages of the driver's `Failure`.

use crate::language::protocol::CrashReader;
use crate::outcome::{CrashKind, Ending};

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

/// What to tell staff, if the code was refused something that the rubric allows.
pub fn our_fault(ending: &Ending) -> Option<&'static str> {
    let Ending::Crashed(crash) = ending else {
        return None;
    };
    match crash.message.as_str() {
        "was refused a thread" => Some(SHORTAGE),
        "was refused a file channel" => Some(
            "this answer opens a file of its own through java.nio, for which this JDK needs a \
             socket that the sandbox refuses; grade it with JAVA_HOME set to a newer JDK",
        ),
        _ => None,
    }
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
