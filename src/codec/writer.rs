//! Packs header fields and symbols' paths into a stream of bytes.

use std::io::Write;

use super::cpu::Cpu;
use super::order::BitOrder;
use super::pairs::Pairs;
use crate::error::Error;
use crate::symbol::MAX_DEPTH;
use crate::tree::Node;

/// The most bits that fit in a word beside an unfinished byte.
const MAX_PUT: u32 = 56;
/// The buffer is emptied once it holds this many bytes, which is checked after each batch.
const FULL: usize = 1 << 16;
const BATCH: usize = 1024;
const CAPACITY: usize = FULL + BATCH * MAX_DEPTH / 8 + 16;

type Buffer = [u8; CAPACITY];

/// The end of the bits in a buffer.
#[derive(Clone, Copy, Default)]
struct Tail {
    whole_bytes: usize,
    /// The unfinished byte, and how many bits it has.
    bits: u64,
    width: u32,
}

impl Tail {
    /// Appends at most `MAX_PUT` bits.
    #[inline(always)]
    fn put(&mut self, buffer: &mut Buffer, bits: u64, width: u32) {
        let (bits, width) = (self.bits | bits << self.width, self.width + width);
        buffer[self.whole_bytes..][..8].copy_from_slice(&bits.to_le_bytes());
        self.whole_bytes += (width / 8) as usize;
        self.bits = bits >> (width / 8 * 8);
        self.width = width % 8;
    }
}

/// Each symbol's path, in the forms that are quick to write.
struct Paths {
    /// Any path, in pieces of bits and their widths.
    pieces: [Option<Vec<(u64, u32)>>; 257],
    /// The pairs of bytes whose paths have at most one piece each.
    pairs: Pairs,
}

impl Paths {
    fn new(root: &Node) -> Self {
        let pack = |digits: &[u8]| {
            let bits = digits
                .iter()
                .rfold(0, |bits, digit| bits << 1 | u64::from(digit - b'0'));
            (bits, digits.len() as u32)
        };
        let split = |path: String| path.as_bytes().chunks(MAX_PUT as usize).map(pack).collect();
        let pieces: [Option<Vec<_>>; 257] = root.paths_by_symbol().map(|path| path.map(split));
        let short: Vec<_> = (0..=255)
            .filter_map(|byte| match pieces[usize::from(byte)].as_deref()? {
                [] => Some((byte, 0, 0)),
                &[(bits, width)] => Some((byte, bits, width)),
                _ => None,
            })
            .collect();
        Self {
            pairs: Pairs::new(&short),
            pieces,
        }
    }

    /// Appends the paths of all of `group` in one store, or returns false if they do not fit.
    /// The group must have an even length.
    #[inline(always)]
    fn put_group(&self, group: &[u8], tail: &mut Tail, buffer: &mut Buffer) -> bool {
        let (bits, width) = self.pairs.join(group.as_chunks().0);
        if width <= MAX_PUT {
            tail.put(buffer, bits, width);
        }
        width <= MAX_PUT
    }

    fn put_symbol(&self, symbol: u16, mut tail: Tail, buffer: &mut Buffer) -> Result<Tail, Error> {
        let pieces = self.pieces[usize::from(symbol)].as_ref();
        for &(bits, width) in pieces.ok_or(Error::NoPath(symbol))? {
            tail.put(buffer, bits, width);
        }
        Ok(tail)
    }

    fn put_singly(&self, text: &[u8], tail: Tail, buffer: &mut Buffer) -> Result<Tail, Error> {
        text.iter().try_fold(tail, |tail, &byte| {
            self.put_symbol(byte.into(), tail, buffer)
        })
    }

    fn put_batch_on(
        &self,
        cpu: Cpu,
        batch: &[u8],
        tail: Tail,
        buffer: &mut Buffer,
    ) -> Result<Tail, Error> {
        cpu.run(
            #[inline(always)]
            move || self.put_batch(batch, tail, buffer),
        )
    }

    /// Tries eight bytes at a time, then four, then one.
    #[inline(always)]
    fn put_batch(&self, batch: &[u8], mut tail: Tail, buffer: &mut Buffer) -> Result<Tail, Error> {
        let (eights, rest) = batch.as_chunks::<8>();
        for eight in eights {
            if self.put_group(eight, &mut tail, buffer) {
                continue;
            }
            for four in eight.as_chunks::<4>().0 {
                if !self.put_group(four, &mut tail, buffer) {
                    tail = self.put_singly(four, tail, buffer)?;
                }
            }
        }
        self.put_singly(rest, tail, buffer)
    }
}

pub(crate) struct BitWriter<W> {
    out: W,
    order: BitOrder,
    cpu: Cpu,
    paths: Paths,
    buffer: Box<Buffer>,
    tail: Tail,
    bytes_written: u64,
}

impl<W: Write> BitWriter<W> {
    pub fn new(out: W, order: BitOrder, root: &Node, cpu: Cpu) -> Self {
        Self {
            out,
            order,
            cpu,
            paths: Paths::new(root),
            buffer: Box::new([0; _]),
            tail: Tail::default(),
            bytes_written: 0,
        }
    }

    /// Appends a header field of 1 to 32 bits. No header fills the buffer.
    pub fn number(&mut self, number: u32, width: u32) {
        let bits = self.order.convert_number(number, width);
        self.tail.put(&mut self.buffer, bits.into(), width);
    }

    pub fn text(&mut self, text: &[u8]) -> Result<(), Error> {
        for batch in text.chunks(BATCH) {
            self.tail = self
                .paths
                .put_batch_on(self.cpu, batch, self.tail, &mut self.buffer)?;
            if self.tail.whole_bytes >= FULL {
                self.empty_buffer()?;
            }
        }
        Ok(())
    }

    /// Writes the last symbol, if any, and the padding. Returns the bits before the padding.
    pub fn finish(mut self, last: Option<u16>) -> Result<u128, Error> {
        if let Some(symbol) = last {
            self.tail = self.paths.put_symbol(symbol, self.tail, &mut self.buffer)?;
        }
        let padding = (8 - self.tail.width) % 8;
        self.tail.put(&mut self.buffer, 0, padding);
        self.empty_buffer()?;
        self.out.flush().map_err(Error::Write)?;
        Ok(u128::from(self.bytes_written) * 8 - u128::from(padding))
    }

    fn empty_buffer(&mut self) -> Result<(), Error> {
        let bytes = &mut self.buffer[..std::mem::take(&mut self.tail.whole_bytes)];
        self.order.convert(bytes);
        self.bytes_written += bytes.len() as u64;
        self.out.write_all(bytes).map_err(Error::Write)
    }
}
