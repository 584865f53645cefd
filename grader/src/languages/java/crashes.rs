//! Reads what the driver says about a failure.

use crate::languages::protocol::CrashReader;
use crate::languages::tokens::Token::{Mark, Word};
use crate::languages::tokens::tokens;
use crate::model::{CrashKind, SourceFile, StackFrame};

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

/// Whether `stack` shows code that is making the text for a statement that prints it.
///
/// The driver sees only the printing itself. But `System.out.println("at " + node)` spends its
/// time before that, on joining strings and in `toString`.
pub fn is_formatting_for_console(stack: &[StackFrame], sources: &[SourceFile]) -> bool {
    let prints = |frame: &StackFrame| {
        let file = sources.iter().find(|one| one.path == frame.location.file);
        let index = (frame.location.line as usize).saturating_sub(1);
        let line = file.and_then(|file| file.text.lines().nth(index));
        matches!(
            tokens(line.unwrap_or_default(), super::SYNTAX)[..],
            [Word("System"), Mark('.'), Word("out" | "err"), ..]
        )
    };
    match stack.iter().position(prints) {
        Some(0) => true,
        Some(at) => stack[at - 1].function == "toString",
        None => false,
    }
}
