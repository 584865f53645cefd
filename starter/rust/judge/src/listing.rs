//! Reads the lines of a saved code, and says which rule of the handout they break.

use std::collections::BTreeSet;
use std::fmt;

use crate::input::{Input, Leaf, byte_name, cut};

/// Why a well-formed listing is not a right answer to `build`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// This byte has two leaves.
    Repeated(u8),
    /// These bytes occur and have no leaf.
    Missing(Vec<u8>),
    /// These bytes have a leaf and do not occur.
    Extra(Vec<u8>),
    /// The first one's path begins the second's.
    Prefix(Leaf, Leaf),
    /// The first is listed before the second, but lies to its right.
    Order(Leaf, Leaf),
    /// The code is valid but not optimal.
    Cost {
        /// The bits that it needs.
        actual: u128,
        /// The bits that an optimal code needs.
        best: u128,
    },
}

/// The lines, without the white space that ends them or the file.
pub fn lines(file: &[u8]) -> Vec<&[u8]> {
    match file.trim_ascii_end() {
        [] => Vec::new(),
        file => Vec::from_iter(file.split(|&b| b == b'\n').map(<[u8]>::trim_ascii_end)),
    }
}

/// The leaves in the order listed, or a sentence about the first bad line.
pub fn parse(file: &[u8]) -> Result<Vec<Leaf>, String> {
    let lines = lines(file);
    let Some(index) = first_bad_line(&lines) else {
        let leaf = |pair: &[&[u8]]| Some((byte_in(pair[0])?, path_in(pair[1])?.to_owned()));
        return Ok(lines.chunks_exact(2).filter_map(leaf).collect());
    };
    let wanted = ["a number from 0 to 255", "a path of 0s and 1s"][index % 2];
    let found = match lines.get(index) {
        Some(line) => {
            let start = line[..line.len().min(41)].escape_ascii().to_string();
            format!("is \"{}\"", cut(&start, 40))
        }
        None => "the output ends there".into(),
    };
    Err(format!(
        "Line {} should be {wanted}, but {found}.",
        index + 1
    ))
}

/// The index of the first line that is missing, or is not the symbol or the path that is due.
pub fn first_bad_line(lines: &[&[u8]]) -> Option<usize> {
    (0..lines.len().next_multiple_of(2)).find(|&index| match lines.get(index) {
        Some(line) if index % 2 == 0 => byte_in(line).is_none(),
        Some(line) => path_in(line).is_none(),
        None => true,
    })
}

fn byte_in(line: &[u8]) -> Option<u8> {
    let text = std::str::from_utf8(line).ok()?;
    text.parse()
        .ok()
        .filter(|byte: &u8| byte.to_string() == text)
}

fn path_in(line: &[u8]) -> Option<&str> {
    std::str::from_utf8(line).ok().filter(|path| is_path(path))
}

/// The first rule that `leaves` breaks as an answer to building from the counts of `input`.
pub fn flaw(leaves: &[Leaf], input: &Input) -> Option<Flaw> {
    let mut listed = BTreeSet::new();
    if let Some(&(byte, _)) = leaves.iter().find(|(byte, _)| !listed.insert(*byte)) {
        return Some(Flaw::Repeated(byte));
    }
    let counted: BTreeSet<u8> = input.code.iter().map(|leaf| leaf.0).collect();
    if !counted.is_subset(&listed) {
        return Some(Flaw::Missing((&counted - &listed).into_iter().collect()));
    }
    if listed != counted {
        return Some(Flaw::Extra((&listed - &counted).into_iter().collect()));
    }
    if let Some((first, second)) = clash(leaves) {
        return Some(Flaw::Prefix(first, second));
    }
    if let Some(pair) = leaves.windows(2).find(|pair| pair[0].1 > pair[1].1) {
        return Some(Flaw::Order(pair[0].clone(), pair[1].clone()));
    }
    let bits = |(byte, path): &Leaf| u128::from(input.count(*byte)) * path.len() as u128;
    let [actual, best] = [leaves, &input.code].map(|code| code.iter().map(bits).sum());
    (actual != best).then_some(Flaw::Cost { actual, best })
}

/// Two leaves of which the first's path begins the second's.
pub fn clash(leaves: &[Leaf]) -> Option<(Leaf, Leaf)> {
    let sorted = in_preorder(leaves);
    let mut pairs = sorted.windows(2);
    let pair = pairs.find(|pair| pair[1].1.starts_with(&pair[0].1))?;
    Some((pair[0].clone(), pair[1].clone()))
}

/// A path for people to read. A long one keeps both ends and its length.
pub fn path_name(path: &str) -> String {
    match path.len() {
        0 => "(an empty path)".into(),
        1..=72 => path.into(),
        length => format!("{}…{} ({length} bits)", &path[..24], &path[length - 24..]),
    }
}

pub(crate) fn leaf_name((byte, path): &Leaf) -> String {
    format!("{} at {}", byte_name(*byte), path_name(path))
}

pub(crate) fn file(leaves: &[Leaf]) -> String {
    let lines = |(byte, path): &Leaf| [byte.to_string(), path.clone()].map(|line| line + "\n");
    leaves.iter().flat_map(lines).collect()
}

pub(crate) fn is_path(text: &str) -> bool {
    text.bytes().all(|digit| b"01".contains(&digit))
}

pub(crate) fn flipped(path: &str) -> String {
    let flip = |bit| if bit == '0' { '1' } else { '0' };
    path.chars().map(flip).collect()
}

pub(crate) fn with_paths(leaves: &[Leaf], change: impl Fn(&str) -> String) -> Vec<Leaf> {
    Vec::from_iter(leaves.iter().map(|(byte, path)| (*byte, change(path))))
}

pub(crate) fn in_preorder(leaves: &[Leaf]) -> Vec<Leaf> {
    let mut sorted = leaves.to_vec();
    sorted.sort_by(|a, b| a.1.cmp(&b.1));
    sorted
}

/// Whether these are, in preorder, the leaves of a tree in which every branch has two children.
pub(crate) fn is_full_tree(leaves: &[Leaf]) -> bool {
    // Fold siblings into their parent until only the root is left.
    let mut open: Vec<&str> = Vec::new();
    for (_, path) in leaves {
        let mut path = path.as_str();
        while let (Some(parent), Some(left)) = (path.strip_suffix('1'), open.last()) {
            if left.strip_suffix('0') != Some(parent) {
                break;
            }
            open.pop();
            path = parent;
        }
        open.push(path);
    }
    open == [""]
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Self::Repeated(byte) => format!("Your code lists {} twice.", byte_name(*byte)),
            Self::Missing(bytes) => format!(
                "Your code has no leaf for {}, whose count is above 0.",
                byte_names(bytes)
            ),
            Self::Extra(bytes) => format!(
                "Your code has a leaf for {}, whose count is 0.",
                byte_names(bytes)
            ),
            Self::Prefix(first, second) => format!(
                "Your code is not a prefix code: the path of {} begins the path of {}.",
                leaf_name(first),
                leaf_name(second)
            ),
            Self::Order(first, second) => format!(
                "Your leaves are not listed from left to right: {} comes before {}.",
                leaf_name(first),
                leaf_name(second)
            ),
            Self::Cost { actual, best } => format!(
                "Your code is valid, but needs {actual} bits where an optimal one needs {best}."
            ),
        })
    }
}

/// Three of `bytes` by name, and the number of the others.
pub(crate) fn byte_names(bytes: &[u8]) -> String {
    let named: Vec<_> = bytes.iter().take(3).map(|&byte| byte_name(byte)).collect();
    match bytes.len() - named.len() {
        0 => named.join(", "),
        more => format!("{} and {more} more", named.join(", ")),
    }
}
