//! Inputs and outputs: files, devices and the standard streams.

mod input;
mod interrupt;
pub mod names;
mod output;
mod progress;

pub use input::Input;
pub use output::Output;
