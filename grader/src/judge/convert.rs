//! Translates between the grader's types, which are stored, and those of `huffman_judge`.

use huffman::BitOutputStream;
use huffman_judge as core;

use crate::assignment::{Case, Message};
use crate::model::{Crash, CrashKind, Ending, LanguageId, Method, Operation, Outcome, Verdict};

/// Converts an enum of the core to ours of the same name and variants, and with `both` back again.
macro_rules! same_variants {
    ($name:ident: $($variant:ident),+) => {
        impl From<core::$name> for $name {
            fn from(value: core::$name) -> Self {
                match value { $(core::$name::$variant => Self::$variant),+ }
            }
        }
    };
    (both $name:ident: $($variant:ident),+) => {
        same_variants!($name: $($variant),+);
        impl From<$name> for core::$name {
            fn from(value: $name) -> Self {
                match value { $($name::$variant => Self::$variant),+ }
            }
        }
    };
}

same_variants!(both Operation: Build, Load, Translate, Reuse);
same_variants!(both Method: FromCounts, Save, Load, Translate);
same_variants!(Verdict: Pass, Wrong, Crash, Timeout, Memory, OutputLimit);

impl From<&Outcome> for core::Outcome {
    fn from(outcome: &Outcome) -> Self {
        Self {
            ending: match &outcome.ending {
                Ending::Returned => core::Ending::Returned,
                Ending::Crashed(crash) => ending_of(crash),
                Ending::Busy(_) | Ending::Idle(_) => core::Ending::Timeout,
                Ending::OutOfMemory => core::Ending::OutOfMemory,
                Ending::TooMuchOutput => core::Ending::TooMuchOutput,
            },
            output: outcome.output.clone(),
            earlier: outcome.earlier.clone(),
            constructed: outcome.constructed,
            printed: outcome.printed.clone(),
            was_printing: outcome.was_printing,
        }
    }
}

fn ending_of(crash: &Crash) -> core::Ending {
    let told = core::CrashKind::of_message(&crash.message);
    core::Ending::Crashed(match crash.kind {
        CrashKind::Uncallable(method) => return core::Ending::Uncallable(method.into()),
        CrashKind::NotImplemented if told == core::CrashKind::StarterStub => told,
        CrashKind::NotImplemented => core::CrashKind::NotImplemented,
        CrashKind::ReadPastEnd => core::CrashKind::ReadPastEnd,
        CrashKind::StackOverflow => core::CrashKind::StackOverflow,
        CrashKind::Overflow => core::CrashKind::Overflow,
        CrashKind::NotText => core::CrashKind::NotText,
        CrashKind::Exit => core::CrashKind::Exit,
        CrashKind::Other => told,
    })
}

pub fn input_of(case: &Case) -> core::Input {
    let text = case.message.as_ref().map(|message| message.text.clone());
    core::Input::new(case.counts.clone(), &case.code, text)
}

/// A probe as a visible case, which is the form that a driver is given.
pub fn case_of(input: &core::Input) -> Case {
    let message = |text: &Vec<u8>| {
        let mut bits = BitOutputStream::new();
        (input.bits().bytes()).for_each(|digit| bits.write_bit(digit - b'0'));
        let (text, short) = (text.clone(), bits.finish());
        Message { text, short }
    };
    Case {
        name: "probe".into(),
        hidden: false,
        counts: input.counts.clone(),
        code: input.code_file(),
        message: input.text.as_ref().map(message),
    }
}

/// How `language` spells the four methods.
pub fn method_name(language: LanguageId) -> fn(core::Method) -> &'static str {
    match language {
        LanguageId::Rust => core::Method::name,
        LanguageId::Java => core::Method::java_name,
    }
}
