//! Packs bits into the contents of a `.short` file.

/// Collects bits one at a time.
///
/// ```
/// use huffman_support::BitOutputStream;
///
/// let mut output = BitOutputStream::new();
/// output.write_bit(0);
/// output.write_bit(1);
/// assert_eq!(output.finish(), [6, 0b10]);
/// ```
#[derive(Clone, Debug)]
pub struct BitOutputStream {
    /// Always a valid file: byte 0 counts the unused bits of the last byte.
    file: Vec<u8>,
}

impl BitOutputStream {
    /// Starts a message with no bits.
    pub fn new() -> Self {
        Self { file: vec![0] }
    }

    /// Appends one bit.
    ///
    /// # Panics
    ///
    /// If `bit` is neither 0 nor 1.
    #[track_caller]
    pub fn write_bit(&mut self, bit: u8) {
        assert!(bit <= 1, "a bit is 0 or 1, not {bit}");
        if self.file[0] == 0 {
            self.file[0] = 8;
            self.file.push(0);
        }
        let last = self.file.len() - 1;
        self.file[last] |= bit << (8 - self.file[0]);
        self.file[0] -= 1;
    }

    /// The contents of the `.short` file.
    pub fn finish(self) -> Vec<u8> {
        self.file
    }
}

impl Default for BitOutputStream {
    fn default() -> Self {
        Self::new()
    }
}
