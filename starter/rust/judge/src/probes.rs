//! Small inputs of the judge's own. Each is made to differ from another in one respect.
//!
//! Unless its name says otherwise, a probe has no equal weights and no count below 3, so every
//! right answer builds the same tree for it, or that tree's mirror image.

use crate::input::Input;

/// A probe from each leaf's byte, count and path.
fn probe(leaves: &[(u8, u64, &str)], text: &[u8]) -> Input {
    let mut counts = Box::new([0; 256]);
    for &(byte, count, _) in leaves {
        counts[usize::from(byte)] = count;
    }
    Input {
        counts: Some(counts),
        code: Vec::from_iter(leaves.iter().map(|leaf| (leaf.0, leaf.2.into()))),
        text: Some(text.into()),
    }
}

/// Seven letters in a tree with branches on both sides. It is rich enough that two different
/// mistakes seldom give the same output, and has nothing unusual in it.
pub fn plain() -> Input {
    let leaves = [
        (b'e', 30, "0"),
        (b'd', 3, "1000"),
        (b'a', 4, "1001"),
        (b'g', 8, "101"),
        (b'b', 5, "1100"),
        (b'f', 6, "1101"),
        (b'c', 13, "111"),
    ];
    probe(&leaves, b"decaffbeeggbcad")
}

/// Another tree as rich as that of [`plain`], with no leaf next to the root.
pub fn second() -> Input {
    let leaves = [
        (b'b', 5, "000"),
        (b'f', 6, "001"),
        (b'c', 13, "01"),
        (b'd', 3, "1000"),
        (b'a', 4, "1001"),
        (b'g', 8, "101"),
        (b'e', 20, "11"),
    ];
    probe(&leaves, b"feedbagcc")
}

/// The letters of [`plain`]. Its message begins and ends with the first of them.
pub(crate) const LETTERS: &[u8; 7] = b"dagbfce";

/// [`plain`] with `bytes`, seven at most, in place of its letters.
pub fn with_bytes(bytes: &[u8]) -> Input {
    let mut names = bytes.to_vec();
    names.extend(LETTERS.iter().rev().filter(|byte| !bytes.contains(byte)));
    let rename = |letter: u8| names[LETTERS.iter().position(|&l| l == letter).unwrap_or(0)];
    let plain = plain();
    let leaves = plain.code.iter();
    let leaves = leaves.map(|(letter, path)| (rename(*letter), plain.count(*letter), &**path));
    let text = plain.text().iter().map(|&letter| rename(letter));
    probe(&Vec::from_iter(leaves), &Vec::from_iter(text))
}

/// [`plain`] with bytes above 127, one of them at the end of the message.
pub fn high_bytes() -> Input {
    with_bytes(&[0xE9, 0xC8])
}

/// [`plain`] with another message.
pub fn with_text(text: &[u8]) -> Input {
    Input {
        text: Some(text.into()),
        ..plain()
    }
}

/// [`plain`] with every count `factor` times as large.
pub fn scaled(factor: u64) -> Input {
    let plain = plain();
    let scale = |counts: Box<[u64; 256]>| Box::new(counts.map(|count| count * factor));
    Input {
        counts: plain.counts.map(scale),
        ..plain
    }
}

/// The smallest code.
pub fn two() -> Input {
    probe(&[(b'a', 3, "0"), (b'b', 4, "1")], b"abba")
}

/// Four paths of two bits each. The `counts` must rise, and stay below twice the first.
pub fn balanced([a, b, c, d]: [u64; 4]) -> Input {
    let leaves = [
        (b'a', a, "00"),
        (b'b', b, "01"),
        (b'c', c, "10"),
        (b'd', d, "11"),
    ];
    probe(&leaves, b"abdccadb")
}

/// [`balanced`] with no equal weights.
pub fn four() -> Input {
    balanced([4, 5, 6, 7])
}

/// A tree in which only left children are branches. Each count must be at least the sum of
/// those before it.
pub fn left_spine([a, b, c, d]: [u64; 4]) -> Input {
    let leaves = [
        (b'a', a, "000"),
        (b'b', b, "001"),
        (b'c', c, "01"),
        (b'd', d, "1"),
    ];
    probe(&leaves, b"abdccadb")
}

/// [`left_spine`] with no equal weights.
pub fn leaning_left() -> Input {
    left_spine([3, 4, 8, 20])
}

/// A tree in which only right children are branches.
pub fn leaning_right() -> Input {
    let leaves = [
        (b'd', 9, "0"),
        (b'c', 6, "10"),
        (b'a', 3, "110"),
        (b'b', 4, "111"),
    ];
    probe(&leaves, b"abdccadb")
}

/// A given code whose longest path has `depth` bits, 255 at most, and turns both ways.
pub fn deep(depth: usize) -> Input {
    let trunk: String = "110".chars().cycle().take(depth).collect();
    let turn_off = |at: usize| trunk[..at].to_owned() + &crate::listing::flipped(&trunk[at..=at]);
    let mut paths: Vec<_> = (0..depth).map(turn_off).collect();
    paths.push(trunk);
    paths.sort();
    let code: Vec<_> = letters_first().zip(paths).collect();
    Input {
        counts: None,
        text: Some(code.iter().map(|leaf| leaf.0).collect()),
        code,
    }
}

/// Every path of `depth` bits, 8 at most.
pub fn wide(depth: usize) -> Input {
    let paths = Vec::from_iter((0..1 << depth).map(|number| format!("{number:0depth$b}")));
    let leaves = letters_first().zip(1000..).zip(&paths);
    let leaves = Vec::from_iter(leaves.map(|((byte, count), path)| (byte, count, &**path)));
    probe(&leaves, &Vec::from_iter(leaves.iter().map(|leaf| leaf.0)))
}

/// Every byte, with those that are least likely to cause trouble first.
fn letters_first() -> impl Iterator<Item = u8> {
    let mut bytes: Vec<u8> = (0..=u8::MAX).collect();
    bytes.sort_by_key(|byte| (!byte.is_ascii_alphanumeric(), !byte.is_ascii_graphic()));
    bytes.into_iter()
}
