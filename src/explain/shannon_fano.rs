//! The Shannon-Fano code, built from the top down, which Huffman's improves on.

use std::cmp::Reverse;

use crate::tree::Node;

/// Sorts the symbols heaviest first and halves the list by weight, again and again.
pub(super) fn tree(leaves: &[(u16, u64)]) -> Node {
    let mut sorted = leaves.to_vec();
    sorted.sort_by_key(|&(_, weight)| Reverse(weight));
    split(&sorted).without_empty_path()
}

fn split(sorted: &[(u16, u64)]) -> Node {
    let weight = |part: &[(u16, u64)]| part.iter().map(|leaf| u128::from(leaf.1)).sum::<u128>();
    let evenest = (1..sorted.len())
        .map(|at| sorted.split_at(at))
        .min_by_key(|(left, right)| weight(left).abs_diff(weight(right)));
    match (evenest, sorted) {
        (Some((left, right)), _) => Node::branch(split(left), split(right)),
        (None, [(symbol, _)]) => Node::Leaf(*symbol),
        (None, _) => Node::Vacant,
    }
}
