//! The two orders in which files pack bits into a byte.

#[derive(Clone, Copy, Debug)]
pub(crate) enum BitOrder {
    LowestFirst,
    HighestFirst,
}

impl BitOrder {
    /// Converts bytes from this order to lowest first, or back.
    pub fn convert(self, bytes: &mut [u8]) {
        if let Self::HighestFirst = self {
            for byte in bytes {
                *byte = byte.reverse_bits();
            }
        }
    }

    /// Converts a number of 1 to 32 bits to its bits in stream order, or back.
    pub fn convert_number(self, number: u32, width: u32) -> u32 {
        match self {
            Self::LowestFirst => number,
            Self::HighestFirst => number.reverse_bits() >> (32 - width),
        }
    }
}
