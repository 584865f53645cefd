//! Collects what the student's code writes.

use std::cell::RefCell;
use std::fmt::Arguments;
use std::io::{self, Write};

use crate::{reply, stack, steps};

pub struct Output {
    bytes: RefCell<Vec<u8>>,
    limit: usize,
    is_traced: bool,
}

/// Writes to an [`Output`] and leaves no step in the trace.
struct Untraced<'a>(&'a Output);

impl Output {
    pub fn new(limit: usize, is_traced: bool) -> Self {
        Self {
            bytes: RefCell::default(),
            // A frame can hold no more.
            limit: limit.min(u32::MAX as usize),
            is_traced,
        }
    }

    /// What was written since the last call of this.
    pub fn take(&self) -> Vec<u8> {
        self.bytes.take()
    }

    /// Makes one step of all that `write` writes.
    fn step<T>(&self, write: impl FnOnce(&mut Untraced) -> T) -> T {
        let start = self.bytes.borrow().len();
        let result = write(&mut Untraced(self));
        if self.is_traced {
            steps::wrote(&self.bytes.borrow()[start..]);
        }
        result
    }
}

impl Write for &Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.step(|out| out.write(bytes))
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
            stack::report();
            reply::finish(b"", reply::TOO_MUCH_OUTPUT, "");
        }
        written.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
