//! Lists the merges one by one, with the forest after each.

use unicode_width::UnicodeWidthStr;

use super::weights::Weights;
use crate::merge::Weighted;
use crate::tree::Node;

const LINE_WIDTH: usize = 80;
/// A larger tree is named by the step that made it.
const MAX_LEAVES_SPELLED_OUT: usize = 8;

/// `merges` holds the parent that each step made.
pub(super) fn tell(weights: &Weights, leaves: &[(u16, u64)], merges: &[Weighted]) -> String {
    if leaves.is_empty() {
        return String::new();
    }
    let show = |tree: &Weighted| {
        let step = merges.iter().position(|parent| parent.tree == tree.tree);
        let name = match step {
            Some(step) if tree.tree.paths().len() > MAX_LEAVES_SPELLED_OUT => {
                format!("[tree of step {}]", step + 1)
            }
            _ => spell_out(&tree.tree, weights),
        };
        format!("{name}:{}", weights.amount(tree.weight))
    };
    let mut forest: Vec<_> = leaves
        .iter()
        .copied()
        .map(Weighted::leaf)
        .map(|leaf| (show(&leaf), leaf))
        .collect();
    let mut out = format!("Start, lightest first\n{}", wrapped(&mut forest));
    for (step, parent) in (1..).zip(merges) {
        let mut taken = Vec::new();
        for (_, child) in parent.tree.children() {
            taken.extend(
                forest
                    .extract_if(.., |(_, tree)| tree.tree == *child)
                    .map(|(name, _)| name),
            );
        }
        forest.push((show(parent), parent.clone()));
        out += &format!(
            "Step {step}: merge {}\n{}",
            taken.join(" and "),
            wrapped(&mut forest)
        );
    }
    out
}

fn spell_out(tree: &Node, weights: &Weights) -> String {
    if let Node::Leaf(symbol) = tree {
        return weights.symbols[usize::from(*symbol)].0.clone();
    }
    let children = tree
        .children()
        .into_iter()
        .map(|(_, child)| spell_out(child, weights));
    format!("[{}]", children.collect::<Vec<_>>().join(" "))
}

/// Sorts the forest and lists it in indented lines.
fn wrapped(forest: &mut [(String, Weighted)]) -> String {
    forest.sort_by_key(|(_, tree)| tree.weight);
    let (mut out, mut line) = (String::new(), String::new());
    for (name, _) in forest {
        if !line.is_empty() && line.width() + 2 + name.width() > LINE_WIDTH {
            out += &(std::mem::take(&mut line) + "\n");
        }
        line += &format!("  {name}");
    }
    out + &line + "\n"
}
