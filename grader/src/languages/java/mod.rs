//! Java: the JDK, the JVMs that we start, and a compiler that stays warm in one of them.
//!
//! The compiler is handed sources and hands back classes, so it sees no student's file on disk.
//! It is in grader/drivers/java, with the rules on the source.

pub mod compiler;
pub mod jdk;
pub mod jvm;
pub mod outline;
pub mod per_thread;
pub mod provided;
mod retries;

use anyhow::{Result, ensure};

use super::tokens::Syntax;
use crate::sandbox::Limits;

/// A driver lets earlier checks leave up to 40 MB on the heap.
const LEAST_MEMORY_MB: u64 = 64;

pub const SYNTAX: Syntax = Syntax {
    nested_comments: false,
    raw_strings: false,
    text_blocks: true,
};

/// The JVM's own threads come on top of the rubric's, so any number of those will do.
pub fn check_limits(limits: &Limits) -> Result<()> {
    let memory = limits.memory >> 20;
    ensure!(
        memory >= LEAST_MEMORY_MB,
        "limits.memory_mb is {memory}, which is too small for the JVM; make it \
         {LEAST_MEMORY_MB} or more, or take \"java\" out of `languages`"
    );
    Ok(())
}
