//! Huffman coding: the model answer.

use std::cmp::Ordering;
use std::io::{self, BufRead, Write};

use huffman_support::{BitInputStream, PriorityQueue};

/// A prefix code for bytes.
pub struct HuffmanCode {
    root: Node,
}

/// A code tree. Bit 0 leads to a branch's first (left) child, bit 1 to its second.
enum Node {
    /// A place that `load` has not filled yet.
    Empty,
    Leaf(u8),
    Branch(Box<[Node; 2]>),
}

/// A tree waiting to be merged, ordered by its weight alone.
struct Weighted {
    weight: u64,
    tree: Node,
}

impl HuffmanCode {
    /// Builds an optimal code for the bytes whose count is above zero.
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let mut queue = PriorityQueue::new();
        for (byte, &weight) in (0..=u8::MAX).zip(counts) {
            if weight > 0 {
                let tree = Node::Leaf(byte);
                queue.add(Weighted { weight, tree });
            }
        }
        // Merge the two lightest trees until one is left without a partner.
        while let Some(left) = queue.remove() {
            let Some(right) = queue.remove() else {
                return Self { root: left.tree };
            };
            queue.add(Weighted {
                weight: left.weight + right.weight,
                tree: Node::Branch(Box::new([left.tree, right.tree])),
            });
        }
        Self { root: Node::Empty }
    }

    /// Writes each leaf's byte and path, left to right.
    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        self.root.write_leaves("", out)
    }

    /// Reads a code from a valid `.code` file.
    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        let mut root = Node::Empty;
        let mut lines = input.lines();
        while let (Some(symbol), Some(path)) = (lines.next(), lines.next()) {
            let byte = symbol?.parse().map_err(io::Error::other)?;
            root.insert(path?.as_bytes(), byte);
        }
        Ok(Self { root })
    }

    /// Reads every bit of `input` and writes the bytes they stand for.
    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        let mut node = &self.root;
        // A loop, since a call for each bit would overflow the stack on a long message.
        while input.has_next_bit() {
            let bit = input.next_bit();
            if let Node::Branch(children) = node {
                node = &children[usize::from(bit)];
            }
            // Look for a leaf after the step, or the last bit's leaf is never seen.
            if let Node::Leaf(byte) = node {
                out.write_all(&[*byte])?;
                node = &self.root;
            }
        }
        Ok(())
    }
}

impl Node {
    /// Writes the leaves of this subtree, which `path` leads to.
    fn write_leaves(&self, path: &str, out: &mut impl Write) -> io::Result<()> {
        match self {
            Node::Empty => Ok(()),
            Node::Leaf(byte) => writeln!(out, "{byte}\n{path}"),
            Node::Branch(children) => {
                children[0].write_leaves(&format!("{path}0"), out)?;
                children[1].write_leaves(&format!("{path}1"), out)
            }
        }
    }

    /// Puts a leaf at the end of `path`, growing branches on the way.
    fn insert(&mut self, path: &[u8], byte: u8) {
        let Some((&digit, rest)) = path.split_first() else {
            *self = Node::Leaf(byte);
            return;
        };
        if let Node::Empty = self {
            *self = Node::Branch(Box::new([Node::Empty, Node::Empty]));
        }
        if let Node::Branch(children) = self {
            children[usize::from(digit == b'1')].insert(rest, byte);
        }
    }
}

impl Ord for Weighted {
    fn cmp(&self, other: &Self) -> Ordering {
        self.weight.cmp(&other.weight)
    }
}

impl PartialOrd for Weighted {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Weighted {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Weighted {}
