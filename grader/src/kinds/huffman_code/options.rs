//! The keys of assignment.toml that only this kind has. specs/assignment.toml explains them.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::assignment::Rubric;

#[derive(Clone, Copy, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Options {
    pub exact_ties: bool,
    pub format: GoldenFormat,
}

/// The bit order of the golden `.short` files.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum GoldenFormat {
    #[default]
    P3,
    P3Msb,
}

impl Options {
    pub fn of(rubric: &Rubric) -> Result<Self> {
        Ok(rubric.options.clone().try_into()?)
    }
}
