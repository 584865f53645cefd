//! What an answer did with one input.

use crate::method::Method;

/// One run, not yet judged.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// How it ended.
    pub ending: Ending,
    /// What the last call wrote, or as much of that as survived its failure.
    pub output: Vec<u8>,
    /// In `reuse`, what each finished call before the last one wrote.
    pub earlier: Vec<Vec<u8>>,
    /// Whether the `HuffmanCode` was made, so that `save` or `translate` was called.
    pub constructed: bool,
    /// The start of what it printed on the console.
    pub printed: Vec<u8>,
    /// Whether a limit stopped it while it was printing on the console.
    pub was_printing: bool,
}

/// How a run ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    /// Every call returned.
    #[default]
    Returned,
    /// A panic, an exception or a returned error.
    Crashed(CrashKind),
    /// This method is missing or private, or has other parameters.
    Uncallable(Method),
    /// It passed the time limit.
    Timeout,
    /// It passed the memory limit.
    OutOfMemory,
    /// It passed the output limit.
    TooMuchOutput,
}

impl Ending {
    /// Whether a run that ends so takes much longer than a right one.
    pub fn is_slow(self) -> bool {
        match self {
            Self::Returned | Self::Uncallable(_) => false,
            Self::Crashed(kind) => matches!(kind, CrashKind::StackOverflow | CrashKind::Exit),
            Self::Timeout | Self::OutOfMemory | Self::TooMuchOutput => true,
        }
    }
}

/// The crashes that say something about their cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CrashKind {
    /// The starter's own stub.
    StarterStub,
    /// Another `todo!()`, `unimplemented!()` or the like.
    NotImplemented,
    /// `unreachable!()` or the like.
    Unreachable,
    /// A bit was read after the last one.
    ReadPastEnd,
    /// The recursion went too deep.
    StackOverflow,
    /// A number did not fit its type.
    Overflow,
    /// Bytes were taken for UTF-8 and were not.
    NotText,
    /// The code ended the whole program.
    Exit,
    /// A null, or a `None` that was unwrapped.
    MissingValue,
    /// An index outside an array, a list or a string.
    BadIndex,
    /// Text was read as a number and was not one.
    NotANumber,
    /// The same, because the text has something else than digits in it.
    NotOnlyDigits,
    /// The same, because the text is empty.
    EmptyNumber,
    /// The same, because the number does not fit its type.
    NumberTooLarge,
    /// A Java queue, stack or `Scanner` had nothing more to give.
    NothingLeft,
    /// A Java queue was given items that have no order.
    NotComparable,
    /// The code returned, but a thread of its own was still at work.
    StrayThread,
    /// Any other crash.
    Other,
}

/// The words that tell a crash's kind, in Rust's and Java's messages. The first match wins.
///
/// An editor's stub may throw anything, in any letter case. So a row that begins with `threw: `
/// stands for the start of any Java exception's own message, in lower case.
pub const CRASH_WORDS: &[(&str, CrashKind)] = &[
    ("\" in README.md", CrashKind::StarterStub),
    ("threw: todo", CrashKind::NotImplemented),
    ("threw: unimplemented", CrashKind::NotImplemented),
    ("threw: not implemented", CrashKind::NotImplemented),
    ("threw: not yet implemented", CrashKind::NotImplemented),
    ("threw: not supported yet", CrashKind::NotImplemented),
    ("ended the whole program", CrashKind::Exit),
    ("ended the program with", CrashKind::Exit),
    ("not yet implemented", CrashKind::NotImplemented),
    ("not implemented", CrashKind::NotImplemented),
    ("entered unreachable code", CrashKind::Unreachable),
    ("but left a thread running", CrashKind::StrayThread),
    ("with no bits left", CrashKind::ReadPastEnd),
    ("overflowed the stack", CrashKind::StackOverflow),
    ("StackOverflowError", CrashKind::StackOverflow),
    (" with overflow", CrashKind::Overflow),
    ("TryFromIntError", CrashKind::Overflow),
    ("integer overflow", CrashKind::Overflow),
    ("Utf8Error", CrashKind::NotText),
    ("invalid utf-8 sequence", CrashKind::NotText),
    ("incomplete utf-8 byte sequence", CrashKind::NotText),
    ("MalformedInputException", CrashKind::NotText),
    ("NullPointerException", CrashKind::MissingValue),
    ("on a `None` value", CrashKind::MissingValue),
    ("IndexOutOfBoundsException", CrashKind::BadIndex),
    ("out of bounds", CrashKind::BadIndex),
    ("out of range for slice", CrashKind::BadIndex),
    ("removal index", CrashKind::BadIndex),
    ("kind: InvalidDigit", CrashKind::NotOnlyDigits),
    ("invalid digit found in string", CrashKind::NotOnlyDigits),
    ("kind: Empty", CrashKind::EmptyNumber),
    ("cannot parse integer from empty", CrashKind::EmptyNumber),
    ("For input string: \"\"", CrashKind::EmptyNumber),
    ("kind: PosOverflow", CrashKind::NumberTooLarge),
    ("number too large to fit", CrashKind::NumberTooLarge),
    ("Value out of range", CrashKind::NumberTooLarge),
    ("NumberFormatException", CrashKind::NotANumber),
    ("InputMismatchException", CrashKind::NotANumber),
    ("NoSuchElementException", CrashKind::NothingLeft),
    ("EmptyStackException", CrashKind::NothingLeft),
    ("to class java.lang.Comparable", CrashKind::NotComparable),
];

impl CrashKind {
    /// The kind that the message of a panic, an error or an exception tells.
    pub fn of_message(message: &str) -> Self {
        let thrown = match message.split_once(": ") {
            Some((start, said)) if start.starts_with("threw ") => {
                format!("threw: {}", said.to_lowercase())
            }
            _ => String::new(),
        };
        let mut known = CRASH_WORDS.iter();
        let found = known.find(|(words, _)| message.contains(words) || thrown.starts_with(words));
        found.map_or(Self::Other, |&(_, kind)| kind)
    }
}
