//! Huffman's algorithm: merge the two lightest trees until one is left.

use std::cmp::Ordering;

use huffman_support::PriorityQueue;

use crate::tree::Node;

/// A tree waiting to be merged, ordered by its weight alone.
#[derive(Clone, Debug)]
pub(crate) struct Weighted {
    /// Wide enough for the sum of 257 counts of any size.
    pub weight: u128,
    pub tree: Node,
}

impl Weighted {
    fn leaf((symbol, count): (u16, u64)) -> Self {
        Self {
            weight: count.into(),
            tree: Node::Leaf(symbol),
        }
    }

    fn join(left: Self, right: Self) -> Self {
        Self {
            weight: left.weight + right.weight,
            tree: Node::branch(left.tree, right.tree),
        }
    }
}

/// Builds the tree as the courses do, queueing the leaves in the order given.
pub(crate) fn with_heap(leaves: impl IntoIterator<Item = (u16, u64)>) -> Node {
    let mut queue = PriorityQueue::new();
    for leaf in leaves {
        queue.add(Weighted::leaf(leaf));
    }
    while let Some(left) = queue.remove() {
        let Some(right) = queue.remove() else {
            return left.tree;
        };
        queue.add(Weighted::join(left, right));
    }
    Node::Vacant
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
