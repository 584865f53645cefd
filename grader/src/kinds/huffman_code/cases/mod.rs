//! The cases, in the clean form that every later stage reads.

mod fingerprint;
mod generated;
mod golden;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use huffman::{BitOutputStream, HuffmanCode};
use huffman_judge::{Input, Operation};

pub use fingerprint::fingerprint;

use super::options::Options;
use crate::assignment::{self, AssignmentFiles, Rubric};

/// How often each byte occurs.
pub type Counts = [u64; 256];

/// A code, with what it is built from and what it is used on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The stem of its files.
    pub name: String,
    pub hidden: bool,
    /// The input of `build`. None where the code is simply given.
    pub counts: Option<Box<Counts>>,
    /// The golden `.code`, with `\n` after every line.
    pub code: String,
    /// None where there are only counts.
    pub message: Option<Message>,
}

/// The input and the expected output of `translate`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub text: Vec<u8>,
    /// A `.short` file in the p3 format, whatever the format of the golden file.
    pub short: Vec<u8>,
}

/// One operation on one case.
#[derive(Clone, Copy, Debug)]
pub struct Check<'a> {
    pub operation: Operation,
    pub case: &'a Case,
}

/// Those of `files` and the generated ones, from small to large.
pub fn all(
    files: &AssignmentFiles,
    rubric: &Rubric,
    warnings: &mut Vec<String>,
) -> Result<Vec<assignment::Case>> {
    let mut cases = golden::cases(files, Options::of(rubric)?, warnings)?;
    cases.extend(generated::cases(rubric.seed, rubric.generated_cases)?);
    cases.sort_by_cached_key(|case| (case.size(), case.name.clone()));
    let mut listed = Vec::new();
    for case in cases {
        let name = case.name.clone();
        if case.size() as u64 >= rubric.limits().output {
            let why = anyhow!(
                "the expected output of {name} is larger than limits.output_mb; raise that limit"
            );
            return Err(why.context(files.not_valid()));
        }
        let operations = Operation::ALL.into_iter().filter(|&one| case.grades(one));
        listed.push(assignment::Case {
            name,
            hidden: case.hidden,
            operations: operations.map(Operation::name).collect(),
            content: Arc::new(case),
        });
    }
    Ok(listed)
}

impl<'a> Check<'a> {
    pub fn of(check: &assignment::Check<'a>) -> Result<Self> {
        let operation = Operation::ALL
            .into_iter()
            .find(|one| one.name() == check.operation);
        Ok(Self {
            operation: operation.context("there is no such operation")?,
            case: check.case.content(),
        })
    }

    pub fn name(&self) -> String {
        format!("{}/{}", self.operation.name(), self.case.name)
    }
}

impl Message {
    pub fn encode(code: &HuffmanCode, text: &[u8]) -> Result<Self> {
        let mut bits = BitOutputStream::new();
        code.encode(text, &mut bits)?;
        let (text, short) = (text.into(), bits.finish());
        Ok(Self { text, short })
    }
}

impl Case {
    /// A visible case on `code`, with no counts and no message yet.
    pub fn given(name: &str, code: &HuffmanCode) -> Self {
        let lines = code.paths().into_iter();
        Self {
            name: name.into(),
            hidden: false,
            counts: None,
            code: lines
                .map(|(symbol, path)| format!("{symbol}\n{path}\n"))
                .collect(),
            message: None,
        }
    }

    /// A visible case whose code is built from `counts`.
    pub fn from_counts(name: &str, counts: &Counts) -> Self {
        Self {
            counts: Some(Box::new(*counts)),
            ..Self::given(name, &HuffmanCode::from_counts(counts))
        }
    }

    /// A visible case in which everything is derived from `text`.
    pub fn from_text(name: &str, text: &[u8]) -> Result<Self> {
        let counts = huffman::count(text);
        Ok(Self {
            message: Some(Message::encode(&HuffmanCode::from_counts(&counts), text)?),
            ..Self::from_counts(name, &counts)
        })
    }

    /// A probe as a visible case, which is the form that a driver is given.
    pub fn from_input(input: &Input) -> Self {
        let message = input.text.clone().map(|text| {
            let mut bits = BitOutputStream::new();
            for digit in input.bits().bytes() {
                bits.write_bit(digit - b'0');
            }
            let short = bits.finish();
            Message { text, short }
        });
        Self {
            name: "probe".into(),
            hidden: false,
            counts: input.counts.clone(),
            code: input.code_file(),
            message,
        }
    }

    /// In the judge's form.
    pub fn input(&self) -> Input {
        let text = self.message.as_ref().map(|message| message.text.clone());
        Input::new(self.counts.clone(), &self.code, text)
    }

    /// This case for a language whose counts cannot add up to more than `most`: where they
    /// do, they are halved until they fit, and the code is built afresh.
    pub fn with_total_at_most(&self, most: u64) -> Self {
        let too_large = |counts: &Counts| counts.iter().sum::<u64>() > most;
        match self.counts.as_deref() {
            Some(counts) if too_large(counts) => {
                let mut counts = *counts;
                // Rounding up keeps a leaf for every byte of the message.
                while too_large(&counts) {
                    counts = counts.map(|count| count.div_ceil(2));
                }
                let code = HuffmanCode::from_counts(&counts);
                let encoded = |message: &Message| Message::encode(&code, &message.text).ok();
                Self {
                    hidden: self.hidden,
                    message: self.message.as_ref().and_then(encoded),
                    ..Self::from_counts(&self.name, &counts)
                }
            }
            _ => self.clone(),
        }
    }

    /// The text of its message; empty where there is none.
    pub fn text(&self) -> &[u8] {
        self.message.as_ref().map_or(&[], |message| &message.text)
    }

    pub fn is_large(&self) -> bool {
        self.text().len() >= huffman_judge::LARGE_TEXT
    }

    /// Roughly how much there is to read.
    pub fn size(&self) -> usize {
        self.code.len() + self.text().len()
    }

    /// Whether `operation` is graded on this case.
    pub fn grades(&self, operation: Operation) -> bool {
        match operation {
            Operation::Build => self.counts.is_some(),
            Operation::Load => true,
            Operation::Translate => self.message.is_some(),
            Operation::Reuse => self.counts.is_some() && self.message.is_some(),
        }
    }
}
