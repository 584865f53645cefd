//! The parts of the rubric that a person marks: `[[sections]]` and `[letters]`.

use std::collections::{BTreeMap, HashSet};

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::model::{Item, Points};

/// A part of the grade that a person gives. A student starts with `max`, and each item that
/// applies adds its points.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Section {
    pub name: String,
    pub max: Points,
    #[serde(default)]
    pub letters: Letters,
    #[serde(default)]
    pub items: Vec<Item>,
}

/// Each letter, with the least percentage that earns it.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct Letters(BTreeMap<String, f64>);

impl Letters {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The best letter that `points` out of `max` earns.
    pub fn of(&self, points: Points, max: Points) -> Option<String> {
        // The margin keeps a score that is exactly at a limit from falling below it.
        let percent = 100.0 * points.get() / max.get() + 1e-9;
        let earned = self.0.iter().filter(|(_, least)| percent >= **least);
        let (letter, _) = earned.max_by(|a, b| a.1.total_cmp(b.1))?;
        Some(letter.clone())
    }

    /// `whose` names the table in a message.
    pub(super) fn validate(&self, whose: &str) -> Result<()> {
        let mut seen = HashSet::new();
        for (letter, least) in &self.0 {
            ensure!(
                (0.0..=200.0).contains(least),
                "in {whose}, {letter} is {least}; give the least percentage that earns it, from 0 to 200"
            );
            ensure!(
                seen.insert(least.to_bits()),
                "in {whose}, two letters begin at {least}; change one"
            );
        }
        ensure!(
            self.is_empty() || self.0.values().any(|least| *least == 0.0),
            "in {whose}, no letter begins at 0, so a low score would have none; add one"
        );
        Ok(())
    }
}

pub(super) fn validate(sections: &[Section]) -> Result<()> {
    let (mut section_names, mut item_names) = (HashSet::new(), HashSet::new());
    for Section {
        name,
        max,
        letters,
        items,
    } in sections
    {
        ensure!(
            !name.trim().is_empty(),
            "a section has an empty name; give it one"
        );
        ensure!(
            section_names.insert(name),
            "two sections are named {name:?}; rename one"
        );
        ensure!(
            (0.01..=1e6).contains(&max.get()),
            "the section {name:?} has a max of {max}; make it a number from 0.01 to 1000000"
        );
        letters.validate(&format!("the letters of the section {name:?}"))?;
        for Item { name, points, .. } in items {
            ensure!(
                item_names.insert(name),
                "two items are named {name:?}; rename one"
            );
            ensure!(
                points.get().abs() <= 1e6,
                "the item {name:?} has {points} points; make it a number from -1000000 to 1000000"
            );
        }
    }
    Ok(())
}
