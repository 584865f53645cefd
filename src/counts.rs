//! Counts how often each byte occurs.

use std::io::{self, BufRead};

use crate::error::Error;
use crate::symbol::PSEUDO_EOF;

/// How often each byte occurs in `data`, indexed by the byte.
///
/// ```
/// assert_eq!(huffman::count(b"banana")[usize::from(b'a')], 3);
/// ```
pub fn count(data: &[u8]) -> [u64; 256] {
    let mut counts = [0; 256];
    add_counts(data, &mut counts);
    counts
}

/// Like [`count`], for input that need not fit in memory.
pub fn count_reader(input: impl BufRead) -> Result<[u64; 256], Error> {
    let mut counts = [0; 256];
    for_each_chunk(input, |chunk| {
        add_counts(chunk, &mut counts);
        Ok(())
    })?;
    Ok(counts)
}

fn add_counts(data: &[u8], counts: &mut [u64; 256]) {
    // Neighbouring bytes use different tables, so an increment need not wait for the last one.
    const TALLIES: usize = 8;
    for block in data.chunks(u32::MAX as usize) {
        let mut tallies = [[0_u32; 256]; TALLIES];
        let (groups, rest) = block.as_chunks::<TALLIES>();
        for group in groups {
            for (tally, &byte) in tallies.iter_mut().zip(group) {
                tally[usize::from(byte)] += 1;
            }
        }
        for &byte in rest {
            counts[usize::from(byte)] += 1;
        }
        for tally in &tallies {
            for (count, &part) in counts.iter_mut().zip(tally) {
                *count += u64::from(part);
            }
        }
    }
}

/// Hands all of `input` to `visit`, without copying it.
pub(crate) fn for_each_chunk(
    mut input: impl BufRead,
    mut visit: impl FnMut(&[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    loop {
        let chunk = match input.fill_buf() {
            Ok([]) => return Ok(()),
            Ok(chunk) => chunk,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(Error::Read(error)),
        };
        visit(chunk)?;
        let length = chunk.len();
        input.consume(length);
    }
}

/// The symbols that occur, with their counts, in the order in which the courses queue them.
pub(crate) fn leaves(counts: &[u64; 256], with_eof: bool) -> Vec<(u16, u64)> {
    let bytes = (0..).zip(*counts).filter(|&(_, count)| count > 0);
    bytes.chain(with_eof.then_some((PSEUDO_EOF, 1))).collect()
}

/// The length of the text that was counted.
pub(crate) fn total(counts: &[u64; 256]) -> u128 {
    counts.iter().copied().map(u128::from).sum()
}
