//! A tree inside a header, in preorder: 0 for a branch, 1 and the symbol for a leaf.

use std::io::Read;
use std::mem;

use crate::codec::BitReader;
use crate::error::Error;
use crate::symbol::MAX_DEPTH;
use crate::tree::Node;

/// The widths of a stored symbol, without and with room for PSEUDO_EOF.
pub(super) const BYTE_WIDTH: u32 = 8;
pub(super) const SYMBOL_WIDTH: u32 = 9;

/// A number in a header, and its width in bits.
pub(super) type Field = (u32, u32);

/// The tree must be full.
pub(super) fn fields(tree: &Node, width: u32) -> Vec<Field> {
    match tree {
        Node::Leaf(symbol) => vec![(1, 1), (u32::from(*symbol), width)],
        Node::Branch(children) => {
            let below = children.iter().flat_map(|child| fields(child, width));
            [(0, 1)].into_iter().chain(below).collect()
        }
        Node::Vacant => unreachable!("only built trees are stored"),
    }
}

pub(super) fn read(reader: &mut BitReader<impl Read>, width: u32) -> Result<Node, Error> {
    read_node(reader, width, 0, &mut [false; 257])
}

fn read_node(
    reader: &mut BitReader<impl Read>,
    width: u32,
    depth: usize,
    seen: &mut [bool; 257],
) -> Result<Node, Error> {
    if depth > MAX_DEPTH {
        return Err(Error::TreeTooDeep);
    }
    if reader.number(1)? == 0 {
        let left = read_node(reader, width, depth + 1, seen)?;
        let right = read_node(reader, width, depth + 1, seen)?;
        return Ok(Node::branch(left, right));
    }
    let symbol = reader.number(width)? as u16;
    // Refusing repeats also bounds the tree's size.
    match seen
        .get_mut(usize::from(symbol))
        .map(|seen| mem::replace(seen, true))
    {
        Some(false) => Ok(Node::Leaf(symbol)),
        _ => Err(Error::BadStoredSymbol(symbol)),
    }
}
