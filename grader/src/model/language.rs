//! The names of the languages.

use serde::{Deserialize, Serialize};
use strum::Display;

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
    clap::ValueEnum,
)]
#[serde(rename_all = "kebab-case")]
pub enum LanguageId {
    Rust,
    Java,
}
