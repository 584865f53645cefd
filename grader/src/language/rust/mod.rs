//! Rust submissions.

pub mod layout;
mod modules;
mod outline;
