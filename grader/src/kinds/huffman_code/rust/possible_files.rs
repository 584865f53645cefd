//! Finds the files that a crate may need although no `mod` or `include!` plainly names them.
//!
//! They are put where they were in the student's folder, and rustc decides whether it needs them.

use std::collections::HashSet;

/// What the code of a crate says about other files.
#[derive(Default)]
pub struct Mentions {
    /// Every word in its code, those in strings too.
    pub words: HashSet<String>,
    /// The names that it uses as modules.
    pub qualifiers: HashSet<String>,
    /// The modules that it declares.
    pub modules: HashSet<String>,
    /// Whether it names a file in a way that only the compiler can follow.
    pub is_unclear: bool,
}

impl Mentions {
    pub fn add_words(&mut self, text: &str) {
        self.words.extend(words(text).map(Into::into));
    }

    /// Whether the crate may need the file at `path` in its project.
    pub fn may_need(&self, path: &str) -> bool {
        let module = path.strip_suffix("/mod.rs").or(path.strip_suffix(".rs"));
        let name = module
            .unwrap_or(path)
            .rsplit('/')
            .next()
            .unwrap_or_default();
        // With such a file at hand, a forgotten `mod` line can be explained.
        let is_undeclared = module.is_some_and(|module| module.starts_with("src/"))
            && self.qualifiers.contains(name)
            && !self.modules.contains(name);
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        is_undeclared || (self.is_unclear && words(stem).all(|word| self.words.contains(word)))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty())
}

/// Where the file from `origin` belongs if the root is in `root_folder`. None if it lies outside
/// the root's project.
pub fn path_in_project(origin: &str, root_folder: &str) -> Option<String> {
    let below = |folder: &str| match folder {
        "" => Some(origin),
        _ => origin.strip_prefix(folder)?.strip_prefix('/'),
    };
    let (above, name) = root_folder.rsplit_once('/').unwrap_or(("", root_folder));
    match name {
        "src" => below(above).map(Into::into),
        _ => below(root_folder).map(|path| format!("src/{path}")),
    }
}
