//! Draws the expected tree beside the student's.

use minijinja::value::{Value, ViaDeserialize};

use crate::model::{Leaf, Trees};

/// Both trees as SVG, or nothing if either is no tree.
pub fn drawings(trees: ViaDeserialize<Trees>) -> Vec<Value> {
    let expected = draw(&trees.expected, &trees.actual);
    let both = expected.zip(draw(&trees.actual, &trees.expected));
    both.map_or(Vec::new(), |(expected, actual)| vec![expected, actual])
}

/// Marks each leaf that `other` lacks or has elsewhere.
fn draw(leaves: &[Leaf], other: &[Leaf]) -> Option<Value> {
    let lines = |(byte, path): &Leaf| format!("{byte}\n{path}\n");
    let file: String = leaves.iter().map(lines).collect();
    let code = huffman::HuffmanCode::load(&mut file.as_bytes()).ok()?;
    let different = leaves.iter().filter(|leaf| !other.contains(leaf));
    let marked: Vec<u16> = different.map(|(byte, _)| u16::from(*byte)).collect();
    Some(Value::from_safe_string(code.to_svg(&marked)))
}
