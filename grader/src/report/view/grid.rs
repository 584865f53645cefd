//! Lays cases out with a row for each input and a column for each operation.

use serde::Serialize;

use crate::terms::Operation;

/// One input.
#[derive(Serialize)]
pub struct Row<'a, Cell> {
    pub stem: &'a str,
    pub hidden: bool,
    /// In the order of [`Operation::ALL`]. A count-only input has no `translate`.
    pub cells: [Option<Cell>; 3],
}

/// `gophers`, for `translate/gophers`.
pub fn stem(name: &str) -> &str {
    name.split_once('/').map_or(name, |(_, stem)| stem)
}

/// The cell for a case, in a new last row if its input has none yet.
pub fn cell<'g, 'a, Cell>(
    grid: &'g mut Vec<Row<'a, Cell>>,
    name: &'a str,
    operation: Operation,
    hidden: bool,
) -> &'g mut Option<Cell> {
    let stem = stem(name);
    let known = (grid.iter()).position(|row| row.hidden == hidden && row.stem == stem);
    let row = known.unwrap_or_else(|| {
        let cells = [None, None, None];
        grid.push(Row {
            stem,
            hidden,
            cells,
        });
        grid.len() - 1
    });
    &mut grid[row].cells[operation as usize]
}
