//! The tests of the library and of the command, in one binary to keep linking short.

#[cfg(all(feature = "cli", unix))]
mod command;
mod library;
