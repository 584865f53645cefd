//! Reads the errors of the compiler and the linker, and decides whose fault they are.

use anyhow::{Result, bail, ensure};
use serde::Deserialize;

use super::rustc::{self, Rustc};
use crate::languages::{first_errors, limit_failure};
use crate::model::{CompileFailure, Location, SourceFile};
use crate::sandbox::{End, Exchange};

/// The code of the error for a feature that this compiler does not offer yet.
const UNSTABLE_FEATURE: &str = "E0658";

/// One line of `--error-format=json`.
#[derive(Deserialize)]
pub struct Diagnostic {
    level: String,
    pub message: String,
    spans: Vec<Span>,
    /// As the compiler would print it.
    pub rendered: String,
}

#[derive(Deserialize)]
struct Span {
    file_name: String,
    line_start: u32,
    is_primary: bool,
}

impl Diagnostic {
    /// The file and line that it points at.
    pub fn place(&self) -> Option<(&str, u32)> {
        let span = self.spans.iter().find(|span| span.is_primary)?;
        Some((&span.file_name, span.line_start))
    }

    pub fn has_code(&self, code: &str) -> bool {
        self.rendered.starts_with(&format!("error[{code}]"))
    }

    /// Whether the compiler gave up on a type that grows with each recursive call.
    pub fn is_endless_type(&self) -> bool {
        let starts = [
            "overflow evaluating",
            "reached the recursion limit while instantiating",
        ];
        starts.iter().any(|start| self.message.starts_with(start))
    }

    pub fn location(&self, sources: &[SourceFile]) -> Option<Location> {
        let (file, line) = self.place()?;
        Location::within(sources, file, line)
    }
}

/// The failure of a compiler that was stopped at one of the build limits.
pub fn limit_passed(compiled: &Exchange) -> Option<CompileFailure> {
    let printed = String::from_utf8_lossy(&compiled.printed);
    let overflowed = printed.contains("RUST_MIN_STACK") || printed.contains("overflowed its stack");
    limit_failure(match compiled.end {
        End::Signalled(_) if overflowed => End::MemoryLimit,
        end => end,
    })
}

/// The errors that the student's code caused, or the limit that it passed.
pub fn errors(compiled: &Exchange) -> Result<Result<Vec<Diagnostic>, CompileFailure>> {
    if let Some(failure) = limit_passed(compiled) {
        return Ok(Err(failure));
    }
    let printed = String::from_utf8_lossy(&compiled.printed);
    let parsed = printed
        .lines()
        .filter_map(|line| serde_json::from_str::<Diagnostic>(line).ok());
    let errors: Vec<_> = parsed
        .filter(|d| d.level == "error" && !d.message.starts_with("aborting due to"))
        .collect();
    // The compiler's own troubles, such as a full disk, point at no line.
    let is_ours = |error: &Diagnostic| {
        let is_system = ["os error", "No space", "Disk quota", "could not write"];
        error.spans.is_empty() && is_system.iter().any(|words| error.message.contains(words))
    };
    if compiled.end != End::Exited(1) || errors.is_empty() || errors.iter().any(is_ours) {
        let said = match errors.is_empty() {
            true => printed.into(),
            false => rendered(&errors),
        };
        bail!("the compiler failed ({:?}): {}", compiled.end, said.trim());
    }
    Ok(Ok(errors))
}

/// Fails if the student's code may be right, and only newer than this machine's compiler.
pub fn check_compiler_age(errors: &[Diagnostic], rustc: &Rustc) -> Result<()> {
    let is_too_new = |error: &Diagnostic| error.has_code(UNSTABLE_FEATURE);
    ensure!(
        rustc.is_at_least(rustc::CURRENT) || !errors.iter().any(is_too_new),
        "this answer uses a feature that {} does not have; grade it with Rust {} or later",
        rustc.version,
        rustc::CURRENT
    );
    Ok(())
}

/// The linker is given nothing of the student's but the compiler's output. So unless it passed a
/// limit, its failure is ours to look into.
pub fn of_link(linked: &Exchange) -> Result<CompileFailure> {
    match limit_failure(linked.end) {
        Some(failure) => Ok(failure),
        None => bail!(
            "the linker failed: {}",
            String::from_utf8_lossy(&linked.printed).trim()
        ),
    }
}

pub fn rendered(errors: &[Diagnostic]) -> String {
    first_errors(errors.iter().map(|error| &error.rendered))
}
