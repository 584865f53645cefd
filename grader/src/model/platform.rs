//! The names of the course platforms. All else about one is in its folder under `platforms`.

use serde::{Deserialize, Serialize};
use strum::{Display, VariantArray};

/// Where a download came from. Downloads are recognised in this order: Canvas is last, because
/// its file names are the easiest to match by chance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Display, VariantArray)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Platform {
    Gradescope,
    Moodle,
    Blackboard,
    Canvas,
}

impl Platform {
    /// Whether its ids are logins, which mean the same person on another platform.
    pub fn ids_are_logins(self) -> bool {
        match self {
            Self::Blackboard => true,
            Self::Gradescope | Self::Moodle | Self::Canvas => false,
        }
    }
}
