//! Tests of every renderer, on results that are written out by hand.

mod class;
mod feedback;
mod marks;
pub mod sample;
mod secrets;
