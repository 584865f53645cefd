//! The lookup table that decodes several symbols at once.

use super::reader::{Bits, PEEK_BITS};
use crate::error::Error;
use crate::tree::Node;

/// How many bits one lookup examines.
const WIDTH: usize = 13;
const SIZE: usize = 1 << WIDTH;

/// What the next `WIDTH` bits spell. It holds no bytes when they begin a longer path,
/// PSEUDO_EOF or an unused path.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub bytes: [u8; 4],
    /// How many of `bytes` count.
    pub length: u8,
    /// How many bits they take.
    pub bits: u8,
}

impl Entry {
    fn spelled_by(index: usize, shortcuts: &[(usize, &Node)]) -> Self {
        let mut entry = Self::default();
        for slot in &mut entry.bytes {
            match shortcuts[index >> entry.bits] {
                (depth, &Node::Leaf(symbol @ ..=255))
                    if usize::from(entry.bits) + depth <= WIDTH =>
                {
                    *slot = symbol as u8;
                    entry.length += 1;
                    entry.bits += depth as u8;
                }
                _ => break,
            }
        }
        entry
    }
}

/// Each field has its own array, so that `bits`, which the next lookup waits for, stays in
/// the fastest cache.
pub(super) struct Entries {
    bytes: [[u8; 4]; SIZE],
    length: [u8; SIZE],
    bits: [u8; SIZE],
}

impl Entries {
    /// The entry for the lowest bits of `window`.
    #[inline(always)]
    pub fn look_up(&self, window: u64) -> Entry {
        let index = window as usize % SIZE;
        Entry {
            bytes: self.bytes[index],
            length: self.length[index],
            bits: self.bits[index],
        }
    }
}

pub(super) struct Table<'a> {
    pub entries: Box<Entries>,
    /// For each entry, how many bits its first symbol's walk can skip, and where they lead.
    shortcuts: Vec<(usize, &'a Node)>,
    root: &'a Node,
    /// Every path's length is a multiple of this.
    pub stride: usize,
}

impl<'a> Table<'a> {
    /// `root` must not be a leaf.
    pub fn new(root: &'a Node) -> Self {
        let shortcuts: Vec<_> = (0..SIZE).map(|index| descend(root, index)).collect();
        let mut entries = Box::new(Entries {
            bytes: [[0; 4]; SIZE],
            length: [0; SIZE],
            bits: [0; SIZE],
        });
        for index in 0..SIZE {
            let entry = Entry::spelled_by(index, &shortcuts);
            entries.bytes[index] = entry.bytes;
            entries.length[index] = entry.length;
            entries.bits[index] = entry.bits;
        }
        let lengths = root.paths().into_iter().map(|(_, path)| path.len());
        Self {
            entries,
            shortcuts,
            root,
            stride: lengths.reduce(num_integer::gcd).unwrap_or(1),
        }
    }

    /// Decodes one symbol of any kind, and returns it with the position after it.
    pub fn symbol_at(&self, bits: Bits, mut position: usize) -> Result<(u16, usize), Error> {
        let (depth, node) = if position + PEEK_BITS <= bits.end {
            self.shortcuts[bits.peek(position) as usize % SIZE]
        } else {
            (0, self.root)
        };
        position += depth;
        let symbol = node.walk(|| bits.take(&mut position))?;
        Ok((symbol, position))
    }
}

/// Follows the bits of `index` for as long as they and the branches last.
fn descend(root: &Node, index: usize) -> (usize, &Node) {
    let (mut depth, mut node) = (0, root);
    while let (Node::Branch(children), ..WIDTH) = (node, depth) {
        node = &children[(index >> depth) & 1];
        depth += 1;
    }
    (depth, node)
}
