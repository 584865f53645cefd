//! Decodes a stream of any length, until the end that its format defines.

use std::io::{Read, Write};

use super::cpu::Cpu;
use super::lanes::Lanes;
use super::reader::BitReader;
use super::table::Table;
use crate::error::Error;
use crate::symbol::{MAX_DEPTH, PSEUDO_EOF};
use crate::tree::Node;

/// How a format says where the text ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// With the last bit before the padding.
    LastBit,
    /// With PSEUDO_EOF.
    EndMark,
    /// After this many bytes.
    Length(u64),
}

/// Writes the text to `out` and returns its length, which is at most `limit`.
pub(crate) fn decode(
    root: &Node,
    ending: Ending,
    reader: &mut BitReader<impl Read>,
    out: impl Write,
    limit: u64,
    cpu: Cpu,
) -> Result<u64, Error> {
    let mut out = Limited {
        out,
        limit,
        written: 0,
    };
    match (root, ending) {
        (_, Ending::EndMark) if !root.contains(PSEUDO_EOF) => Err(Error::NoPath(PSEUDO_EOF)),
        (Node::Leaf(_), Ending::EndMark) => Ok(()),
        (Node::Leaf(_), Ending::LastBit) => Err(Error::EmptyPath),
        (&Node::Leaf(symbol), Ending::Length(length)) => out.repeat(symbol as u8, length),
        _ => match decode_paths(root, ending, reader, &mut out, cpu) {
            Err(Error::EndsInsideCode) if ending != Ending::LastBit => Err(Error::CutData),
            result => result,
        },
    }?;
    out.out.flush().map_err(Error::Write)?;
    Ok(out.written)
}

fn decode_paths(
    root: &Node,
    ending: Ending,
    reader: &mut BitReader<impl Read>,
    out: &mut Limited<impl Write>,
    cpu: Cpu,
) -> Result<(), Error> {
    let table = Table::new(root);
    let mut lanes = Lanes::new(&table, cpu);
    loop {
        reader.refill()?;
        let (bits, start) = (reader.bits(), reader.position);
        let mut until = bits.end;
        if !reader.is_exhausted() {
            // Stop early, so that no path goes past the window or into bits that may be padding.
            until -= MAX_DEPTH + 8;
        }
        match ending {
            Ending::LastBit if start == until => return Ok(()),
            Ending::Length(length) if out.written == length => return Ok(()),
            _ if start == until => return Err(Error::CutData),
            // Each byte takes at least a bit, so these bits cannot decode past `length`.
            Ending::Length(length) => {
                until = start + (length - out.written).min((until - start) as u64) as usize;
            }
            Ending::LastBit | Ending::EndMark => {}
        }
        let mut position = lanes.decode(bits, start, until, &mut |bytes| out.write(bytes))?;
        let stopped_early = position < until;
        if stopped_early {
            // Either this fails, or it reads the one symbol that is not a byte.
            (_, position) = table.symbol_at(bits, position)?;
        }
        reader.position = position;
        match ending {
            Ending::EndMark if stopped_early => return Ok(()),
            _ if stopped_early => return Err(Error::StrayEndMark),
            _ => {}
        }
    }
}

struct Limited<W> {
    out: W,
    limit: u64,
    written: u64,
}

impl<W: Write> Limited<W> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.written += bytes.len() as u64;
        if self.written > self.limit {
            return Err(Error::OverLimit(self.limit));
        }
        self.out.write_all(bytes).map_err(Error::Write)
    }

    fn repeat(&mut self, byte: u8, length: u64) -> Result<(), Error> {
        let run = [byte; 1 << 16];
        while self.written < length {
            self.write(&run[..(length - self.written).min(run.len() as u64) as usize])?;
        }
        Ok(())
    }
}
