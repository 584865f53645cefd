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
    let mut counter = Counter::new();
    counter.add(data);
    counter.finish()
}

/// Like [`count`], for input that need not fit in memory.
pub fn count_reader(input: impl BufRead) -> Result<[u64; 256], Error> {
    let mut counter = Counter::new();
    for_each_chunk(input, |chunk| {
        counter.add(chunk);
        Ok(())
    })?;
    Ok(counter.finish())
}

/// Counts a long text by its pairs of bytes, which takes half as many increments.
struct Counter {
    counts: [u64; 256],
    /// Indexed by two bytes. Empty while the text is too short to repay making it.
    pairs: Vec<u64>,
    length: usize,
}

impl Counter {
    const PAIRS: usize = 1 << 16;
    const SHORT: usize = 1 << 18;

    fn new() -> Self {
        Self {
            counts: [0; 256],
            pairs: Vec::new(),
            length: 0,
        }
    }

    fn add(&mut self, mut data: &[u8]) {
        self.length = self.length.saturating_add(data.len());
        if self.length > Self::SHORT {
            self.pairs.resize(Self::PAIRS, 0);
            let pairs = &mut self.pairs[..Self::PAIRS];
            let (groups, rest) = data.as_chunks::<16>();
            data = rest;
            for group in groups {
                for &pair in group.as_chunks().0 {
                    pairs[usize::from(u16::from_le_bytes(pair))] += 1;
                }
            }
        }
        for &byte in data {
            self.counts[usize::from(byte)] += 1;
        }
    }

    fn finish(mut self) -> [u64; 256] {
        for (pair, &count) in self.pairs.iter().enumerate() {
            self.counts[pair % 256] += count;
            self.counts[pair / 256] += count;
        }
        self.counts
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

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use super::*;

    #[test]
    fn a_long_text_is_counted_exactly_in_pieces_of_any_size() {
        let mut rng = fastrand::Rng::with_seed(1);
        let text = Vec::from_iter((0..2 * Counter::SHORT + 7).map(|_| rng.u8(..) & rng.u8(..)));
        let mut expected = [0; 256];
        for &byte in &text {
            expected[usize::from(byte)] += 1;
        }
        assert_eq!(count(&text), expected);
        for size in [15, 8191] {
            let pieces = BufReader::with_capacity(size, &*text);
            assert_eq!(count_reader(pieces).unwrap(), expected);
        }
    }
}
