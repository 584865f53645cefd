//! What an operation is given, together with the right answer.

use std::collections::{BTreeMap, BTreeSet};

use crate::listing;
use crate::method::Operation;

/// A text of this size or more gets the longer time limit.
pub const LARGE_TEXT: usize = 32 << 10;

/// A byte and its path.
pub type Leaf = (u8, String);

/// A case or a probe.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    /// How often each byte occurs. None where the code is simply given.
    pub counts: Option<Box<[u64; 256]>>,
    /// The code, in preorder. It is optimal for the counts.
    pub code: Vec<Leaf>,
    /// The message. None where there is nothing to translate.
    pub text: Option<Vec<u8>>,
}

impl Input {
    /// An input whose code is read from `code_file`, which must be valid.
    pub fn new(counts: Option<Box<[u64; 256]>>, code_file: &str, text: Option<Vec<u8>>) -> Self {
        let code = listing::parse(code_file.as_bytes()).unwrap_or_default();
        Self { counts, code, text }
    }

    /// The code as a `.code` file.
    pub fn code_file(&self) -> String {
        listing::file(&self.code)
    }

    /// The message's bits, as `0` and `1`.
    pub fn bits(&self) -> String {
        spell(&self.code, self.text()).unwrap_or_default()
    }

    /// The message, which is empty where there is none.
    pub fn text(&self) -> &[u8] {
        self.text.as_deref().unwrap_or_default()
    }

    /// How often `byte` occurs.
    pub fn count(&self, byte: u8) -> u64 {
        let counts = self.counts.as_ref();
        counts.map_or(0, |counts| counts[usize::from(byte)])
    }

    /// The sum of the counts.
    pub fn total(&self) -> u64 {
        let counts = self.code.iter().map(|leaf| self.count(leaf.0));
        counts.fold(0, u64::saturating_add)
    }

    /// The path of `byte`, which is empty if it has none.
    pub fn path(&self, byte: u8) -> &str {
        let leaf = self.code.iter().find(|leaf| leaf.0 == byte);
        leaf.map_or("", |leaf| &leaf.1)
    }

    /// Roughly how many bytes `operation` has to read and write.
    pub fn size(&self, operation: Operation) -> usize {
        let code: usize = self.code.iter().map(|leaf| leaf.1.len() + 4).sum();
        match operation {
            Operation::Build | Operation::Load => code,
            Operation::Translate | Operation::Reuse => code + self.text().len(),
        }
    }

    /// Whether it has all that `operation` needs.
    pub fn suits(&self, operation: Operation) -> bool {
        match operation {
            Operation::Build => self.counts.is_some(),
            Operation::Load => true,
            Operation::Translate => self.text.is_some(),
            Operation::Reuse => self.counts.is_some() && self.text.is_some(),
        }
    }

    /// False for a message with no bits, on which `translate` has nothing to do.
    pub fn has_work(&self, operation: Operation) -> bool {
        match operation {
            Operation::Build | Operation::Load | Operation::Reuse => true,
            Operation::Translate => !self.text().is_empty(),
        }
    }

    /// The start of what `operation` is given, in one or two lines.
    pub fn describe(&self, operation: Operation) -> String {
        let counts = || {
            let mut bytes: Vec<_> = self.code.iter().map(|leaf| leaf.0).collect();
            bytes.sort_unstable();
            let count = |&byte: &u8| format!("{}={}", byte_label(byte), self.count(byte));
            first_few("counts:", bytes.iter().map(count).collect())
        };
        let code = || {
            let leaf = |(byte, path): &Leaf| format!("{}={}", byte_label(*byte), cut(path, 20));
            first_few("code:", self.code.iter().map(leaf).collect())
        };
        match operation {
            Operation::Build => counts(),
            Operation::Load => code(),
            Operation::Translate => match self.bits() {
                bits if bits.is_empty() => format!("{}\nbits: (none)", code()),
                bits if bits.len() <= 60 => format!("{}\nbits: {bits}", code()),
                bits => format!("{}\nbits: {}… ({} in all)", code(), &bits[..48], bits.len()),
            },
            Operation::Reuse => {
                let start = &self.text()[..self.text().len().min(60)];
                let text = start.escape_ascii().to_string();
                format!("{}\nmessage: {}", counts(), cut(&text, 48))
            }
        }
    }

    /// Whether `operation` is given the same thing in `other`.
    pub(crate) fn is_same_for(&self, operation: Operation, other: &Self) -> bool {
        match operation {
            Operation::Build => self.counts == other.counts,
            Operation::Load => self.code == other.code,
            Operation::Translate => self.code == other.code && self.text == other.text,
            Operation::Reuse => self.counts == other.counts && self.text == other.text,
        }
    }

    /// Whether two leaves or branches of the code weigh the same.
    pub(crate) fn has_ties(&self) -> bool {
        let mut weights = BTreeMap::<&str, u128>::new();
        for (byte, path) in &self.code {
            for depth in 1..=path.len() {
                *weights.entry(&path[..depth]).or_default() += u128::from(self.count(*byte));
            }
        }
        BTreeSet::from_iter(weights.values()).len() < weights.len()
    }

    pub(crate) fn longest_path(&self) -> usize {
        let lengths = self.code.iter().map(|leaf| leaf.1.len());
        lengths.max().unwrap_or(0)
    }
}

/// The bits of `text` in the code that a student has just saved. None if that is not a
/// prefix code with a path for each byte of the text, so that `reuse` cannot go on.
pub fn reuse_bits(saved: &[u8], text: &[u8]) -> Option<String> {
    let leaves = listing::parse(saved).ok()?;
    if leaves.is_empty() || listing::clash(&leaves).is_some() {
        return None;
    }
    spell(&leaves, text)
}

pub(crate) fn spell(code: &[Leaf], text: &[u8]) -> Option<String> {
    let mut paths = [None; 256];
    for (byte, path) in code {
        paths[usize::from(*byte)] = Some(path.as_str());
    }
    text.iter().map(|&byte| paths[usize::from(byte)]).collect()
}

/// A byte for people to read: `a`, `space` or `0xE9`.
pub fn byte_label(byte: u8) -> String {
    match byte {
        b' ' => "space".into(),
        b'\n' | b'\r' | b'\t' => byte.escape_ascii().to_string(),
        byte if byte.is_ascii_graphic() => char::from(byte).into(),
        byte => format!("0x{byte:02X}"),
    }
}

/// A byte's number and its label: `97 (a)`.
pub fn byte_name(byte: u8) -> String {
    format!("{byte} ({})", byte_label(byte))
}

/// At most `most` characters of an ASCII text.
pub(crate) fn cut(text: &str, most: usize) -> String {
    match text.get(..most - 1) {
        Some(start) if text.len() > most => format!("{start}…"),
        _ => text.into(),
    }
}

fn first_few(title: &str, mut items: Vec<String>) -> String {
    const MOST: usize = 8;
    if items.len() > MOST {
        let more = format!("and {} more", items.len() - MOST);
        items.splice(MOST.., [more]);
    }
    format!("{title} {}", items.join(", "))
}
