//! A prefix code, with the plain bit-by-bit codec that the fast one is tested against.

use std::io::{self, BufRead, Write};
use std::mem;

use huffman_support::{BitInputStream, BitOutputStream};

use crate::code_file::{self, LoadError};
use crate::counts::leaves;
use crate::draw;
use crate::error::Error;
use crate::merge;
use crate::tree::Node;

/// A prefix code for bytes and, in some formats, [`PSEUDO_EOF`](crate::PSEUDO_EOF).
///
/// Two codes are equal when they give every symbol the same path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HuffmanCode {
    pub(crate) root: Node,
}

impl HuffmanCode {
    /// Builds an optimal code for the bytes whose count is above zero, breaking ties as
    /// the courses do. A lone byte gets the path `0`.
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let root = merge::with_heap(&leaves(counts, false), |_| {}).without_empty_path();
        Self { root }
    }

    /// Builds an optimal code in linear time, with two queues in place of the heap. Ties
    /// may fall differently than in [`from_counts`](Self::from_counts).
    ///
    /// Returns `None` unless the counts ascend and each byte is listed once.
    ///
    /// ```
    /// use huffman::HuffmanCode;
    ///
    /// let code = HuffmanCode::from_sorted(&[(b'c', 1), (b'a', 2), (b'b', 4)]).unwrap();
    /// assert_eq!(code.cost(&huffman::count(b"caabbbb")), Some(10));
    /// ```
    pub fn from_sorted(counts: &[(u8, u64)]) -> Option<Self> {
        let mut listed = [false; 256];
        let is_new = |&(byte, _): &(u8, u64)| !mem::replace(&mut listed[usize::from(byte)], true);
        if !(counts.is_sorted_by_key(|&(_, count)| count) && counts.iter().all(is_new)) {
            return None;
        }
        let occurring = counts.iter().filter(|&&(_, count)| count > 0);
        let leaves: Vec<_> = occurring
            .map(|&(byte, count)| (byte.into(), count))
            .collect();
        let root = merge::with_two_queues(&leaves, |_| {}).without_empty_path();
        Some(Self { root })
    }

    /// Reads a `.code` file, whose entries may be in any order.
    ///
    /// Any line ending, a byte-order mark, UTF-16, spaces around a line and blank lines at
    /// the end are accepted.
    pub fn load(input: &mut impl BufRead) -> Result<Self, LoadError> {
        Self::from_entries(&code_file::read(input)?)
    }

    pub(crate) fn from_entries(entries: &[(u16, String)]) -> Result<Self, LoadError> {
        code_file::require_prefix_free(entries)?;
        let mut root = Node::Vacant;
        for (symbol, path) in entries {
            root.insert(*symbol, path);
        }
        Ok(Self { root })
    }

    /// Writes a `.code` file: each symbol's number and path, in preorder.
    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        self.paths()
            .iter()
            .try_for_each(|(symbol, path)| writeln!(out, "{symbol}\n{path}"))
    }

    /// Appends the path of each byte of `text`.
    pub fn encode(&self, text: &[u8], out: &mut BitOutputStream) -> Result<(), Error> {
        let paths = self.root.paths_by_symbol();
        for &byte in text {
            match paths[usize::from(byte)].as_deref() {
                None => return Err(Error::NoPath(byte.into())),
                Some("") => return Err(Error::EmptyPath),
                Some(path) => path.bytes().for_each(|digit| out.write_bit(digit - b'0')),
            }
        }
        Ok(())
    }

    /// Writes the bytes that the bits stand for, until the bits run out or spell
    /// [`PSEUDO_EOF`](crate::PSEUDO_EOF).
    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> Result<(), Error> {
        if self.root.is_leaf() && input.has_next_bit() {
            return Err(Error::EmptyPath);
        }
        while input.has_next_bit() {
            let next_bit = || input.has_next_bit().then(|| input.next_bit());
            match u8::try_from(self.root.walk(next_bit)?) {
                Ok(byte) => out.write_all(&[byte]).map_err(Error::Write)?,
                Err(_pseudo_eof) => break,
            }
        }
        Ok(())
    }

    /// Each symbol and its path of `0`s and `1`s, in preorder.
    pub fn paths(&self) -> Vec<(u16, String)> {
        self.root.paths()
    }

    /// How many bits a text with these counts takes, or `None` if one of its bytes has no path.
    pub fn cost(&self, counts: &[u64; 256]) -> Option<u128> {
        self.root.cost(&leaves(counts, false)).ok()
    }

    /// Whether every path through the tree ends at a symbol. An optimal code of two or
    /// more symbols is always complete; the empty code and the lone path `0` are not.
    pub fn is_complete(&self) -> bool {
        self.root.is_full()
    }

    /// Draws the tree as an `<svg>` element to put inside an HTML page. It takes the page's
    /// text colour, and has no ids, styles or scripts.
    ///
    /// The leaves of the `marked` symbols get a heavy outline and a triangle below.
    pub fn to_svg(&self, marked: &[u16]) -> String {
        draw::inline_svg(&self.root, marked)
    }
}
