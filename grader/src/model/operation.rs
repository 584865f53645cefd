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
    /// `from_counts`, then `save`, `translate` twice and `save` again, all on one code.
    Reuse,
}

impl Operation {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Self::VARIANTS.iter().copied()
    }

    /// Those that have cases. `reuse` has them only where the rubric gives it points.
    pub fn graded(with_reuse: bool) -> Vec<Self> {
        let is_graded = |operation: &Self| match operation {
            Self::Build | Self::Load | Self::Translate => true,
            Self::Reuse => with_reuse,
        };
        Self::all().filter(is_graded).collect()
    }

    /// The methods that it calls.
    pub fn methods(self) -> &'static [Method] {
        match self {
            Self::Build => &[Method::FromCounts, Method::Save],
            Self::Load => &[Method::Load, Method::Save],
            Self::Translate => &[Method::Load, Method::Translate],
            Self::Reuse => &[Method::FromCounts, Method::Save, Method::Translate],
        }
    }

    /// Whether its code is built from counts, and not loaded.
    pub fn builds(self) -> bool {
        match self {
            Self::Build | Self::Reuse => true,
            Self::Load | Self::Translate => false,
        }
    }

    /// Whether it calls one code several times.
    pub fn uses_code_again(self) -> bool {
        match self {
            Self::Reuse => true,
            Self::Build | Self::Load | Self::Translate => false,
        }
    }

    /// Whether it is given a message to translate.
    pub fn translates(self) -> bool {
        match self {
            Self::Translate | Self::Reuse => true,
            Self::Build | Self::Load => false,
        }
    }
}

/// One of the four methods that a student writes, by its Rust name.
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
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Method {
    FromCounts,
    Save,
    Load,
    Translate,
}
