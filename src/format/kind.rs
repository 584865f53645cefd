//! The list of formats and the ways in which they differ.

use std::fmt;

use super::duke;
use crate::code::HuffmanCode;
use crate::codec::BitOrder;
use crate::counts::leaves;
use crate::merge;
use crate::tree::Node;

/// A course's layout for a compressed file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// UW CSE 123 and later CSE 143: a count of padding bits, then bits, lowest first.
    #[default]
    P3,
    /// CSE 143 in 2015: the same, highest bit first.
    P3Msb,
    /// Older CSE 143: no header, and `PSEUDO_EOF` at the end.
    P3Eof,
    /// Princeton's algs4: the tree, the text's length, then bits.
    Algs4,
    /// Duke: a magic number, the tree, bits and `PSEUDO_EOF`.
    Duke,
    /// Older Duke: 256 counts in place of the tree.
    DukeCounts,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::P3,
        Self::P3Msb,
        Self::P3Eof,
        Self::Algs4,
        Self::Duke,
        Self::DukeCounts,
    ];

    /// The name that `--format` takes, such as `p3-msb`.
    pub fn name(self) -> &'static str {
        match self {
            Self::P3 => "p3",
            Self::P3Msb => "p3-msb",
            Self::P3Eof => "p3-eof",
            Self::Algs4 => "algs4",
            Self::Duke => "duke",
            Self::DukeCounts => "duke-counts",
        }
    }

    /// The format with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.name() == name)
    }

    /// The format whose magic number `file` begins with. Only Duke's have one.
    pub fn from_magic(file: &[u8]) -> Option<Self> {
        match u32::from_be_bytes(*file.first_chunk()?) {
            duke::TREE_MAGIC => Some(Self::Duke),
            duke::COUNTS_MAGIC => Some(Self::DukeCounts),
            _ => None,
        }
    }

    /// Whether the code is kept in a `.code` file, apart from the bits.
    pub fn has_code_file(self) -> bool {
        matches!(self, Self::P3 | Self::P3Msb | Self::P3Eof)
    }

    /// The code that this format's course builds for a text with these counts.
    pub fn code_for(self, counts: &[u64; 256]) -> HuffmanCode {
        let root = match merge::with_heap(&leaves(counts, self.has_end_mark()), |_| {}) {
            tree if self.has_code_file() => tree.without_empty_path(),
            // A stored tree cannot be empty.
            Node::Vacant => Node::Leaf(0),
            tree => tree,
        };
        HuffmanCode { root }
    }

    pub(super) fn has_end_mark(self) -> bool {
        matches!(self, Self::P3Eof | Self::Duke | Self::DukeCounts)
    }

    pub(super) fn bit_order(self) -> BitOrder {
        match self {
            Self::P3 | Self::P3Eof => BitOrder::LowestFirst,
            Self::P3Msb | Self::Algs4 | Self::Duke | Self::DukeCounts => BitOrder::HighestFirst,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
