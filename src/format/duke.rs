//! Reads a Duke header, whose magic number does not always say what follows it.

use std::io::Read;

use super::stored_tree::{self, SYMBOL_WIDTH};
use crate::codec::BitReader;
use crate::counts::{leaves, total};
use crate::error::Error;
use crate::merge;
use crate::symbol::PSEUDO_EOF;
use crate::tree::Node;

pub(super) const COUNTS_MAGIC: u32 = 0xFACE_8200;
pub(super) const TREE_MAGIC: u32 = 0xFACE_8201;
/// UT Austin's files follow `COUNTS_MAGIC` with one of these.
const UT_AUSTIN_MAGICS: [u32; 2] = [0xFACE_8201, 0xFACE_8202];

/// Returns the tree, and the text's length if the header gives it.
pub(super) fn read_header(
    reader: &mut BitReader<impl Read>,
    file_size: Option<u64>,
) -> Result<(Node, Option<u64>), Error> {
    match reader.number(32)? {
        TREE_MAGIC => Ok((stored_tree::read(reader, SYMBOL_WIDTH)?, None)),
        COUNTS_MAGIC => read_counts_or_tree(reader, file_size),
        magic => Err(Error::WrongMagic(magic)),
    }
}

/// Counts determine the file's size, so a file of that size holds counts. Otherwise it holds a
/// tree if it begins with a valid one. The counts of a text under a megabyte never look like
/// a valid tree.
fn read_counts_or_tree(
    reader: &mut BitReader<impl Read>,
    file_size: Option<u64>,
) -> Result<(Node, Option<u64>), Error> {
    let start = reader.position;
    if reader
        .number(32)
        .is_ok_and(|next| UT_AUSTIN_MAGICS.contains(&next))
    {
        return Err(Error::UtAustin);
    }
    reader.position = start;
    let tree = stored_tree::read(reader, SYMBOL_WIDTH).ok();
    let tree = tree.filter(|tree| tree.contains(PSEUDO_EOF));
    let after_tree = std::mem::replace(&mut reader.position, start);

    match (CountsHeader::read(reader), tree) {
        (Ok(header), tree) if tree.is_none() || file_size == Some(header.file_size) => {
            if file_size.is_some_and(|size| size < header.file_size) {
                return Err(Error::CutData);
            }
            Ok((header.tree, Some(header.text_length)))
        }
        (_, Some(tree)) => {
            reader.position = after_tree;
            Ok((tree, None))
        }
        (_, None) => Err(Error::CutHeader),
    }
}

/// What 256 counts of 32 bits imply.
struct CountsHeader {
    tree: Node,
    text_length: u64,
    file_size: u64,
}

impl CountsHeader {
    fn read(reader: &mut BitReader<impl Read>) -> Result<Self, Error> {
        let mut counts = [0; 256];
        for count in &mut counts {
            *count = reader.number(32)?.into();
        }
        let leaves = leaves(&counts, true);
        let tree = merge::with_heap(&leaves, |_| {});
        Ok(Self {
            text_length: total(&counts) as u64,
            file_size: (reader.position as u64 + tree.cost(&leaves)? as u64).div_ceil(8),
            tree,
        })
    }
}
