//! Decodes one stream at several places at once.
//!
//! Each lookup waits for the one before, so a single decoder leaves the processor mostly idle.
//! Further lanes start at guessed positions: a Huffman decoder that starts inside a path
//! usually reaches the start of a real path within a few symbols. It is then "in step".
//! A lane's output is used only if the decoding before it ends at exactly the bit where the
//! lane began. If not, that part is decoded again, so a wrong guess only costs time.

use super::cpu::Cpu;
use super::reader::{Bits, PEEK_BITS};
use super::table::Table;
use crate::error::Error;

const LANES: usize = 4;
/// The fewest and the most bits that a lane covers. `MAX_SPAN` keeps its output within `CAPACITY`.
const MIN_SPAN: usize = 2048;
const MAX_SPAN: usize = 60_000;
const CAPACITY: usize = 1 << 16;
/// How many bits are decoded from a guessed position, to get in step, before a lane starts.
const WARM_UP: usize = 512;
/// One `Bits::peek` gives enough bits for this many lookups.
const LOOKUPS: usize = 4;

/// The extra room holds the output of `LOOKUPS` lookups at any offset. It also keeps the lanes'
/// buffers from competing for the same cache sets.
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

    /// Decodes one byte, however long its path, or returns `None` if no byte is next.
    #[cold]
    fn after_one_byte(self, table: &Table, bits: Bits, buffer: &mut Buffer) -> Option<Self> {
        let (symbol, position) = table.symbol_at(bits, self.position).ok()?;
        buffer[self.length] = symbol.try_into().ok()?;
        let length = self.length + 1;
        Some(Self { position, length })
    }
}

/// Advances the lanes together until one nears its limit or meets something that is not a byte.
#[inline(always)]
fn run_lanes<const N: usize>(
    table: &Table,
    bits: Bits,
    starts: [usize; N],
    limits: [usize; N],
    buffers: &mut [Buffer; N],
) -> [Lane; N] {
    let entries = &*table.entries;
    let mut lanes = starts.map(Lane::at);
    while (0..N).all(|i| lanes[i].position + PEEK_BITS <= limits[i]) {
        // The top bit is shifted down with the rest, and so counts the bits that are used.
        // A separate count would take more registers than x86-64 has.
        let mut windows = [0; N];
        for i in 0..N {
            windows[i] = bits.peek(lanes[i].position) | 1 << 63;
            // The remainder changes nothing, but lets the compiler drop the bounds checks below.
            lanes[i].length %= CAPACITY;
        }
        for _ in 0..LOOKUPS {
            for i in 0..N {
                let entry = entries.look_up(windows[i]);
                buffers[i][lanes[i].length..][..4].copy_from_slice(&entry.bytes());
                lanes[i].length += entry.length();
                windows[i] >>= entry.bits();
            }
        }
        for i in 0..N {
            lanes[i].position += windows[i].leading_zeros() as usize;
        }
        for i in 0..N {
            // A lane that used no bits is at something that the table does not hold.
            if windows[i].leading_zeros() == 0 {
                match lanes[i].after_one_byte(table, bits, &mut buffers[i]) {
                    Some(next) => lanes[i] = next,
                    None => return lanes,
                }
            }
        }
    }
    lanes
}

pub(super) struct Lanes<'a> {
    table: &'a Table<'a>,
    cpu: Cpu,
    buffers: Box<[Buffer; LANES]>,
    /// For the parts that no lane covers.
    spare: Box<Buffer>,
}

impl<'a> Lanes<'a> {
    pub fn new(table: &'a Table<'a>, cpu: Cpu) -> Self {
        Self {
            table,
            cpu,
            buffers: Box::new([[0; _]; _]),
            spare: Box::new([0; _]),
        }
    }

    /// Emits the bytes whose paths begin from `position` up to `until`, and returns the
    /// position after them. That is before `until` if something other than a byte is next.
    pub fn decode(
        &mut self,
        bits: Bits,
        mut position: usize,
        until: usize,
        emit: &mut dyn FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<usize, Error> {
        while position + LANES * MIN_SPAN <= until {
            let span = ((until - position) / LANES).min(MAX_SPAN);
            // Paths begin only at multiples of `stride`, so any other guess is never in step.
            let span = span - span % self.table.stride;
            let starts = std::array::from_fn(|index| match index {
                0 => position,
                _ => self.warm_up(bits, position + index * span),
            });
            let end = position + LANES * span;
            let limits = std::array::from_fn(|index| *starts.get(index + 1).unwrap_or(&end));
            let (table, buffers) = (self.table, &mut *self.buffers);
            let lanes = self.cpu.run(
                #[inline(always)]
                move || run_lanes(table, bits, starts, limits, buffers),
            );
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
        let limit = guess + WARM_UP;
        let mut position = guess;
        while position + PEEK_BITS <= limit {
            position = self.alone(bits, position, limit).position;
            if position + PEEK_BITS <= limit {
                // No byte begins here, so the guess is out of step.
                position += self.table.stride;
            }
        }
        position
    }

    /// Runs a single lane into the spare buffer.
    fn alone(&mut self, bits: Bits, start: usize, limit: usize) -> Lane {
        let (table, buffers) = (self.table, std::array::from_mut(&mut *self.spare));
        self.cpu.run(
            #[inline(always)]
            move || run_lanes(table, bits, [start], [limit], buffers),
        )[0]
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
            let mut lane = self.alone(bits, position, limit);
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
