//! The names of the languages. All else about a language is in its folder under `languages`.

use serde::{Deserialize, Serialize};
use strum::{Display, VariantArray};

/// A language that students may write in.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    Display,
    VariantArray,
    clap::ValueEnum,
)]
#[serde(rename_all = "kebab-case")]
pub enum LanguageId {
    Rust,
    Java,
}

impl LanguageId {
    pub fn all() -> impl Iterator<Item = Self> {
        Self::VARIANTS.iter().copied()
    }
}
