//! One case, in the clean form that every later stage reads.

use anyhow::Result;
use huffman::{BitOutputStream, HuffmanCode};

use crate::model::Operation;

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
