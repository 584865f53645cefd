//! Places a tree's nodes from left to right, as close as their outlines allow.

use super::figure::Figure;

/// The least space between neighbours in a row.
const GAP: f64 = 12.0;
/// The least sideways step from a node to its child, which leaves room for the edge's bit.
const MIN_STEP: f64 = 26.0;

pub(super) struct Layout<'a> {
    pub node: &'a Figure,
    /// Each child, with its distance to the right of this node.
    pub children: Vec<(f64, Layout<'a>)>,
    /// How far each row of this subtree reaches to the left and right of this node.
    pub outline: Vec<(f64, f64)>,
}

impl<'a> Layout<'a> {
    pub fn new(node: &'a Figure, width_of: &impl Fn(&Figure) -> f64) -> Self {
        let children: Vec<_> = node
            .children
            .iter()
            .map(|child| Self::new(child, width_of))
            .collect();
        let step = match &children[..] {
            [left, right] => (left.outline.iter().zip(&right.outline))
                .map(|(left, right)| (left.1 + GAP - right.0) / 2.0)
                .fold(MIN_STEP, f64::max),
            _ => MIN_STEP,
        };
        let place = |child: Self| (if child.node.bit() == "0" { -step } else { step }, child);
        let children: Vec<_> = children.into_iter().map(place).collect();

        // A leaf also keeps the row below it clear, so that no edge runs under it.
        let rows = if children.is_empty() { 2 } else { 1 };
        let mut outline = vec![(-width_of(node) / 2.0, width_of(node) / 2.0); rows];
        for (offset, child) in &children {
            for (row, (left, right)) in (1..).zip(&child.outline) {
                let (left, right) = (left + offset, right + offset);
                match outline.get_mut(row) {
                    Some(reach) => *reach = (reach.0.min(left), reach.1.max(right)),
                    None => outline.push((left, right)),
                }
            }
        }
        Self {
            node,
            children,
            outline,
        }
    }

    /// How far the whole subtree reaches to the left and right of this node.
    pub fn reach(&self) -> (f64, f64) {
        let widen = |all: (f64, f64), row: &(f64, f64)| (all.0.min(row.0), all.1.max(row.1));
        self.outline.iter().fold((0.0, 0.0), widen)
    }
}
