//! Reads the bits of a `.short` file one at a time.

use std::io;

/// The bits of a compressed message, without the file's header and padding.
///
/// ```
/// use huffman_support::BitInputStream;
///
/// let mut input = BitInputStream::from_bits("10");
/// assert_eq!(input.next_bit(), 1);
/// assert_eq!(input.next_bit(), 0);
/// assert!(!input.has_next_bit());
/// ```
#[derive(Clone, Debug)]
pub struct BitInputStream {
    file: Vec<u8>,
    /// Bit offsets into `file`.
    next: usize,
    end: usize,
}

impl BitInputStream {
    /// Opens the contents of a `.short` file: one byte that counts the padding bits at
    /// the end, then the message, lowest bit of each byte first.
    ///
    /// # Errors
    ///
    /// If the first byte is missing or is not a possible number of padding bits.
    pub fn new(file: impl Into<Vec<u8>>) -> io::Result<Self> {
        let file = file.into();
        let padding = match file[..] {
            [0] => 0,
            [padding @ 0..=7, _, ..] => usize::from(padding),
            _ => {
                return Err(io::Error::new(
                    io::ErrorKind::InvalidData,
                    "not a .short file: its first byte must count the padding bits, 0 to 7",
                ));
            }
        };
        let end = file.len() * 8 - padding;
        Ok(Self { file, next: 8, end })
    }

    /// Makes a stream from text such as `"0110"`, which is handy in tests.
    ///
    /// # Panics
    ///
    /// If `bits` holds anything but `0`, `1` and white space.
    #[track_caller]
    pub fn from_bits(bits: &str) -> Self {
        let mut output = crate::BitOutputStream::new();
        for digit in bits.chars().filter(|digit| !digit.is_whitespace()) {
            assert!(matches!(digit, '0' | '1'), "{digit:?} is not a bit");
            output.write_bit(u8::from(digit == '1'));
        }
        Self::new(output.finish()).expect("BitOutputStream writes a valid header")
    }

    /// Whether any bits are left.
    pub fn has_next_bit(&self) -> bool {
        self.next < self.end
    }

    /// Takes the next bit: 0 or 1.
    ///
    /// # Panics
    ///
    /// If no bits are left.
    #[track_caller]
    pub fn next_bit(&mut self) -> u8 {
        assert!(
            self.has_next_bit(),
            "next_bit() was called with no bits left; check has_next_bit() first"
        );
        let bit = (self.file[self.next / 8] >> (self.next % 8)) & 1;
        self.next += 1;
        bit
    }
}
