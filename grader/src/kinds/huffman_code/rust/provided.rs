//! Recognises the handout's own files, which students often hand in with their answer.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::files::embedded;
use crate::intake::TextFile;
use crate::languages::rust::SYNTAX;
use crate::languages::rust::manifest::{MANIFEST, Manifest};
use crate::languages::tokens::{Token, same_code, tokens};

pub const STARTER: &str = "starter/rust";
pub const SETTINGS_TEMPLATE: &str = "grader/src/kinds/huffman_code/rust/settings.rs.txt";
/// The file that students fill in.
pub const ENTRY: &str = "src/lib.rs";

/// The handout's Rust files and the templates for more, without the file that students fill in.
static TEXTS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let files = embedded::folder(STARTER).filter(|(name, _)| name.ends_with(".rs"));
    let others = files.filter(|(name, _)| *name != ENTRY);
    let texts = others.filter_map(|(_, bytes)| str::from_utf8(bytes).ok());
    texts.chain([embedded::text(SETTINGS_TEMPLATE)]).collect()
});

/// The comment that each of them begins with.
static OPENINGS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    let lines = TEXTS.iter().filter_map(|text| text.lines().next());
    lines.filter(|line| line.starts_with("//")).collect()
});

/// The folder and the name of each crate that comes with the handout.
static CRATES: LazyLock<Vec<(&str, String)>> = LazyLock::new(|| {
    let one = |(path, bytes): (&'static str, _)| {
        let folder = path.strip_suffix(MANIFEST)?.strip_suffix('/')?;
        Some((folder, Manifest::parse(str::from_utf8(bytes).ok()?)?.name()))
    };
    embedded::folder(STARTER).filter_map(one).collect()
});

/// Whether `text` is the starter's `src/lib.rs`, apart from comments and layout.
pub fn is_starter(text: &str) -> bool {
    static STARTER_TOKENS: LazyLock<Vec<Token>> =
        LazyLock::new(|| tokens(embedded::text(&format!("{STARTER}/{ENTRY}")), SYNTAX));
    same_code(&tokens(text, SYNTAX), &STARTER_TOKENS)
}

pub fn is_copy(source: &TextFile) -> bool {
    TEXTS.contains(&&*source.text)
}

/// Also true of a file that was edited, or that came with another release of the handout.
pub fn looks_provided(source: &TextFile) -> bool {
    is_copy(source) || OPENINGS.contains(source.text.lines().next().unwrap_or_default())
}

/// Below `src`, a folder is a module of the student's, whatever its name.
pub fn is_in_provided_folder(source: &TextFile) -> bool {
    let mut folders = source.folder().split('/').take_while(|step| *step != "src");
    folders.any(|step| CRATES.iter().any(|(folder, _)| *folder == step))
}

pub fn is_provided_crate(manifest: &Manifest) -> bool {
    CRATES.iter().any(|(_, name)| *name == manifest.name())
}
