//! Reads why a Rust build failed, and whose fault that is.

use anyhow::{Result, bail};
use serde::Deserialize;

use crate::files::embedded;
use crate::languages::{FILE_ATTEMPT, MOST_ERRORS, first_errors, limit_failure};
use crate::model::{CompileFailure, Location, OUTSIDE_CRATE, SourceFile, WRONG_SIGNATURE};
use crate::sandbox::{End, Exchange};

pub const METHODS: [&str; 4] = ["from_counts", "save", "load", "translate"];

/// One line of `--error-format=json`.
#[derive(Deserialize)]
struct Diagnostic {
    level: String,
    message: String,
    spans: Vec<Span>,
    rendered: String,
}

#[derive(Deserialize)]
struct Span {
    file_name: String,
    line_start: u32,
    column_start: usize,
    is_primary: bool,
    text: Vec<SpanLine>,
}

#[derive(Deserialize)]
struct SpanLine {
    text: String,
}

/// The student's crate did not compile.
pub fn of_crate(compiled: &Exchange, sources: &[SourceFile]) -> Result<CompileFailure> {
    let errors = match errors(compiled)? {
        Ok(errors) => errors,
        Err(failure) => return Ok(failure),
    };
    let mut failure = CompileFailure {
        output: rendered(&errors),
        location: errors.iter().find_map(|error| error.location(sources)),
        ..CompileFailure::default()
    };
    let outside = errors
        .iter()
        .find_map(|error| Some((error, error.outside_crate(sources)?)));
    if let Some((error, name)) = outside {
        // The other errors are likely to follow from this one.
        failure.output.clone_from(&error.rendered);
        failure.location = error.location(sources);
        failure.diagnosis = Some(OUTSIDE_CRATE.into());
        failure.explanation = Some(format!(
            "Your code uses the crate `{name}`. The grader offers the standard library and \
             huffman_support only, and does not read your Cargo.toml."
        ));
    }
    failure.blocked = errors.iter().find_map(Diagnostic::refusal).map(Into::into);
    Ok(failure)
}

/// The student's crate compiled, but our calls on it did not.
pub fn of_glue(compiled: &Exchange, sources: &[SourceFile]) -> Result<CompileFailure> {
    let errors = match errors(compiled)? {
        Ok(errors) => errors,
        Err(failure) => return Ok(failure),
    };
    let mut methods: Vec<_> = errors.iter().filter_map(Diagnostic::method).collect();
    methods.sort_unstable();
    methods.dedup();
    let declaration = |method| {
        sources.iter().find_map(|source| {
            let line = source
                .text
                .lines()
                .position(|line| declares(line, "fn", method))?;
            Location::within(sources, &source.path, line as u32 + 1)
        })
    };
    let expected = match methods.as_slice() {
        [] => "    pub struct HuffmanCode".into(),
        _ => methods
            .iter()
            .map(|method| signature(method))
            .collect::<Vec<_>>()
            .join("\n"),
    };
    let mut messages: Vec<_> = errors
        .iter()
        .map(|e| format!("error: {}\n", e.message))
        .collect();
    messages.dedup();
    Ok(CompileFailure {
        output: messages.into_iter().take(MOST_ERRORS).collect(),
        location: methods.iter().find_map(|method| declaration(method)),
        diagnosis: Some(WRONG_SIGNATURE.into()),
        explanation: Some(format!(
            "Your crate compiles, but the grader cannot call it. It expects:\n{expected}"
        )),
        blocked: None,
    })
}

/// The linker is given nothing of the student's but the compiler's output, so short of a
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

/// The errors that the student's code caused, or the limit that it passed.
fn errors(compiled: &Exchange) -> Result<Result<Vec<Diagnostic>, CompileFailure>> {
    let printed = String::from_utf8_lossy(&compiled.printed);
    let overflowed = matches!(compiled.end, End::Signalled(_))
        && (printed.contains("RUST_MIN_STACK") || printed.contains("overflowed its stack"));
    let end = match compiled.end {
        End::Signalled(_) if overflowed => End::MemoryLimit,
        end => end,
    };
    if let Some(failure) = limit_failure(end) {
        return Ok(Err(failure));
    }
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
    if end != End::Exited(1) || errors.is_empty() || errors.iter().any(is_ours) {
        let said = if errors.is_empty() {
            printed.into()
        } else {
            rendered(&errors)
        };
        bail!("the compiler failed ({end:?}): {}", said.trim());
    }
    Ok(Ok(errors))
}

fn rendered(errors: &[Diagnostic]) -> String {
    first_errors(errors.iter().map(|error| &error.rendered))
}

/// The starter's line for `method`.
fn signature(method: &str) -> &'static str {
    let mut lines = embedded::text("starter/rust/src/lib.rs").lines();
    let line = lines.find(|line| declares(line, "pub fn", method));
    line.unwrap_or_default().trim_end_matches(" {")
}

/// Whether `line` has `keywords`, then `name`, then its parameters.
pub fn declares(line: &str, keywords: &str, name: &str) -> bool {
    let head = format!("{keywords} {name}");
    let mut after = line.split(&head).skip(1);
    after.any(|rest| rest.trim_start().starts_with(['(', '<']))
}

impl Diagnostic {
    fn primary(&self) -> Option<&Span> {
        self.spans.iter().find(|span| span.is_primary)
    }

    fn location(&self, sources: &[SourceFile]) -> Option<Location> {
        let span = self.primary()?;
        Location::within(sources, &span.file_name, span.line_start)
    }

    /// The graded method that an error in the glue is about: the last one whose call begins
    /// at or before the error.
    fn method(&self) -> Option<&'static str> {
        let span = self.primary()?;
        let line = &span.text.first()?.text;
        let calls = METHODS
            .iter()
            .filter_map(|&m| Some((line.find(&format!("{m}("))?, m)));
        let named = METHODS
            .into_iter()
            .find(|m| self.message.contains(&format!("`{m}`")));
        let (before, after): (Vec<_>, Vec<_>) = calls.partition(|&(at, _)| at < span.column_start);
        // An error on the whole expression is about what its last call returns.
        let is_whole = line
            .chars()
            .take(span.column_start - 1)
            .all(char::is_whitespace);
        let nearest = match is_whole {
            true => after.into_iter().max(),
            false => before.into_iter().max().or(after.into_iter().min()),
        };
        named.or(nearest.map(|(_, method)| method))
    }

    /// The crate that this error misses, unless the name is the student's own module's or a
    /// part of the standard library that was not imported.
    fn outside_crate(&self, sources: &[SourceFile]) -> Option<&str> {
        let leads = ["unlinked crate `", "can't find crate for `"];
        let (_, rest) = leads
            .iter()
            .find_map(|lead| self.rendered.split_once(lead))?;
        let (name, _) = rest.split_once('`')?;
        let is_own = sources
            .iter()
            .any(|s| s.text.contains(&format!("mod {name}")));
        let is_misspelt = [
            "similar name",
            "consider importing",
            "similar path",
            "a `mod",
        ];
        let is_misspelt = is_misspelt.iter().any(|help| self.rendered.contains(help));
        let is_a_file = sources
            .iter()
            .any(|s| s.path.ends_with(&format!("/{name}.rs")));
        (!is_own && !is_misspelt && !is_a_file).then_some(name)
    }

    fn refusal(&self) -> Option<&'static str> {
        let message = &self.message;
        // In a chroot, a file outside seems not to exist.
        let is_outside = ["Permission denied", "`/", "../.."]
            .iter()
            .any(|w| message.contains(w));
        if message.starts_with("couldn't read") && is_outside {
            Some(FILE_ATTEMPT)
        } else if message.contains("not defined at compile time") {
            Some("reading the grader's environment")
        } else {
            None
        }
    }
}
