// For a trace, the grader renames the support crate's `next_bit` and adds this to its file.

unsafe extern "C" {
    /// In the driver's steps.rs.
    safe fn grader_read_bit(bit: u8);
}

impl BitInputStream {
    /// Takes the next bit, and tells the driver.
    #[track_caller]
    pub fn next_bit(&mut self) -> u8 {
        let bit = self.untraced_next_bit();
        grader_read_bit(bit);
        bit
    }
}
