//! Lays cases out with a row for each input and a column for each operation.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use crate::model::Operation;

/// One input.
#[derive(Serialize)]
pub struct GridRow<'a, T> {
    pub stem: &'a str,
    pub hidden: bool,
    /// Every graded operation has one. An input with only counts has none in `translate`.
    #[serde(serialize_with = "in_order", bound = "T: Serialize")]
    pub cells: BTreeMap<Operation, Option<T>>,
}

/// `gophers`, for `translate/gophers`.
pub fn stem(name: &str) -> &str {
    name.split_once('/').map_or(name, |(_, stem)| stem)
}

/// The cell for a case, in a new last row if its input has none yet.
pub fn cell<'g, 'a, T>(
    grid: &'g mut Vec<GridRow<'a, T>>,
    operations: &[Operation],
    name: &'a str,
    operation: Operation,
    hidden: bool,
) -> &'g mut Option<T> {
    let stem = stem(name);
    let known = (grid.iter()).position(|row| row.hidden == hidden && row.stem == stem);
    let row = known.unwrap_or_else(|| {
        let cells = operations
            .iter()
            .map(|&operation| (operation, None))
            .collect();
        grid.push(GridRow {
            stem,
            hidden,
            cells,
        });
        grid.len() - 1
    });
    grid[row].cells.entry(operation).or_default()
}

fn in_order<T: Serialize, S: Serializer>(
    cells: &BTreeMap<Operation, T>,
    out: S,
) -> Result<S::Ok, S::Error> {
    out.collect_seq(cells.values())
}
