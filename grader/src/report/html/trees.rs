//! Draws the expected tree beside the student's.

use std::collections::BTreeSet;

use minijinja::value::{Value, ViaDeserialize};

use crate::model::{Leaf, Trees};

/// Both trees as SVG, or nothing if either is no tree.
pub fn drawings(trees: ViaDeserialize<Trees>) -> Vec<Value> {
    let marked = marked(&trees);
    let both = draw(&trees.expected, &marked).zip(draw(&trees.actual, &marked));
    both.map_or(Vec::new(), |(expected, actual)| vec![expected, actual])
}

/// The leaves that show the difference best: those that one tree lacks, or else those at another
/// depth, or else those at another place. Marks on every leaf would say nothing, so where all
/// differ, only the first is marked.
fn marked(Trees { expected, actual }: &Trees) -> Vec<u16> {
    let mut bytes: Vec<u8> = expected.iter().chain(actual).map(|leaf| leaf.0).collect();
    let mut seen = BTreeSet::new();
    bytes.retain(|&byte| seen.insert(byte));
    type Differ = fn(Option<&str>, Option<&str>) -> bool;
    let differences: [Differ; 3] = [
        |a, b| a.is_some() != b.is_some(),
        |a, b| a.map(str::len) != b.map(str::len),
        |a, b| a != b,
    ];
    let differing = differences.map(|differ| {
        let differs = |&&byte: &&u8| differ(path_in(expected, byte), path_in(actual, byte));
        Vec::from_iter(bytes.iter().filter(differs).map(|&byte| u16::from(byte)))
    });
    let mut marked = differing
        .into_iter()
        .find(|marked| !marked.is_empty())
        .unwrap_or_default();
    if marked.len() == bytes.len() {
        marked.truncate(1);
    }
    marked
}

fn path_in(leaves: &[Leaf], byte: u8) -> Option<&str> {
    let leaf = leaves.iter().find(|leaf| leaf.0 == byte)?;
    Some(&leaf.1)
}

fn draw(leaves: &[Leaf], marked: &[u16]) -> Option<Value> {
    let lines = |(byte, path): &Leaf| format!("{byte}\n{path}\n");
    let file: String = leaves.iter().map(lines).collect();
    let code = huffman::HuffmanCode::load(&mut file.as_bytes()).ok()?;
    Some(Value::from_safe_string(code.to_svg(marked)))
}
