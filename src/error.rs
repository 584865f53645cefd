//! What can go wrong while encoding or decoding.

use std::io;

use crate::symbol::{MAX_DEPTH, describe};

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
    #[error(
        "the code's only symbol has an empty path, so the bits cannot say how long the text is"
    )]
    EmptyPath,
    /// The bits follow a path that belongs to no symbol.
    #[error("the bits follow a path that leads to no symbol")]
    UnusedPath,
    /// The last bits begin a path but do not finish it.
    #[error("the bits end inside a code")]
    EndsInsideCode,
    /// The file ends inside its header.
    #[error("the file ends inside its header")]
    CutHeader,
    /// The file ends before its end mark, or before the text has the length that the header gives.
    #[error("the file is cut short: it ends before the text is complete")]
    CutData,
    /// A `p3` or `p3-msb` file begins with this byte, which is not a valid number of padding bits.
    #[error("the first byte must be the number of padding bits, 0 to 7, but is {0}")]
    BadPadding(u8),
    /// The bits that fill up the last byte are not all zero.
    #[error("the padding bits in the last byte are not zero")]
    DirtyPadding,
    /// Whole bytes follow the end of the text.
    #[error("the file has extra bytes after the end of the text")]
    TrailingData,
    /// The bits contain `PSEUDO_EOF` in a format that has no such mark.
    #[error("the bits contain PSEUDO_EOF, which this format does not use")]
    StrayEndMark,
    /// A Duke file was expected, but the file begins with this number.
    #[error("the magic number is {0:08x}, but a Duke file begins with face8200 or face8201")]
    WrongMagic(u32),
    /// The file is in UT Austin's variant of Duke's format.
    #[error("this is UT Austin's variant of the Duke format, which is not supported")]
    UtAustin,
    /// The stored tree is deeper than any real code.
    #[error("the stored tree is more than {MAX_DEPTH} levels deep")]
    TreeTooDeep,
    /// The stored tree holds this symbol twice, or it is above 256.
    #[error("the stored tree holds symbol {0}, which is repeated or above 256")]
    BadStoredSymbol(u16),
    /// The text is not as long as the header's counts add up to.
    #[error("the text's length does not match the counts in the header")]
    WrongLength,
    /// The text is longer than this limit, in bytes.
    #[error("the output would exceed the limit of {0} bytes")]
    OverLimit(u64),
    /// A count does not fit in the header's signed 32-bit field.
    #[error(
        "the input is too large for this format, which cannot store a count above {}",
        i32::MAX
    )]
    TooLarge,
    /// The input was different when it was read the second time.
    #[error("the input changed while it was being compressed")]
    InputChanged,
    /// The format keeps its code in a `.code` file, and no code was given.
    #[error("this format needs the code from a .code file")]
    CodeNeeded,
    /// A code was given for a format that stores its own.
    #[error("this format stores its own code, so it takes no .code file")]
    CodeNotUsed,
}
