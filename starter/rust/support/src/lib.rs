//! Bit streams and a priority queue, provided with the assignment.
//!
//! The grader uses its own copy of this crate, so changes made here are not graded.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod bit_input;
mod bit_output;
mod queue;

pub use bit_input::BitInputStream;
pub use bit_output::BitOutputStream;
pub use queue::PriorityQueue;
