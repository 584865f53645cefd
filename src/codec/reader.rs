//! A sliding window over the bits of a compressed file.

use std::io::Read;

use super::order::BitOrder;
use crate::error::Error;

const CAPACITY: usize = 240_000;
/// The window holds this many unread bytes unless the file ends first: more than any header.
const LOOKAHEAD: usize = 4096;

/// How many bits `Bits::peek` loads.
pub(super) const PEEK_BITS: usize = 64;

/// Some of a file's bits. Positions count bits from the start of `bytes`.
#[derive(Clone, Copy)]
pub(super) struct Bits<'a> {
    pub bytes: &'a [u8],
    pub end: usize,
}

impl Bits<'_> {
    /// Returns the bit at `position`, and advances `position`.
    pub fn take(self, position: &mut usize) -> Option<u8> {
        let at = *position;
        (at < self.end).then(|| {
            *position += 1;
            (self.bytes[at / 8] >> (at % 8)) & 1
        })
    }

    /// At least 57 bits from `position` on. There must be `PEEK_BITS` before the end.
    #[inline(always)]
    pub fn peek(self, position: usize) -> u64 {
        let word = self.bytes[position / 8..position / 8 + 8].try_into();
        u64::from_le_bytes(word.expect("eight bytes")) >> (position % 8)
    }
}

pub(crate) struct BitReader<R> {
    input: R,
    order: BitOrder,
    window: Vec<u8>,
    /// The next unread bit of the window.
    pub position: usize,
    /// How many bits at the end of the file are not data.
    padding: usize,
    exhausted: bool,
}

impl<R: Read> BitReader<R> {
    pub fn new(input: R, order: BitOrder) -> Result<Self, Error> {
        let mut reader = Self {
            input,
            order,
            window: Vec::with_capacity(CAPACITY),
            position: 0,
            padding: 0,
            exhausted: false,
        };
        reader.refill()?;
        Ok(reader)
    }

    /// Reads more of the file if few unread bytes are left. This changes `position`.
    pub(super) fn refill(&mut self) -> Result<(), Error> {
        if self.exhausted || self.window.len() - self.position / 8 >= LOOKAHEAD {
            return Ok(());
        }
        self.window.drain(..self.position / 8);
        self.position %= 8;
        let kept = self.window.len();
        let mut input = (&mut self.input).take((CAPACITY - kept) as u64);
        input.read_to_end(&mut self.window).map_err(Error::Read)?;
        self.exhausted = self.window.len() < CAPACITY;
        self.order.convert(&mut self.window[kept..]);
        Ok(())
    }

    /// Whether the window reaches the end of the file.
    pub(super) fn is_exhausted(&self) -> bool {
        self.exhausted
    }

    pub(super) fn bits(&self) -> Bits<'_> {
        let padding = if self.exhausted { self.padding } else { 0 };
        Bits {
            bytes: &self.window,
            end: self.window.len() * 8 - padding,
        }
    }

    /// Reads a header field of 1 to 32 bits.
    pub fn number(&mut self, width: u32) -> Result<u32, Error> {
        let (bits, mut position) = (self.bits(), self.position);
        let mut number = 0;
        for place in 0..width {
            let bit = bits.take(&mut position).ok_or(Error::CutHeader)?;
            number |= u32::from(bit) << place;
        }
        self.position = position;
        Ok(self.order.convert_number(number, width))
    }

    /// Leaves out the last `padding` bits of the file, which must not have been read yet.
    pub fn set_padding(&mut self, padding: usize) -> Result<(), Error> {
        if self.position + padding > self.bits().end {
            return Err(Error::CutData);
        }
        self.padding = padding;
        Ok(())
    }

    /// Checks that nothing is left but the zeros that fill up the last byte.
    pub fn finish(mut self) -> Result<(), Error> {
        self.refill()?;
        match self.window[self.position / 8..] {
            [] => Ok(()),
            [last] if !self.position.is_multiple_of(8) => match last >> (self.position % 8) {
                0 => Ok(()),
                _ => Err(Error::DirtyPadding),
            },
            _ => Err(Error::TrailingData),
        }
    }
}
