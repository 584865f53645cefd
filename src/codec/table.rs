//! The lookup table that decodes several symbols at once.

use super::reader::{Bits, PEEK_BITS};
use crate::error::Error;
use crate::tree::Node;

/// How many bits one lookup examines.
const WIDTH: usize = 13;
const SIZE: usize = 1 << WIDTH;

/// The bytes that the next `WIDTH` bits decode to. There are none if those bits begin a longer
/// path, PSEUDO_EOF or an unused path.
///
/// From the lowest bit up, it holds the number of bits used (6 bits), up to three bytes
/// (24 bits) and the number of bytes (2 bits). One load then fetches a whole entry, and the
/// table takes only 32 KiB of cache.
#[derive(Clone, Copy)]
pub(super) struct Entry(u32);

impl Entry {
    fn for_index(index: usize, shortcuts: &[(usize, &Node)]) -> Self {
        let (mut bits, mut bytes, mut length) = (0, 0, 0);
        while length < 3
            && let (depth, &Node::Leaf(byte @ ..=255)) = shortcuts[index >> bits]
            && bits + depth <= WIDTH
        {
            bytes |= u32::from(byte) << (8 * length);
            bits += depth;
            length += 1;
        }
        Self(bits as u32 | bytes << 6 | length << 30)
    }

    /// How many bits the bytes' paths take.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        self.0 % 64
    }

    /// The bytes. Only the first `length` of them have a meaning.
    #[inline(always)]
    pub fn bytes(self) -> [u8; 4] {
        // With BMI2, a rotation takes one instruction fewer than a copy and a shift.
        self.0.rotate_right(6).to_le_bytes()
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        (self.0 >> 30) as usize
    }
}

pub(super) struct Entries([Entry; SIZE]);

impl Entries {
    /// The entry for the lowest bits of `window`.
    #[inline(always)]
    pub fn look_up(&self, window: u64) -> Entry {
        self.0[window as usize % SIZE]
    }
}

pub(super) struct Table<'a> {
    pub entries: Box<Entries>,
    /// For each index, how many of its bits lead down from the root, and the node they reach.
    shortcuts: Vec<(usize, &'a Node)>,
    root: &'a Node,
    /// Every path's length is a multiple of this.
    pub stride: usize,
}

impl<'a> Table<'a> {
    /// `root` must not be a leaf.
    pub fn new(root: &'a Node) -> Self {
        let shortcuts: Vec<_> = (0..SIZE).map(|index| descend(root, index)).collect();
        let entries = std::array::from_fn(|index| Entry::for_index(index, &shortcuts));
        let lengths = root.paths().into_iter().map(|(_, path)| path.len());
        Self {
            entries: Box::new(Entries(entries)),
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

/// Follows the bits of `index` down the tree, until it has used `WIDTH` or finds no branch.
fn descend(root: &Node, index: usize) -> (usize, &Node) {
    let (mut depth, mut node) = (0, root);
    while let (Node::Branch(children), ..WIDTH) = (node, depth) {
        node = &children[(index >> depth) & 1];
        depth += 1;
    }
    (depth, node)
}
