//! A tree with the words to be written on it.

use crate::tree::Node;

pub(crate) struct Figure {
    /// Present on a leaf.
    pub label: Option<String>,
    pub weight: Option<String>,
    /// The last digit is the bit that leads here.
    pub path: String,
    pub marked: bool,
    pub children: Vec<Figure>,
}

/// What to write on a tree's nodes.
pub(crate) struct Captions<'a> {
    pub label: &'a dyn Fn(u16) -> String,
    pub weight: &'a dyn Fn(&Node) -> Option<String>,
    pub marked: &'a [u16],
}

impl Figure {
    pub fn new(root: &Node, captions: &Captions) -> Self {
        Self::at(root, String::new(), captions)
    }

    fn at(node: &Node, path: String, captions: &Captions) -> Self {
        let symbol = match node {
            Node::Leaf(symbol) => Some(*symbol),
            _ => None,
        };
        let child = |(bit, child)| Self::at(child, format!("{path}{bit}"), captions);
        Self {
            label: symbol.map(captions.label),
            weight: (captions.weight)(node),
            marked: symbol.is_some_and(|symbol| captions.marked.contains(&symbol)),
            children: node.children().into_iter().map(child).collect(),
            path,
        }
    }

    /// The bit on the edge above this node; empty at the root.
    pub(super) fn bit(&self) -> &str {
        &self.path[self.path.len().saturating_sub(1)..]
    }

    /// The leaves, left to right.
    pub(super) fn leaves(&self) -> Vec<&Self> {
        match self.label {
            Some(_) => vec![self],
            None => self.children.iter().flat_map(Self::leaves).collect(),
        }
    }
}
