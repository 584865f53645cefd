//! Reads a compressed file: header, bits, padding.

use std::io::{Read, Write};

use super::duke;
use super::kind::Format;
use super::stored_tree::{self, BYTE_WIDTH};
use crate::code::HuffmanCode;
use crate::codec::{BitReader, Cpu, Ending, decode};
use crate::error::Error;

/// Decompresses files of one format, in constant memory.
///
/// Both Duke formats read either kind of Duke file.
///
/// ```
/// use huffman::{Decompressor, Format, HuffmanCode};
///
/// let code = HuffmanCode::load(&mut "97\n0\n98\n1\n".as_bytes())?;
/// let mut text = Vec::new();
/// Decompressor::new(Format::P3).code(&code).run(&[4, 0b0110][..], &mut text)?;
/// assert_eq!(text, b"abba");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Decompressor<'a> {
    format: Format,
    code: Option<&'a HuffmanCode>,
    limit: u64,
    file_size: Option<u64>,
}

impl<'a> Decompressor<'a> {
    /// The longest text that is written unless [`limit`](Self::limit) says otherwise: 2 GB.
    pub const DEFAULT_LIMIT: u64 = 2_000_000_000;

    /// Prepares to read `format`.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            code: None,
            limit: Self::DEFAULT_LIMIT,
            file_size: None,
        }
    }

    /// Gives the code, for a format that [has a code file](Format::has_code_file).
    pub fn code(self, code: impl Into<Option<&'a HuffmanCode>>) -> Self {
        Self {
            code: code.into(),
            ..self
        }
    }

    /// Refuses a text longer than `limit` bytes, at once if the header gives its length.
    pub fn limit(self, limit: u64) -> Self {
        Self { limit, ..self }
    }

    /// Gives the compressed file's size. It settles which header a Duke file has in the rare
    /// case that its counts also read as a tree.
    pub fn file_size(self, bytes: impl Into<Option<u64>>) -> Self {
        Self {
            file_size: bytes.into(),
            ..self
        }
    }

    /// Writes the text to `out` and returns its length. After an error, `out` may hold
    /// part of the text.
    pub fn run(&self, input: impl Read, out: impl Write) -> Result<u64, Error> {
        if self.code.is_some() && !self.format.has_code_file() {
            return Err(Error::CodeNotUsed);
        }
        let given_tree = || {
            self.code
                .map(|code| code.root.clone())
                .ok_or(Error::CodeNeeded)
        };
        let mut reader = BitReader::new(input, self.format.bit_order())?;
        let (tree, ending, promised) = match self.format {
            // The first byte is the number of padding bits in the last byte.
            Format::P3 | Format::P3Msb => {
                let tree = given_tree()?;
                match reader.number(8)? as u8 {
                    padding @ 0..=7 => reader.set_padding(padding.into())?,
                    other => return Err(Error::BadPadding(other)),
                }
                (tree, Ending::LastBit, None)
            }
            Format::P3Eof => (given_tree()?, Ending::EndMark, None),
            // The tree, then the text's length.
            Format::Algs4 => {
                let tree = stored_tree::read(&mut reader, BYTE_WIDTH)?;
                let length = reader.number(32)?.into();
                (tree, Ending::Length(length), Some(length))
            }
            Format::Duke | Format::DukeCounts => {
                let (tree, length) = duke::read_header(&mut reader, self.file_size)?;
                (tree, Ending::EndMark, length)
            }
        };
        if promised.is_some_and(|length| length > self.limit) {
            return Err(Error::OverLimit(self.limit));
        }
        let length = decode(&tree, ending, &mut reader, out, self.limit, Cpu::detect())?;
        if promised.is_some_and(|promised| promised != length) {
            return Err(Error::WrongLength);
        }
        reader.finish()?;
        Ok(length)
    }
}
