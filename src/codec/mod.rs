//! The tuned, streaming codec under every file format.
//!
//! It must agree with `HuffmanCode::encode` and `translate`, which are the specification.
//! In memory, bits always run from the lowest of each byte to the highest; the other order
//! is converted when it is read or written.

mod cpu;
mod decode;
mod lanes;
mod order;
mod pairs;
mod reader;
mod table;
#[cfg(test)]
mod tests;
mod writer;

pub(crate) use cpu::Cpu;
pub(crate) use decode::{Ending, decode};
pub(crate) use order::BitOrder;
pub(crate) use reader::BitReader;
pub(crate) use writer::BitWriter;
