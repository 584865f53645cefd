//! Lays cases out with a row for each input and a column for each operation.

use serde::Serialize;

/// One input.
#[derive(Serialize)]
pub struct GridRow<'a, T> {
    pub stem: &'a str,
    pub hidden: bool,
    /// One for each graded operation. It is None where that cannot be tried on this input.
    pub cells: Vec<Option<T>>,
}

/// The name of a case without its operation.
pub fn stem(name: &str) -> &str {
    name.split_once('/').map_or(name, |(_, stem)| stem)
}

/// The cell for a case, in a new last row if its input has none yet. None if its operation is not
/// among the `operations`.
pub fn cell<'g, 'a, T>(
    grid: &'g mut Vec<GridRow<'a, T>>,
    operations: &[&str],
    name: &'a str,
    operation: &str,
    hidden: bool,
) -> Option<&'g mut Option<T>> {
    let column = operations.iter().position(|id| *id == operation)?;
    let stem = stem(name);
    let known = (grid.iter()).position(|row| row.hidden == hidden && row.stem == stem);
    let row = known.unwrap_or(grid.len());
    if known.is_none() {
        let cells = operations.iter().map(|_| None).collect();
        grid.push(GridRow {
            stem,
            hidden,
            cells,
        });
    }
    Some(&mut grid[row].cells[column])
}
