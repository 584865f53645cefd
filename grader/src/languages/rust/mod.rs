//! Rust submissions.
//!
//! `rustc` turns the student's crate, with our glue, into an object file, and the linker
//! turns that into a shared library. Our driver loads that library afresh for each check.
//! Cargo is never run. docs/rust.md describes all of this for staff.

mod compile;
mod declarations;
mod diagnostics;
mod driver;
mod explanations;
mod glue;
mod handout;
mod layout;
mod manifest;
mod modules;
mod outline;
mod own_code;
mod pasted_test;
mod possible_files;
mod program;
mod provided;
mod rules;
mod rustc;
#[cfg(test)]
mod tests;
mod toolchain;

use anyhow::Result;

use super::tokens::Syntax;
use super::{Language, Toolchain};
use crate::assignment::{Case, Rubric};
use crate::files::{NewFile, embedded};
use crate::intake::Layout;
use crate::model::{Location, Method, SourceFile};
use crate::sandbox::Sandbox;

pub use rules::serve_if_asked;

pub const SYNTAX: Syntax = Syntax {
    nested_comments: true,
    raw_strings: true,
    text_blocks: false,
};

pub struct Rust;

impl Language for Rust {
    fn layout(&self) -> &'static dyn Layout {
        &layout::RustLayout
    }

    fn declaration(&self, sources: &[SourceFile], method: Method) -> Option<Location> {
        declarations::method(method, sources)
    }

    fn most_total_count(&self) -> u64 {
        u64::MAX
    }

    fn toolchain<'a>(
        &self,
        sandbox: &'a Sandbox,
        rubric: &Rubric,
        cache: Option<&std::path::Path>,
    ) -> Result<Box<dyn Toolchain + 'a>> {
        Ok(Box::new(toolchain::RustToolchain::new(
            sandbox,
            rubric.compile_limits(),
            cache,
        )?))
    }

    fn starter_folder(&self) -> &'static str {
        "starter/rust"
    }

    fn test_settings(
        &self,
        rubric: &Rubric,
        cases: &[Case],
        cases_folder: &str,
    ) -> Result<Vec<NewFile>> {
        handout::test_settings(rubric, cases, cases_folder)
    }

    fn ignored_files(&self) -> &'static str {
        "/target/\n"
    }

    fn starter(&self) -> Vec<SourceFile> {
        vec![SourceFile {
            path: "src/lib.rs".into(),
            origin: "the starter".into(),
            text: embedded::text("starter/rust/src/lib.rs").into(),
            ..SourceFile::default()
        }]
    }
}
