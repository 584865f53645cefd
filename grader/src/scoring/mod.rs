//! Turns what the code did into points. There is no I/O here.

mod cases;
mod late;

pub use cases::PointsTable;
