//! The two things that we take from a student's Cargo.toml: the edition, and the variables
//! that cargo offers to `env!`. Nothing in it is ever run or fetched.

use std::ffi::OsString;
use std::path::Path;

use toml::{Table, Value};

use crate::model::SourceFile;

pub const MANIFEST: &str = "Cargo.toml";
pub const STARTER_EDITION: &str = "2024";

/// Each variable, with its key under `[package]`.
const VARIABLES: [(&str, &str); 10] = [
    ("CARGO_PKG_NAME", "name"),
    ("CARGO_PKG_VERSION", "version"),
    ("CARGO_PKG_AUTHORS", "authors"),
    ("CARGO_PKG_DESCRIPTION", "description"),
    ("CARGO_PKG_HOMEPAGE", "homepage"),
    ("CARGO_PKG_REPOSITORY", "repository"),
    ("CARGO_PKG_LICENSE", "license"),
    ("CARGO_PKG_LICENSE_FILE", "license-file"),
    ("CARGO_PKG_RUST_VERSION", "rust-version"),
    ("CARGO_PKG_README", "readme"),
];

/// A longer value is left empty, since a process can be given only so much.
const LONGEST_VALUE: usize = 4096;

#[derive(Default)]
pub struct Manifest(Table);

impl Manifest {
    /// None unless `text` describes a package.
    pub fn parse(text: &str) -> Option<Self> {
        let table: Table = text.parse().ok()?;
        table.contains_key("package").then_some(Self(table))
    }

    /// The one in `sources`, or else the text of the `starter`'s.
    pub fn among(sources: &[SourceFile], starter: &str) -> Self {
        let own = sources.iter().find(|source| source.path == MANIFEST);
        let own = own.and_then(|own| Self::parse(&own.text));
        own.or_else(|| Self::parse(starter)).unwrap_or_default()
    }

    pub fn name(&self) -> String {
        self.value("name")
    }

    pub fn edition(&self) -> &'static str {
        match self.value("edition").as_str() {
            // Cargo's default.
            "" | "2015" => "2015",
            "2018" => "2018",
            "2021" => "2021",
            _ => STARTER_EDITION,
        }
    }

    /// What cargo would set for the crate `name` in `folder`.
    pub fn variables(&self, name: &str, folder: &Path) -> Vec<(&'static str, OsString)> {
        let mut all = Vec::from(VARIABLES.map(|(name, key)| (name, self.value(key).into())));
        let version = self.value("version");
        let version = version.split('+').next().unwrap_or_default();
        let (numbers, pre) = version.split_once('-').unwrap_or((version, ""));
        let mut numbers = numbers.split_terminator('.');
        let mut number = || numbers.next().unwrap_or("0").into();
        all.extend([
            ("CARGO_PKG_VERSION_MAJOR", number()),
            ("CARGO_PKG_VERSION_MINOR", number()),
            ("CARGO_PKG_VERSION_PATCH", number()),
            ("CARGO_PKG_VERSION_PRE", pre.into()),
            ("CARGO", "cargo".into()),
            ("CARGO_CRATE_NAME", name.into()),
            ("CARGO_MANIFEST_DIR", folder.into()),
            ("CARGO_MANIFEST_PATH", folder.join(MANIFEST).into()),
            ("CARGO_PRIMARY_PACKAGE", "1".into()),
        ]);
        all
    }

    /// Empty if the package has no such key.
    fn value(&self, key: &str) -> String {
        let mut value = self.0.get("package").and_then(|package| package.get(key));
        if value.is_some_and(Value::is_table) {
            let workspace = self.0.get("workspace");
            value = workspace.and_then(|workspace| workspace.get("package")?.get(key));
        }
        let text = match value {
            Some(Value::String(text)) => text.clone(),
            Some(Value::Array(list)) => {
                Vec::from_iter(list.iter().filter_map(Value::as_str)).join(":")
            }
            _ => String::new(),
        };
        match text.len() > LONGEST_VALUE || text.contains('\0') {
            true => String::new(),
            false => text,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_edition_is_read_as_cargo_reads_it() {
        for (text, edition) in [
            ("[package]\nedition = '2021'", "2021"),
            ("[package]", "2015"),
            (
                "package.edition.workspace = true\n[workspace.package]\nedition = '2018'",
                "2018",
            ),
            ("[package]\nedition = '--help'", STARTER_EDITION),
        ] {
            assert_eq!(Manifest::parse(text).unwrap().edition(), edition, "{text}");
        }
        assert_eq!(
            Manifest::among(&[], "package.edition = '2021'").edition(),
            "2021"
        );
        assert!(Manifest::parse("[workspace]").is_none() && Manifest::parse("[package").is_none());
    }

    #[test]
    fn variables_have_cargos_values() {
        let text = "[package]\nversion = '1.2.3-rc.1+x'\nauthors = ['a', 'b']\nname = \"\\u0000\"";
        let variables = Manifest::parse(text)
            .unwrap()
            .variables("hw", Path::new("/hw"));
        for (name, value) in [
            ("CARGO_PKG_AUTHORS", "a:b"),
            ("CARGO_PKG_VERSION_PATCH", "3"),
            ("CARGO_PKG_VERSION_PRE", "rc.1"),
            ("CARGO_PKG_NAME", ""),
            ("CARGO_MANIFEST_PATH", "/hw/Cargo.toml"),
        ] {
            assert!(variables.contains(&(name, value.into())), "{name}");
        }
    }
}
