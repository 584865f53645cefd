//! A prefix code, with the plain bit-by-bit codec that the fast one is tested against.

use std::io::{self, BufRead, Write};

use huffman_support::{BitInputStream, BitOutputStream};

use crate::code_file::{self, LoadError};
use crate::counts::occurring;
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
        Self::from_tree(merge::with_heap(occurring(counts)))
    }

    /// Hangs a lone leaf below a root, since an empty path would lose the text's length.
    pub(crate) fn from_tree(tree: Node) -> Self {
        let root = match tree {
            Node::Leaf(_) => Node::branch(tree, Node::Vacant),
            _ => tree,
        };
        Self { root }
    }

    /// Reads a `.code` file, whose entries may be in any order.
    ///
    /// Any line ending, a byte-order mark, UTF-16, spaces around a line and blank lines at
    /// the end are accepted.
    pub fn load(input: &mut impl BufRead) -> Result<Self, LoadError> {
        let entries = code_file::read(input)?;
        code_file::require_prefix_free(&entries)?;
        let mut root = Node::Vacant;
        for (symbol, path) in &entries {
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
        let paths = self.paths_by_symbol();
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
        while input.has_next_bit() {
            let next_bit = || input.has_next_bit().then(|| input.next_bit());
            match u8::try_from(self.read_symbol(next_bit)?) {
                Ok(byte) => out.write_all(&[byte]).map_err(Error::Write)?,
                Err(_pseudo_eof) => break,
            }
        }
        Ok(())
    }

    /// Walks from the root to a leaf, taking at least one bit.
    pub(crate) fn read_symbol(
        &self,
        mut next_bit: impl FnMut() -> Option<u8>,
    ) -> Result<u16, Error> {
        let mut node = &self.root;
        while let Node::Branch(children) = node {
            let bit = next_bit().ok_or(Error::EndsInsideCode)?;
            node = &children[usize::from(bit)];
            if let Node::Leaf(symbol) = node {
                return Ok(*symbol);
            }
        }
        match node {
            Node::Leaf(_) => Err(Error::EmptyPath),
            _ => Err(Error::UnusedPath),
        }
    }

    /// Each symbol and its path of `0`s and `1`s, in preorder.
    pub fn paths(&self) -> Vec<(u16, String)> {
        self.root.paths()
    }

    pub(crate) fn paths_by_symbol(&self) -> [Option<String>; 257] {
        let mut table = [const { None }; 257];
        for (symbol, path) in self.paths() {
            table[usize::from(symbol)] = Some(path);
        }
        table
    }

    /// How many bits a text with these counts takes, or `None` if one of its bytes has no path.
    pub fn cost(&self, counts: &[u64; 256]) -> Option<u128> {
        let paths = self.paths_by_symbol();
        occurring(counts)
            .map(|(symbol, count)| {
                let path = paths[usize::from(symbol)].as_ref()?;
                Some(u128::from(count) * path.len() as u128)
            })
            .sum()
    }

    /// Whether every path through the tree ends at a symbol. An optimal code of two or
    /// more symbols is always complete; the empty code and the lone path `0` are not.
    pub fn is_complete(&self) -> bool {
        self.root.is_full()
    }
}
