//! Rust submissions.
//!
//! `rustc` turns the student's crate, with our glue, into an object file, and the linker
//! turns that into a shared library. Our driver, built once a run, loads that library afresh
//! for each check. Nothing of the student's is read by cargo.

mod build;
mod diagnostics;
mod kit;
mod layout;
mod modules;
mod outline;
mod pasted_test;
mod program;
mod rustc;

use anyhow::Result;

use super::{Language, PastedTest, Toolchain};
use crate::assignment::{Check, Rubric};
use crate::embedded;
use crate::intake::Layout;
use crate::sandbox::Sandbox;
use crate::terms::SourceFile;

pub struct Rust;

impl Language for Rust {
    fn layout(&self) -> &'static dyn Layout {
        &layout::RustLayout
    }

    fn most_total_count(&self) -> u64 {
        u64::MAX
    }

    fn quick_tries(&self) -> usize {
        20
    }

    fn toolchain<'a>(
        &self,
        sandbox: &'a Sandbox,
        rubric: &Rubric,
    ) -> Result<Box<dyn Toolchain + 'a>> {
        Ok(Box::new(build::Builder::new(
            sandbox,
            rubric.build_limits(),
        )?))
    }

    fn starter(&self) -> Vec<SourceFile> {
        vec![SourceFile {
            path: "src/lib.rs".into(),
            origin: "the starter".into(),
            text: embedded::text("starter/rust/src/lib.rs").into(),
        }]
    }

    fn test(&self, check: &Check, exact_ties: bool) -> PastedTest {
        PastedTest {
            instructions: "Paste this at the end of src/lib.rs and run `cargo test --lib`.".into(),
            source: pasted_test::source(check, exact_ties),
        }
    }
}
