//! The starter's files, moved into the package where a submission looks for them.

use super::layout::{ENTRY, PROVIDED, path_of};
use super::outline::{JavaOutline, mentions};
use crate::files::embedded;
use crate::model::SourceFile;

pub const STREAM: &str = "BitInputStream";

pub fn starter() -> SourceFile {
    file(ENTRY.into(), text(ENTRY).into())
}

/// Lets an answer name the course's client, for its constant or from a `main` of its own,
/// which is never run. `NAME` stands for the class.
const CLIENT: &str = "public class NAME {
    public static final int CHAR_MAX = 256;
    public NAME(Object... ignored) {}
    public static void main(String[] args) {}
    public void makeCode() {}
    public void compress(Object... ignored) {}
    public void decompress(Object... ignored) {}
    public void roundTrip() {}
}";

/// The classes that an answer may use, [`STREAM`] first.
pub fn classes_in(package: &str) -> [SourceFile; PROVIDED.len()] {
    let heading = match package {
        "" => String::new(),
        _ => format!("package {package}; "),
    };
    PROVIDED.map(|name| {
        let body = match name.ends_with("Stream") {
            true => text(&format!("{name}.java")).into(),
            false => CLIENT.replace("NAME", name),
        };
        file(path_of(package, name), heading.clone() + &body)
    })
}

/// The package in which `sources` expect [`STREAM`]: one that they name for it; or one that the
/// entry imports whole, though they bring nothing of it; or else the entry's own.
pub fn package(sources: &[SourceFile]) -> String {
    let named = sources.iter().find_map(|source| {
        let mut mentions = mentions(&source.text).into_iter();
        mentions.find_map(|(outer, name)| (name == STREAM && !outer.is_empty()).then_some(outer))
    });
    let JavaOutline {
        package, imports, ..
    } = JavaOutline::of(&sources[0].text);
    let is_absent = |outer: &str| {
        let is_the_jdks = ["java.", "javax.", "jdk.", "org.w3c.", "org.xml."];
        let folder = outer.replace('.', "/") + "/";
        !is_the_jdks.iter().any(|start| outer.starts_with(start))
            && !outer.contains(char::is_uppercase)
            && !sources.iter().any(|s| s.path.starts_with(&folder))
    };
    let mut imports = imports.into_iter();
    let whole =
        imports.find_map(|(outer, name)| (name == "*" && is_absent(&outer)).then_some(outer));
    named.or(whole).unwrap_or(package)
}

/// Whether a copy of [`STREAM`] was pasted into one of `sources`.
pub fn is_pasted_into(sources: &[SourceFile]) -> bool {
    let mut types = sources
        .iter()
        .flat_map(|s| JavaOutline::of(&s.text).top_level);
    types.any(|name| name == STREAM)
}

fn text(name: &str) -> &'static str {
    embedded::text(&format!("starter/java/{name}"))
}

fn file(path: String, text: String) -> SourceFile {
    let origin = "the starter".into();
    SourceFile { path, origin, text }
}
