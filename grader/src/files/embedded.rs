//! The repository's files that travel inside the binary: specs, starters, cases, drivers and
//! templates. build.rs lists them.

use anyhow::Result;
use minijinja::{AutoEscape, Environment, UndefinedBehavior, Value};

static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// The files below `folder`, such as `starter/rust`, named from that folder.
pub fn folder(folder: &str) -> impl Iterator<Item = (&'static str, &'static [u8])> {
    FILES.iter().filter_map(move |&(name, bytes)| {
        Some((name.strip_prefix(folder)?.strip_prefix('/')?, bytes))
    })
}

/// The text of the file at `path` in the repository, which must be a constant of ours.
pub fn text(path: &str) -> &'static str {
    find(path).unwrap_or_else(|| panic!("{path} is not an embedded text file"))
}

/// Templates by their paths in the repository. Their output is not escaped.
pub fn templates() -> Environment<'static> {
    let mut templates = Environment::new();
    templates.set_loader(|path| Ok(find(path).map(Into::into)));
    templates.set_auto_escape_callback(|_| AutoEscape::None);
    templates.set_undefined_behavior(UndefinedBehavior::Strict);
    // `8`, where a float would be shown as `8.0`.
    templates.add_filter("plain", |number: f64| number.to_string());
    templates.set_trim_blocks(true);
    templates.set_keep_trailing_newline(true);
    templates
}

/// Fills in the template at `path`.
pub fn render(path: &str, values: Value) -> Result<String> {
    Ok(templates().get_template(path)?.render(values)?)
}

fn find(path: &str) -> Option<&'static str> {
    let (_, bytes) = FILES.iter().find(|(name, _)| *name == path)?;
    str::from_utf8(bytes).ok()
}
