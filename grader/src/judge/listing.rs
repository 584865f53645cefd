//! Reads a `.code` file as a student saved it, and says what is wrong with it.
//!
//! The library's reader will not do: it forgets the order, and stops at the very faults
//! that a diagnosis needs to look at.

use std::collections::BTreeSet;

use crate::assignment::Counts;
use crate::model::Leaf;
use crate::text::escape;

/// Why a well-formed listing is not a right answer to `build`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    Repeated(u8),
    Symbols {
        missing: Vec<u8>,
        extra: Vec<u8>,
    },
    /// The first one's path begins the second's.
    Prefix(Leaf, Leaf),
    /// The first is listed before the second, but lies to its right.
    Order(Leaf, Leaf),
    Cost {
        actual: u128,
        best: u128,
    },
}

/// The lines, without the white space that ends them or the file.
pub fn lines(file: &[u8]) -> Vec<&[u8]> {
    match file.trim_ascii_end() {
        [] => Vec::new(),
        file => file
            .split(|&b| b == b'\n')
            .map(<[u8]>::trim_ascii_end)
            .collect(),
    }
}

/// The leaves in the order listed, or a sentence about the first bad line.
pub fn parse(file: &[u8]) -> Result<Vec<Leaf>, String> {
    let lines = lines(file);
    let bad = |index: usize, wanted: &str| match lines.get(index) {
        Some(line) => {
            let line = escape::shorten(&escape::bytes(line), 40);
            format!("Line {} should be {wanted}, but is \"{line}\".", index + 1)
        }
        None => format!(
            "Line {} should be {wanted}, but the output ends there.",
            index + 1
        ),
    };
    let text = |index: usize| str::from_utf8(lines.get(index)?).ok();
    let leaf = |index: usize| {
        let byte = text(index).and_then(|t| t.parse::<u8>().ok().filter(|b| b.to_string() == t));
        let path = text(index + 1).filter(|path| path.bytes().all(|digit| b"01".contains(&digit)));
        Ok((
            byte.ok_or_else(|| bad(index, "a number from 0 to 255"))?,
            path.ok_or_else(|| bad(index + 1, "a path of 0s and 1s"))?
                .to_owned(),
        ))
    };
    (0..lines.len()).step_by(2).map(leaf).collect()
}

/// The first rule that `leaves` breaks, where `golden` is an optimal code for `counts`.
pub fn flaw(leaves: &[Leaf], golden: &[Leaf], counts: &Counts) -> Option<Flaw> {
    let mut listed = BTreeSet::new();
    if let Some(&(byte, _)) = leaves.iter().find(|(byte, _)| !listed.insert(*byte)) {
        return Some(Flaw::Repeated(byte));
    }
    let counted: BTreeSet<u8> = golden.iter().map(|&(byte, _)| byte).collect();
    if listed != counted {
        return Some(Flaw::Symbols {
            missing: counted.difference(&listed).copied().collect(),
            extra: listed.difference(&counted).copied().collect(),
        });
    }
    if let Some((first, second)) = clash(leaves) {
        return Some(Flaw::Prefix(first, second));
    }
    if let Some(pair) = leaves.windows(2).find(|pair| pair[0].1 > pair[1].1) {
        return Some(Flaw::Order(pair[0].clone(), pair[1].clone()));
    }
    let (actual, best) = (cost(leaves, counts), cost(golden, counts));
    (actual != best).then_some(Flaw::Cost { actual, best })
}

/// Two leaves of which the first's path begins the second's.
pub fn clash(leaves: &[Leaf]) -> Option<(Leaf, Leaf)> {
    let sorted = in_preorder(leaves);
    let pair = sorted
        .windows(2)
        .find(|pair| pair[1].1.starts_with(&pair[0].1))?;
    Some((pair[0].clone(), pair[1].clone()))
}

pub fn in_preorder(leaves: &[Leaf]) -> Vec<Leaf> {
    let mut sorted = leaves.to_vec();
    sorted.sort_by(|a, b| a.1.cmp(&b.1));
    sorted
}

/// Whether the paths are those of a tree in which every branch has two children.
pub fn is_full_tree(leaves: &[Leaf]) -> bool {
    // Fold siblings into their parent until only the root is left.
    let mut open: Vec<String> = Vec::new();
    for (_, mut path) in in_preorder(leaves) {
        while let Some(parent) = path.strip_suffix('1')
            && open.last().and_then(|left| left.strip_suffix('0')) == Some(parent)
        {
            open.pop();
            path.pop();
        }
        open.push(path);
    }
    open == [""]
}

fn cost(leaves: &[Leaf], counts: &Counts) -> u128 {
    let bits = |(byte, path): &Leaf| u128::from(counts[usize::from(*byte)]) * path.len() as u128;
    leaves.iter().map(bits).sum()
}

pub fn label(byte: u8) -> String {
    huffman::symbol_label(byte.into())
}

/// `97 (a)`.
pub fn name(byte: u8) -> String {
    format!("{byte} ({})", label(byte))
}
