//! Java submissions.
//!
//! Each worker keeps one compiler running, which is handed sources and hands back classes.
//! A JVM of the submission's own then runs its checks, each with a new class loader. Both
//! programs are in grader/drivers/java, and neither sees a student's file on disk.

mod build;
mod collections;
mod compiler;
mod crashes;
mod jar;
mod jdk;
mod kit;
mod layout;
mod outline;
mod pasted_test;
mod program;
mod provided;
mod shelf;
mod signatures;

use anyhow::{Result, ensure};

use super::{Language, PastedTest, Toolchain};
use crate::assignment::{Check, Rubric};
use crate::intake::Layout;
use crate::sandbox::Sandbox;
use crate::terms::SourceFile;

/// The driver lets earlier checks leave up to 40 MB on the heap.
const LEAST_MEMORY_MB: u32 = 64;

pub struct Java;

impl Language for Java {
    fn layout(&self) -> &'static dyn Layout {
        &layout::JavaLayout
    }

    /// Counts are `int`s, and a student may add them up in one.
    fn most_total_count(&self) -> u64 {
        i32::MAX as u64
    }

    fn quick_tries(&self) -> usize {
        3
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
    ) -> Result<Box<dyn Toolchain + 'a>> {
        Ok(Box::new(build::Builder::new(sandbox, rubric)?))
    }

    fn starter(&self) -> Vec<SourceFile> {
        vec![provided::starter()]
    }

    fn test(&self, check: &Check, exact_ties: bool) -> PastedTest {
        pasted_test::of(check, exact_ties)
    }
}
