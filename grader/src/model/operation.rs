//! What is graded.

use serde::{Deserialize, Serialize};
use strum::{Display, VariantArray};

/// A way to make a code, and a way to use it.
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
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Operation {
    /// `from_counts`, then `save`.
    Build,
    /// `load`, then `save`.
    Load,
    /// `load`, then `translate`.
    Translate,
}

impl Operation {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Self::VARIANTS.iter().copied()
    }

    /// Whether its code is built from counts, and not loaded.
    pub fn builds(self) -> bool {
        match self {
            Self::Build => true,
            Self::Load | Self::Translate => false,
        }
    }

    /// Whether its output is a message, and not a saved code.
    pub fn translates(self) -> bool {
        match self {
            Self::Translate => true,
            Self::Build | Self::Load => false,
        }
    }
}
