//! Huffman's algorithm: merge the two lightest trees until one is left.

use std::cmp::Ordering;
use std::collections::VecDeque;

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
    pub fn leaf((symbol, count): (u16, u64)) -> Self {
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
pub(crate) fn with_heap(leaves: &[(u16, u64)], mut on_merge: impl FnMut(&Weighted)) -> Node {
    let mut queue = PriorityQueue::new();
    for &leaf in leaves {
        queue.add(Weighted::leaf(leaf));
    }
    while let Some(left) = queue.remove() {
        let Some(right) = queue.remove() else {
            return left.tree;
        };
        let parent = Weighted::join(left, right);
        on_merge(&parent);
        queue.add(parent);
    }
    Node::Vacant
}

/// Builds a tree of the same cost in linear time, from leaves sorted lightest first.
///
/// Each parent is at least as heavy as the one before, so a plain queue keeps them sorted,
/// and the lightest tree is always at the front of one of the two queues.
pub(crate) fn with_two_queues(sorted: &[(u16, u64)], mut on_merge: impl FnMut(&Weighted)) -> Node {
    let mut leaves = sorted.iter().copied().map(Weighted::leaf).peekable();
    let mut parents = VecDeque::new();
    let mut lightest = |parents: &mut VecDeque<Weighted>| {
        leaves
            .next_if(|leaf| parents.front().is_none_or(|parent| leaf <= parent))
            .or_else(|| parents.pop_front())
    };
    while let Some(left) = lightest(&mut parents) {
        let Some(right) = lightest(&mut parents) else {
            return left.tree;
        };
        let parent = Weighted::join(left, right);
        on_merge(&parent);
        parents.push_back(parent);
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
