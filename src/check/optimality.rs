//! Compares a code's cost with the least possible.

use crate::code::HuffmanCode;
use crate::counts::leaves;
use crate::error::Error;
use crate::merge;
use crate::symbol::PSEUDO_EOF;

/// What a text costs in a given code and in the best one.
///
/// ```
/// use huffman::{HuffmanCode, Optimality, count};
///
/// let code = HuffmanCode::from_counts(&count(b"aabc"));
/// let fit = Optimality::of(&code, &count(b"abccc"))?;
/// assert_eq!((fit.bits, fit.least_bits), (9, 7));
/// # Ok::<(), huffman::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Optimality {
    /// The cost in the given code.
    pub bits: u128,
    /// The cost in a Huffman code.
    pub least_bits: u128,
}

impl Optimality {
    /// Counts [`PSEUDO_EOF`] once if the code has it. Fails if the code cannot encode the text.
    pub fn of(code: &HuffmanCode, counts: &[u64; 256]) -> Result<Self, Error> {
        if code.root.is_leaf() {
            return Err(Error::EmptyPath);
        }
        let leaves = leaves(counts, code.root.contains(PSEUDO_EOF));
        let best = merge::with_heap(&leaves, |_| {}).without_empty_path();
        Ok(Self {
            bits: code.root.cost(&leaves)?,
            least_bits: best.cost(&leaves)?,
        })
    }

    /// Whether no code is shorter.
    pub fn is_optimal(&self) -> bool {
        self.bits == self.least_bits
    }
}
