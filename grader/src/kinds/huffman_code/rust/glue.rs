//! Works out which of our calls do not fit a student's code, and which method is the cause.

use std::collections::BTreeSet;

use huffman_judge::{Method, Operation};

use super::build_driver::DRIVER;
use crate::files::embedded;
use crate::languages::rust::diagnostics::Diagnostic;

/// The names of the parts of the driver's glue.rs and probes.rs that do not compile.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LeftOut(BTreeSet<String>);

/// Why an operation cannot be run.
pub struct Misfit {
    pub method: Method,
    /// The method can be called, but only once, because it takes `self` by value.
    pub consumes_the_code: bool,
}

impl LeftOut {
    /// The parts that cannot compile if `methods` take `self` by value.
    pub fn for_consuming(methods: &[Method]) -> Self {
        let parts = |method: &Method| [repeating(*method), Operation::Reuse.name().into()];
        Self(methods.iter().flat_map(parts).collect())
    }

    /// Returns whether that added any.
    pub fn add_parts_with(&mut self, errors: &[Diagnostic]) -> bool {
        let before = self.0.len();
        self.0
            .extend(errors.iter().filter_map(part_with).map(Into::into));
        self.0.len() > before
    }

    /// What tells the compiler to leave them out.
    pub fn flags(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|part| format!("--cfg=without={part:?}"))
    }

    pub fn has_every_operation(&self) -> bool {
        Operation::ALL
            .into_iter()
            .all(|operation| self.has(operation.name()))
    }

    /// Whether `method` is not as the handout declares it. Such a method may still be good
    /// enough, as when `from_counts` returns a `Box`: then an operation that calls it compiles.
    pub fn is_uncallable(&self, method: Method) -> bool {
        let mut callers = Operation::ALL
            .into_iter()
            .filter(|caller| caller.calls().contains(&method));
        self.has(&format!("calling {}", method.name())) && callers.all(|o| self.has(o.name()))
    }

    /// None if `operation` can be run.
    pub fn misfit(&self, operation: Operation) -> Option<Misfit> {
        let mut methods = operation.calls().iter().copied();
        let uncallable = methods.clone().find(|&method| self.is_uncallable(method));
        let consuming = methods.find(|&method| self.has(&repeating(method)));
        self.has(operation.name()).then(|| Misfit {
            method: uncallable.or(consuming).unwrap_or(operation.calls()[0]),
            consumes_the_code: uncallable.is_none() && consuming.is_some(),
        })
    }

    fn has(&self, part: &str) -> bool {
        self.0.contains(part)
    }
}

fn repeating(method: Method) -> String {
    format!("repeating {}", method.name())
}

/// Whether `error` says that the crate has no public `HuffmanCode`.
pub fn misses_the_type(error: &Diagnostic) -> bool {
    let is_about_an_import = ["E0432", "E0603"].iter().any(|code| error.has_code(code));
    is_about_an_import && our_file(error).is_some_and(|(name, _)| name == "outside.rs")
}

/// The part that `error` is in: the last one that begins at or before its line.
fn part_with(error: &Diagnostic) -> Option<&'static str> {
    let (name, line) = our_file(error).filter(|_| !error.is_endless_type())?;
    let lines = embedded::text(&format!("{DRIVER}/{name}")).lines();
    let part = |line: &'static str| {
        line.strip_prefix("#[cfg(not(without = \"")?
            .split('"')
            .next()
    };
    lines.take(line as usize).filter_map(part).last()
}

/// The file of ours and the line that `error` points at.
fn our_file(error: &Diagnostic) -> Option<(&'static str, u32)> {
    let (path, line) = error.place()?;
    let is_it = |name: &&str| path.starts_with('/') && path.ends_with(&format!("/driver/{name}"));
    let name = ["outside.rs", "glue.rs", "probes.rs"]
        .into_iter()
        .find(is_it)?;
    Some((name, line))
}
