//! The fixed words for a diagnosis.

use serde::{Deserialize, Serialize};

/// Fixed words about one kind of mistake, safe to show for a hidden case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Advice {
    /// The mistake in one sentence.
    pub title: String,
    pub hint: String,
    /// The heading of the handout to read again.
    pub section: String,
}
