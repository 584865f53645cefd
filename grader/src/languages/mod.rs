//! Each language's toolchain, and its rules on the source. Nothing here knows an assignment.

pub mod frames;
pub mod java;
pub mod prebuilt;
pub mod rust;
pub mod tokens;

use anyhow::Result;

use crate::model::{CompileFailure, LanguageId};
use crate::sandbox::{End, Limits};

pub use rust::rules::serve_if_asked;

/// How a refused use of a file is named.
pub const FILE_ATTEMPT: &str = "using a file outside its own folder";

const MOST_ERRORS: usize = 3;

/// Fails if right work could not run within `limits`.
pub fn check_limits(id: LanguageId, limits: &Limits) -> Result<()> {
    match id {
        LanguageId::Rust => Ok(()),
        LanguageId::Java => java::check_limits(limits),
    }
}

/// The failure of a compiler that was stopped at one of the build limits.
fn limit_failure(end: End) -> Option<CompileFailure> {
    let resource = match end {
        End::CpuLimit | End::IdleLimit => "time",
        End::MemoryLimit => "memory",
        End::ThreadLimit => "threads",
        End::OutputLimit => "disk space",
        End::Replied | End::Exited(_) | End::Signalled(_) => return None,
    };
    Some(CompileFailure {
        explanation: Some(format!(
            "Compiling your code took more {resource} than the assignment allows. \
             Look for a huge constant, or a macro or type that expands without end."
        )),
        ..CompileFailure::default()
    })
}

/// The first few of a compiler's `errors`, each ending in a newline. Later errors often
/// only follow from the first.
fn first_errors(errors: impl ExactSizeIterator<Item = impl AsRef<str>>) -> String {
    let more = errors.len().saturating_sub(MOST_ERRORS);
    let mut text = String::new();
    for error in errors.take(MOST_ERRORS) {
        text += error.as_ref();
    }
    if more > 0 {
        text += &format!("... and {more} more\n");
    }
    text
}
