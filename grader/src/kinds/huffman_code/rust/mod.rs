//! Rust answers.
//!
//! `rustc` turns the student's crate, with our glue, into an object file, and the linker
//! turns that into a shared library. Our driver loads that library afresh for each check.
//! docs/maintainers/running.md describes all of this.

mod build_driver;
mod compile;
mod declarations;
mod driver;
mod explanations;
mod glue;
mod layout;
mod modules;
mod outline;
mod pasted_test;
mod possible_files;
mod program;
mod provided;
#[cfg(test)]
mod tests;
mod toolchain;

use huffman_judge::Method;

use super::language::Language;
use crate::model::LanguageId;

pub const RUST: Language = Language {
    id: LanguageId::Rust,
    layout: &layout::RustLayout,
    most_total_count: u64::MAX,
    method_name: Method::name,
    declaration: declarations::method,
    toolchain: toolchain::find,
    starter_folder: provided::STARTER,
    ignored_files: "/target/\n",
    settings_file: "check/src/settings.rs",
    settings_template: provided::SETTINGS_TEMPLATE,
    test_files: |_| Vec::new(),
};
