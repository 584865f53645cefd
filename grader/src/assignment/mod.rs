//! The rubric, limits and cases, validated before anyone is graded.

mod case;

pub use case::{Case, Counts, Message};
