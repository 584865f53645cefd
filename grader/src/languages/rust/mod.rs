//! Rust: `rustc` and a linker. Cargo is never run.

pub mod diagnostics;
pub mod manifest;
pub mod rules;
pub mod rustc;

use super::tokens::Syntax;

pub const SYNTAX: Syntax = Syntax {
    nested_comments: true,
    raw_strings: true,
    text_blocks: false,
};
