//! Generates the table of signs that the Java starter's tests read.

mod imaginary;
mod signs;
mod table;
mod wrong_outputs;

pub use table::test_files;
