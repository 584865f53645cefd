//! Decodes one stream at several places at once.
//!
//! Each lookup waits for the one before, so a lone decoder leaves the processor mostly idle.
//! Further lanes start at guessed positions: a Huffman decoder that starts inside a path
//! usually falls into step within a few symbols. A lane's output is used only if the true
//! stream arrives at exactly the bit where the lane began. If not, that stretch is decoded
//! again, so a guess changes the speed and never the result.

use super::reader::Bits;
use super::table::Table;
use crate::error::Error;

const LANES: usize = 4;
/// The bounds on how many bits a lane covers. The upper keeps its output within `CAPACITY`.
const MIN_SPAN: usize = 2048;
const MAX_SPAN: usize = 60_000;
const CAPACITY: usize = 1 << 16;
/// How many bits a guess is given to fall into step.
const WARM_UP: usize = 256;
/// As many lookups as one `Bits::peek` can feed.
const LOOKUPS: usize = 4;

/// The extra room takes a whole entry at any offset, and keeps the lanes' buffers from
/// competing for the same cache sets.
type Buffer = [u8; CAPACITY + 1088];

#[derive(Clone, Copy)]
struct Lane {
    position: usize,
    /// How many bytes it has put in its buffer.
    length: usize,
}

impl Lane {
    fn at(position: usize) -> Self {
        Self {
            position,
            length: 0,
        }
    }

    /// Whether a round is sure to stay before `limit`.
    #[inline(always)]
    fn has_room(self, limit: usize) -> bool {
        self.position + 64 <= limit
    }

    /// Decodes a few bytes. Returns false if it stops at something that is not a byte.
    #[inline(always)]
    fn round(&mut self, table: &Table, bits: Bits, buffer: &mut Buffer) -> bool {
        let mut window = bits.peek(self.position);
        let mut stalled = false;
        for _ in 0..LOOKUPS {
            let entry = table.look_up(window);
            // The remainder changes nothing, but spares a bounds check.
            buffer[self.length % CAPACITY..][..entry.bytes.len()].copy_from_slice(&entry.bytes);
            self.length += usize::from(entry.length);
            self.position += usize::from(entry.bits);
            window >>= entry.bits;
            stalled = entry.length == 0;
        }
        if stalled {
            let Some(next) = self.after_one_byte(table, bits, buffer) else {
                return false;
            };
            *self = next;
        }
        true
    }

    #[cold]
    fn after_one_byte(self, table: &Table, bits: Bits, buffer: &mut Buffer) -> Option<Self> {
        let (symbol, position) = table.symbol_at(bits, self.position).ok()?;
        buffer[self.length] = symbol.try_into().ok()?;
        let length = self.length + 1;
        Some(Self { position, length })
    }
}

pub(super) struct Lanes<'a> {
    table: &'a Table<'a>,
    buffers: Box<[Buffer; LANES]>,
    /// For the stretches that no lane covers.
    spare: Box<Buffer>,
}

impl<'a> Lanes<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        Self {
            table,
            buffers: Box::new([[0; _]; _]),
            spare: Box::new([0; _]),
        }
    }

    /// Emits the bytes whose paths begin from `position` up to `until`, and returns the
    /// position after them. That is short of `until` if something other than a byte is next.
    pub fn decode(
        &mut self,
        bits: Bits,
        mut position: usize,
        until: usize,
        emit: &mut dyn FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<usize, Error> {
        while position + LANES * MIN_SPAN <= until {
            let span = ((until - position) / LANES).min(MAX_SPAN);
            // With equal-length paths, only a guess on their grid can ever be in step.
            let span = span - span % self.table.stride;
            let starts = std::array::from_fn(|index| match index {
                0 => position,
                _ => self.warm_up(bits, position + index * span),
            });
            let lanes = self.race(bits, starts, position + LANES * span);
            for (index, (start, lane)) in starts.into_iter().zip(lanes).enumerate() {
                position = self.decode_serially(bits, position, start, emit)?;
                if position < start {
                    return Ok(position);
                }
                if position == start {
                    emit(&self.buffers[index][..lane.length])?;
                    position = lane.position;
                }
            }
        }
        self.decode_serially(bits, position, until, emit)
    }

    /// A position soon after `guess` where a path probably begins.
    fn warm_up(&mut self, bits: Bits, guess: usize) -> usize {
        let mut lane = Lane::at(guess);
        while lane.position < guess + WARM_UP {
            if !lane.round(self.table, bits, &mut self.spare) {
                lane.position += self.table.stride;
            }
        }
        lane.position
    }

    /// Runs the lanes in turn until one nears the next one's start, or is stopped.
    #[inline(never)]
    fn race(&mut self, bits: Bits, starts: [usize; LANES], end: usize) -> [Lane; LANES] {
        let table = self.table;
        let [mut a, mut b, mut c, mut d] = starts.map(Lane::at);
        let [for_a, for_b, for_c, for_d] = &mut *self.buffers;
        // Spelled out, so that each lane stays in registers.
        while a.has_room(starts[1])
            && a.round(table, bits, for_a)
            && b.has_room(starts[2])
            && b.round(table, bits, for_b)
            && c.has_room(starts[3])
            && c.round(table, bits, for_c)
            && d.has_room(end)
            && d.round(table, bits, for_d)
        {}
        [a, b, c, d]
    }

    /// Like `decode`, with one lane.
    fn decode_serially(
        &mut self,
        bits: Bits,
        mut position: usize,
        until: usize,
        emit: &mut dyn FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<usize, Error> {
        while position < until {
            let limit = until.min(position + MAX_SPAN);
            let mut lane = Lane::at(position);
            while lane.has_room(limit) && lane.round(self.table, bits, &mut self.spare) {}
            while lane.position < limit
                && let Some(next) = lane.after_one_byte(self.table, bits, &mut self.spare)
            {
                lane = next;
            }
            emit(&self.spare[..lane.length])?;
            position = lane.position;
            if position < limit {
                break;
            }
        }
        Ok(position)
    }
}
