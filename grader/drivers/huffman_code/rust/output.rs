//! Collects what the student's code writes.
//!
//! This runs once for each byte of a long text, so it is a crate of its own, which is optimised.
//! The rest of the driver is not, since that would take three times as long to compile.

use std::cell::RefCell;
use std::fmt::Arguments;
use std::io::{self, Write};

pub struct Output {
    bytes: RefCell<Vec<u8>>,
    limit: usize,
    when_full: fn() -> !,
    /// Is given the bytes of each write, for a trace.
    on_step: Option<fn(&[u8])>,
}

/// Writes to an [`Output`] and leaves no step in the trace.
struct Untraced<'a>(&'a Output);

impl Output {
    pub fn new(limit: u32, when_full: fn() -> !, on_step: Option<fn(&[u8])>) -> Self {
        Self {
            bytes: RefCell::default(),
            limit: limit as usize,
            when_full,
            on_step,
        }
    }

    /// What was written since the last call of this.
    pub fn take(&self) -> Vec<u8> {
        self.bytes.take()
    }

    /// Makes one step of all that `write` writes.
    fn step(&self, write: impl FnOnce(&mut Untraced) -> io::Result<()>) -> io::Result<()> {
        let start = self.bytes.borrow().len();
        let result = write(&mut Untraced(self));
        if let Some(on_step) = self.on_step {
            on_step(&self.bytes.borrow()[start..]);
        }
        result
    }
}

impl Write for &Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.step(|out| out.write(bytes).map(drop))
    }

    fn write_fmt(&mut self, text: Arguments) -> io::Result<()> {
        self.step(|out| out.write_fmt(text))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Write for Untraced<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut written = self.0.bytes.borrow_mut();
        if written.len() + bytes.len() > self.0.limit {
            (self.0.when_full)();
        }
        written.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
