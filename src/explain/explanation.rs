//! Works out the figures for a set of weights.

use std::cmp::Reverse;

use super::amount::Amount;
use super::weights::Weights;
use super::{shannon_fano, steps};
use crate::draw::{self, Captions, Figure};
use crate::format::{FileSize, Format};
use crate::merge::{self, Weighted};
use crate::tree::Node;

/// The Huffman code for some weights, beside other ways to encode them.
///
/// It displays as the report of `huffman explain`. With probabilities for weights, the
/// totals of bits are per symbol.
///
/// ```
/// use huffman::Explanation;
///
/// let explanation = Explanation::new("A=15,B=7,C=6,D=6,E=5".parse()?);
/// assert_eq!(explanation.huffman_bits.whole(), Some(87));
/// assert_eq!(explanation.shannon_fano_bits.whole(), Some(89));
/// # Ok::<(), huffman::WeightsError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The symbols, heaviest first.
    pub symbols: Vec<SymbolRow>,
    /// The sum of the weights: for a text, its length.
    pub total_weight: Amount,
    /// The cost of the Huffman code.
    pub huffman_bits: Amount,
    /// The cost of the Shannon-Fano code.
    pub shannon_fano_bits: Amount,
    /// The cost of the shortest code whose paths are all equally long.
    pub fixed_bits: Amount,
    /// The cost at 8 bits a symbol.
    pub ascii_bits: Amount,
    /// The Huffman code's bits per symbol.
    pub average_length: f64,
    /// The lower bound on the bits per symbol of any code.
    pub entropy: f64,
    /// The size in each format that can hold the text; empty unless the weights count bytes.
    pub formats: Vec<(Format, FileSize)>,
    /// The trees' symbols are indices into these weights.
    weights: Weights,
    tree: Node,
    merges: Vec<Weighted>,
}

/// One symbol of an [`Explanation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SymbolRow {
    /// Its name.
    pub label: String,
    /// Its count or probability.
    pub weight: Amount,
    /// Its Huffman path.
    pub path: String,
    /// Its Shannon-Fano path.
    pub shannon_fano_path: String,
}

impl Explanation {
    /// Explains the code that the courses' priority queue builds.
    pub fn new(weights: Weights) -> Self {
        let mut merges = Vec::new();
        let tree = merge::with_heap(&leaves(&weights), |parent| merges.push(parent.clone()));
        Self::of_tree(weights, tree, merges)
    }

    /// Explains the code that the two-queue method builds once the weights are sorted.
    pub fn with_two_queues(weights: Weights) -> Self {
        let (mut sorted, mut merges) = (leaves(&weights), Vec::new());
        sorted.sort_by_key(|&(_, weight)| weight);
        let tree = merge::with_two_queues(&sorted, |parent| merges.push(parent.clone()));
        Self::of_tree(weights, tree, merges)
    }

    fn of_tree(weights: Weights, tree: Node, merges: Vec<Weighted>) -> Self {
        let (tree, leaves) = (tree.without_empty_path(), leaves(&weights));
        let rival = shannon_fano::tree(&leaves);
        let cost = |tree: &Node| tree.cost(&leaves).expect("the tree has these leaves");
        let total: u128 = leaves.iter().map(|&(_, weight)| u128::from(weight)).sum();
        let fixed_width = leaves.len().next_power_of_two().ilog2().max(1);
        let entropy = leaves.iter().fold(0.0, |sum, &(_, weight)| {
            let probability = weight as f64 / total as f64;
            sum - probability * probability.log2()
        });
        let counts = weights.to_counts();
        let size = |&format| Some((format, FileSize::of(format, counts.as_ref()?)?));
        Self {
            symbols: rows(&weights, &tree, &rival),
            total_weight: weights.amount(total),
            huffman_bits: weights.amount(cost(&tree)),
            shannon_fano_bits: weights.amount(cost(&rival)),
            fixed_bits: weights.amount(total * u128::from(fixed_width)),
            ascii_bits: weights.amount(total * 8),
            average_length: cost(&tree) as f64 / total.max(1) as f64,
            entropy,
            formats: Format::ALL.iter().filter_map(size).collect(),
            weights,
            tree,
            merges,
        }
    }

    /// Each merge and the forest after it, as lines of text.
    pub fn steps(&self) -> String {
        steps::tell(&self.weights, &leaves(&self.weights), &self.merges)
    }

    /// The tree with its weights, as an SVG file for a slide or a handout.
    pub fn to_svg(&self) -> String {
        draw::slide_svg(&self.figure())
    }

    pub(super) fn figure(&self) -> Figure {
        let symbol = |symbol: u16| &self.weights.symbols[usize::from(symbol)];
        let weight = |node: &Node| {
            let below = node
                .paths()
                .into_iter()
                .map(|leaf| u128::from(symbol(leaf.0).1));
            Some(self.weights.amount(below.sum()).to_string())
        };
        let captions = Captions {
            label: &|leaf| symbol(leaf).0.clone(),
            weight: &weight,
            marked: &[],
        };
        Figure::new(&self.tree, &captions)
    }
}

fn leaves(weights: &Weights) -> Vec<(u16, u64)> {
    (0..)
        .zip(weights.symbols.iter().map(|&(_, weight)| weight))
        .collect()
}

fn rows(weights: &Weights, tree: &Node, rival: &Node) -> Vec<SymbolRow> {
    let paths = |tree: &Node| tree.paths_by_symbol().into_iter().flatten();
    let mut rows: Vec<_> = (weights.symbols.iter().zip(paths(tree).zip(paths(rival))))
        .map(|((label, weight), (path, shannon_fano_path))| SymbolRow {
            label: label.clone(),
            weight: weights.amount((*weight).into()),
            path,
            shannon_fano_path,
        })
        .collect();
    rows.sort_by_key(|row| Reverse(row.weight.numerator));
    rows
}
