//! Java submissions.
//!
//! Each worker keeps one compiler running, which is handed sources and hands back classes.
//! A JVM of the submission's own then runs its checks, each with a new class loader. Both
//! programs are in grader/drivers/java, and neither sees a student's file on disk.

mod bit_form;
mod compile;
mod compiler;
mod crashes;
mod driver;
mod handout;
mod jdk;
mod layout;
mod outline;
mod own_code;
mod pasted_test;
mod per_thread;
mod program;
mod provided;
mod retries;
mod signatures;
#[cfg(test)]
mod tests;

use std::path::Path;

use anyhow::{Result, ensure};

use super::tokens::Syntax;
use super::{Language, Toolchain};
use crate::assignment::{Case, Rubric};
use crate::files::NewFile;
use crate::intake::Layout;
use crate::model::{Location, Method, SourceFile};
use crate::sandbox::Sandbox;

/// The driver lets earlier checks leave up to 40 MB on the heap.
const LEAST_MEMORY_MB: u32 = 64;

pub const SYNTAX: Syntax = Syntax {
    nested_comments: false,
    raw_strings: false,
    text_blocks: true,
};

pub struct Java;

impl Language for Java {
    fn layout(&self) -> &'static dyn Layout {
        &layout::JavaLayout
    }

    /// Counts are `int`s, and a student may add them up in one.
    fn most_total_count(&self) -> u64 {
        i32::MAX as u64
    }

    fn declaration(&self, sources: &[SourceFile], method: Method) -> Option<Location> {
        signatures::own_declaration(sources.first()?, method)
    }

    /// The JVM's own threads come on top of the rubric's, so any number of those will do.
    fn check_limits(&self, rubric: &Rubric) -> Result<()> {
        let memory = rubric.limits.memory_mb;
        ensure!(
            memory >= LEAST_MEMORY_MB,
            "limits.memory_mb is {memory}, which is too small for the JVM; make it \
             {LEAST_MEMORY_MB} or more, or take \"java\" out of `languages`"
        );
        Ok(())
    }

    fn toolchain<'a>(
        &self,
        sandbox: &'a Sandbox,
        rubric: &Rubric,
        cache: Option<&Path>,
    ) -> Result<Box<dyn Toolchain + 'a>> {
        Ok(Box::new(compile::JavaToolchain::new(
            sandbox, rubric, cache,
        )?))
    }

    fn starter_folder(&self) -> &'static str {
        "starter/java"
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
        "*.class\n"
    }

    fn starter(&self) -> Vec<SourceFile> {
        vec![provided::starter()]
    }
}
