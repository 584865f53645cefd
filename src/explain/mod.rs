//! Explains a code: its table, its tree, its merges and how other codes compare.

mod amount;
mod explanation;
mod report;
mod shannon_fano;
mod steps;
mod weights;

pub use amount::Amount;
pub use explanation::{Explanation, SymbolRow};
pub use weights::{Weights, WeightsError};
