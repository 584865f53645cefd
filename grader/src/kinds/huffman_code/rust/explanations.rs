//! Tells a student why their Rust code does not compile, or cannot be called.

use huffman_judge::Method;

use super::declarations;
use super::glue::{LeftOut, Misfit};
use super::outline::RustOutline;
use crate::files::embedded;
use crate::kinds::huffman_code::details::Observed;
use crate::kinds::huffman_code::language::{ANSWER, OUTSIDE_CRATE, WRONG_SIGNATURE};
use crate::languages::FILE_ATTEMPT;
use crate::languages::rust::diagnostics::{self, Diagnostic};
use crate::model::{CompileFailure, Location, SourceFile};

/// The main types of other courses' Huffman assignments.
const SISTER_TYPES: [&str; 2] = ["HuffmanTree", "HuffProcessor"];

const ENDLESS_TYPE: &str = "The compiler met a type that grows without end. This usually happens \
    when a generic function calls itself with `&mut out`, where `out` is already a reference.";

/// For a crate in which the compiler found `errors`.
pub fn of_errors(errors: &[Diagnostic], sources: &[SourceFile]) -> CompileFailure {
    let mut failure = CompileFailure {
        output: diagnostics::rendered(errors),
        location: errors.iter().find_map(|error| error.location(sources)),
        blocked: errors.iter().find_map(refusal).map(Into::into),
        explanation: other_assignment(sources).map(|(explanation, _)| explanation),
        diagnosis: None,
    };
    if errors.iter().any(Diagnostic::is_endless_type) {
        failure.explanation = Some(ENDLESS_TYPE.into());
    }
    let unknown = |error| Some((error, unknown_name(error, sources)?));
    if let Some((error, name)) = errors.iter().find_map(unknown)
        && failure.explanation.is_none()
    {
        // The other errors are likely to follow from this one.
        failure.output.clone_from(&error.rendered);
        failure.location = error.location(sources);
        let file = module_file(name, sources);
        failure.diagnosis = file.is_none().then(|| OUTSIDE_CRATE.into());
        failure.explanation = Some(match file {
            Some(file) => format!(
                "`{file}` is not part of your crate, because no file declares it. \
                 A module is declared with a line such as `mod {name};`."
            ),
            None => format!(
                "Your code uses the crate `{name}`, but the grader has only the standard library \
                 and huffman_support. If `{name}` is a module of your own, declare it with \
                 `mod {name};` and hand in its file."
            ),
        });
    }
    failure
}

/// For a crate that compiles, but has no public `HuffmanCode`.
pub fn missing_type(sources: &[SourceFile]) -> CompileFailure {
    let needed = format!("The grader needs `pub struct {ANSWER}` in src/lib.rs.");
    let hidden = declarations::type_named(ANSWER, sources).map(|location| {
        let why =
            "It must be `pub`. If it is in a module, src/lib.rs must also have a line such as";
        let text = format!("`{ANSWER}` is not public. {why} `pub use my_module::{ANSWER};`.");
        (text, location)
    });
    let misnamed = || {
        let name = declarations::type_with_the_methods(sources)?;
        let text = format!("Your type is named `{name}`, but it must be named `{ANSWER}`.");
        Some((text, declarations::type_named(name, sources)?))
    };
    let other = other_assignment(sources);
    let diagnosis = other.is_none().then(|| WRONG_SIGNATURE.into());
    let (explanation, location) = hidden.or(other).or_else(misnamed).unzip();
    CompileFailure {
        location,
        diagnosis,
        explanation: Some(explanation.unwrap_or(needed)),
        ..CompileFailure::default()
    }
}

/// For a crate on which no operation can be run.
pub fn wrong_signatures(left_out: &LeftOut, sources: &[SourceFile]) -> CompileFailure {
    let methods = Method::ALL.into_iter();
    let methods = Vec::from_iter(methods.filter(|&method| left_out.is_uncallable(method)));
    let lines = methods.iter().map(|&m| format!("\n    {}", signature(m)));
    CompileFailure {
        location: (methods.iter()).find_map(|&method| declarations::method(method, sources)),
        diagnosis: Some(WRONG_SIGNATURE.into()),
        explanation: Some(format!(
            "Your crate compiles, but the grader cannot call it. It expects:{}",
            String::from_iter(lines)
        )),
        ..CompileFailure::default()
    }
}

/// How an operation ends that cannot be run.
pub fn uncallable(misfit: &Misfit, sources: &[SourceFile]) -> Observed {
    let how = match misfit.consumes_the_code {
        true => " twice",
        false => "",
    };
    let expected = signature(misfit.method);
    let message = format!("cannot be called{how}: it must be declared as `{expected}`");
    Observed::uncallable(
        misfit.method,
        message,
        declarations::method(misfit.method, sources),
    )
}

/// The starter's line for `method`.
fn signature(method: Method) -> &'static str {
    let start = format!("pub fn {}(", method.name());
    let mut lines = embedded::text("starter/rust/src/lib.rs").lines();
    let line = lines.find(|line| line.trim_start().starts_with(&start));
    line.unwrap_or_default().trim_end_matches('{').trim()
}

/// A type with a sister assignment's name is only misnamed if it has this assignment's methods.
fn other_assignment(sources: &[SourceFile]) -> Option<(String, Location)> {
    let found = |name| Some((name, declarations::type_named(name, sources)?));
    let (name, location) = SISTER_TYPES.into_iter().find_map(found)?;
    let is_ours = declarations::type_named(ANSWER, sources).is_some()
        || declarations::type_with_the_methods(sources).is_some();
    let explanation = format!(
        "This looks like the answer to another assignment: it has a type `{name}`. This \
         assignment asks for a type named `{ANSWER}`, with the four methods in the handout."
    );
    (!is_ours).then_some((explanation, location))
}

/// The crate or module that `error` misses. A name that is declared somewhere, is misspelt, or
/// only lacks its `use` is not unknown: the compiler's own advice is better then.
fn unknown_name<'a>(error: &'a Diagnostic, sources: &[SourceFile]) -> Option<&'a str> {
    let after = |lead: &&str| Some(error.rendered.split_once(*lead)?.1.split_once('`')?.0);
    let crate_leads = [
        "unlinked crate `",
        "can't find crate for `",
        "undeclared crate or module `",
        "might be missing crate `",
    ];
    let as_crate = crate_leads.iter().find_map(after);
    let as_module = ["could not find `", "no `"].iter().find_map(after);
    let has_file = |name: &&str| module_file(name, sources).is_some();
    let helps = [
        "similar name",
        "consider importing",
        "similar path",
        "a `mod",
    ];
    let has_advice = helps.iter().any(|help| error.rendered.contains(help));
    let name = as_crate.filter(|name| has_file(name) || !has_advice);
    let name = name.or(as_module.filter(has_file))?;
    let declares = |source: &SourceFile| RustOutline::of(&source.text).modules.contains(name);
    (!sources.iter().any(declares)).then_some(name)
}

fn module_file<'a>(name: &str, sources: &'a [SourceFile]) -> Option<&'a str> {
    let endings = [format!("/{name}.rs"), format!("/{name}/mod.rs")];
    let mut paths = sources.iter().skip(1).map(|source| &*source.path);
    paths.find(|path| endings.iter().any(|ending| path.ends_with(ending)))
}

/// What the sandbox refused, if that is what `error` is about.
fn refusal(error: &Diagnostic) -> Option<&'static str> {
    let has = |words: &&str| error.message.contains(words);
    // In a chroot, a file outside seems not to exist.
    let is_outside = ["Permission denied", "`/", "../.."].iter().any(has);
    // Cargo sets these only for a build script or a test, and they say nothing about us.
    let is_cargos = ["`CARGO_", "`OUT_DIR`"].iter().any(has);
    if error.message.starts_with("couldn't read") && is_outside {
        Some(FILE_ATTEMPT)
    } else if has(&"not defined at compile time") && !is_cargos {
        Some("reading the grader's environment")
    } else {
        None
    }
}
