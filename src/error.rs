//! What can go wrong while encoding or decoding.

use std::io;

use crate::symbol::describe;

/// A failure to encode or decode.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input could not be read.
    #[error("cannot read: {0}")]
    Read(io::Error),
    /// The output could not be written.
    #[error("cannot write: {0}")]
    Write(io::Error),
    /// This symbol must be written, but the code has no path for it.
    #[error("the code has no path for symbol {}", describe(*.0))]
    NoPath(u16),
    /// The code's only path is empty, so the bits cannot say how long the text is.
    #[error("the code's only symbol has an empty path, so its bits cannot hold a text")]
    EmptyPath,
    /// The bits follow a path that belongs to no symbol.
    #[error("the bits follow a path that leads to no symbol")]
    UnusedPath,
    /// The last bits begin a path but do not finish it.
    #[error("the bits end inside a code")]
    EndsInsideCode,
}
