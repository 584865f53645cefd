//! The classes that a course provides, moved into the package where an answer looks for them.

use std::fs;
use std::path::Path;

use anyhow::Result;

use super::outline::{JavaOutline, mentions};
use crate::model::SourceFile;

/// The compiled classes, in no package.
pub struct ProvidedClasses {
    /// Those of which a student's copy is never compiled. There is at least one.
    pub in_handout: &'static [&'static str],
    classes: Vec<(&'static str, Vec<u8>)>,
}

impl ProvidedClasses {
    /// Those in `others` stand in only where the student has none that compiles.
    pub fn read(
        folder: &Path,
        in_handout: &'static [&'static str],
        others: &[&'static str],
    ) -> Result<Self> {
        let mut classes = Vec::new();
        for &name in in_handout.iter().chain(others) {
            classes.push((name, fs::read(folder.join(format!("{name}.class")))?));
        }
        Ok(Self {
            in_handout,
            classes,
        })
    }

    /// For each class, in order: its full name in `package`, a newline and its bytes.
    pub fn fields(&self, package: &str) -> Vec<Vec<u8>> {
        let mut fields = Vec::new();
        for (name, bytes) in &self.classes {
            let mut moved = bytes.clone();
            for (other, _) in &self.classes {
                moved = renamed(moved, other, &qualified(package, other).replace('.', "/"));
            }
            fields.push([qualified(package, name).as_bytes(), b"\n", &moved].concat());
        }
        fields
    }

    /// The package in which `sources` expect the first class. That is a package that they name for it, or
    /// else one that the entry imports with `*` but that has no file, or else the entry's own.
    pub fn package(&self, sources: &[SourceFile]) -> String {
        let named = sources.iter().find_map(|source| {
            let mut mentions = mentions(&source.text).into_iter();
            mentions.find_map(|(outer, name)| {
                (name == self.in_handout[0] && !outer.is_empty()).then_some(outer)
            })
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
}

/// A class file holds each name once, as a text constant: byte 1, a 16-bit length and the text.
fn renamed(mut class: Vec<u8>, old: &str, new: &str) -> Vec<u8> {
    let [old, new] = [old, new].map(|name| {
        [
            &[1][..],
            &(name.len() as u16).to_be_bytes(),
            name.as_bytes(),
        ]
        .concat()
    });
    if let Some(at) = class.windows(old.len()).position(|bytes| bytes == old) {
        class.splice(at..at + old.len(), new);
    }
    class
}

pub fn qualified(package: &str, name: &str) -> String {
    format!("{package}.{name}").trim_start_matches('.').into()
}
