//! A table of the joined paths of every two bytes, which halves the encoder's lookups.

const SIZE: usize = 1 << 16;

pub(super) struct Pairs {
    bits: Box<[u64; SIZE]>,
    widths: Box<[u8; SIZE]>,
}

impl Pairs {
    /// The width of a pair that is not in the table. It is more than a word holds.
    const MISSING: u8 = u8::MAX;

    /// Takes bytes with the bits and width of their paths. Each width must be below 64.
    pub fn new(paths: &[(u8, u64, u32)]) -> Self {
        let mut pairs = Self {
            bits: filled(0),
            widths: filled(Self::MISSING),
        };
        for &(second, second_bits, second_width) in paths {
            for &(first, first_bits, first_width) in paths {
                let index = index([first, second]);
                pairs.bits[index] = first_bits | second_bits << first_width;
                pairs.widths[index] = (first_width + second_width) as u8;
            }
        }
        pairs
    }

    /// The joined paths of all the pairs, and their width. The bits are right only if the
    /// width is at most 64.
    #[inline(always)]
    pub fn join(&self, pairs: &[[u8; 2]]) -> (u64, u32) {
        let (mut bits, mut width) = (0, 0);
        for &pair in pairs {
            bits |= self.bits[index(pair)].wrapping_shl(width);
            width += u32::from(self.widths[index(pair)]);
        }
        (bits, width)
    }
}

#[inline(always)]
fn index(pair: [u8; 2]) -> usize {
    u16::from_le_bytes(pair).into()
}

/// Builds the array on the heap, since it is too large for a small stack.
fn filled<T: Copy + std::fmt::Debug>(value: T) -> Box<[T; SIZE]> {
    vec![value; SIZE].try_into().expect("SIZE items")
}
