//! The `[late]` table of assignment.toml.

mod time;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use time::Submitted;
use time::{Deadline, Zone};

/// A table that is known to be valid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Table")]
pub struct LatePolicy(pub Table);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub deadline: Deadline,
    #[serde(default)]
    pub grace_minutes: u32,
    /// Of the assignment's maximum, for each day begun.
    pub percent_per_day: f64,
    /// For times that a platform gives with no zone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub platform_time_zone: Option<Zone>,
    /// By id, student number or email address.
    #[serde(default)]
    pub extensions: BTreeMap<String, Deadline>,
}

impl TryFrom<Table> for LatePolicy {
    type Error = String;

    fn try_from(table: Table) -> Result<Self, String> {
        if !(0.0..=100.0).contains(&table.percent_per_day) {
            return Err(format!(
                "percent_per_day is {}; give a number from 0 to 100",
                table.percent_per_day
            ));
        }
        if let Some((who, _)) = table
            .extensions
            .iter()
            .find(|(_, until)| **until < table.deadline)
        {
            return Err(format!(
                "the extension for {who:?} ends before the deadline; check its date"
            ));
        }
        Ok(Self(table))
    }
}
