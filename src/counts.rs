//! Counts how often each byte occurs.

/// How often each byte occurs in `data`, indexed by the byte.
///
/// ```
/// assert_eq!(huffman::count(b"banana")[usize::from(b'a')], 3);
/// ```
pub fn count(data: &[u8]) -> [u64; 256] {
    let mut counts = [0; 256];
    for &byte in data {
        counts[usize::from(byte)] += 1;
    }
    counts
}

/// The symbols that occur, with their counts, in ascending order.
pub(crate) fn occurring(counts: &[u64; 256]) -> impl Iterator<Item = (u16, u64)> {
    (0..).zip(*counts).filter(|&(_, count)| count > 0)
}
