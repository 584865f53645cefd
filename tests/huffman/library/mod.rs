//! Tests of the library through its public interface.

mod check;
mod code;
mod code_file;
mod corruption;
mod drawing;
mod explain;
mod fast_codec;
mod formats;
mod invariants;
mod samples;
mod support_crate;
