//! The names of the course platforms. All else about one is in its folder under `platforms`.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, IntoStaticStr, VariantArray};

/// Where a download came from. The earlier one is taken where two fit a download equally well.
/// Canvas is last, because its file names are the easiest to match by chance.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    Display,
    EnumString,
    IntoStaticStr,
    VariantArray,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Platform {
    Gradescope,
    Moodle,
    Blackboard,
    Canvas,
}

impl Platform {
    /// Its name in a sentence.
    pub fn title(self) -> String {
        format!("{self:?}")
    }

    /// Whether its ids are logins, which mean the same person on another platform.
    pub fn ids_are_logins(self) -> bool {
        match self {
            Self::Blackboard => true,
            Self::Gradescope | Self::Moodle | Self::Canvas => false,
        }
    }
}
