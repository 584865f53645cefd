//! Finds the answer among a submission's Rust files.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::sync::LazyLock;

use super::modules::{ENTRY, RustFiles};
use super::outline::RustOutline;
use crate::files::embedded;
use crate::intake::{Answer, Candidate, Contents, Layout, Likeness, TextFile};
use crate::languages::tokens::{Token, same_code, tokens};
use crate::model::LanguageId;

static STARTER: LazyLock<Vec<Token>> =
    LazyLock::new(|| tokens(embedded::text("starter/rust/src/lib.rs"), super::SYNTAX));

/// An answer is a crate's root, as `src/lib.rs`, with the files that it names.
pub struct RustLayout;

impl Layout for RustLayout {
    fn ending(&self) -> &'static str {
        "rs"
    }

    fn manifests(&self) -> &'static [&'static str] {
        &["Cargo.toml"]
    }

    fn entry(&self) -> &'static str {
        ENTRY
    }

    fn candidates<'a>(&self, contents: &'a Contents) -> Vec<Candidate<'a>> {
        let files = RustFiles::new(contents);
        let mut roots: Vec<_> = (0..files.all.len())
            .filter(|&index| may_be_root(files.all[index].0, &files.all[index].1))
            .map(|index| (index, files.crate_from(index).used.len()))
            .collect();
        // A file that a likelier root uses is a module, so the likeliest go first.
        roots.sort_by_key(|&(index, size)| (files.all[index].0.name != "lib.rs", Reverse(size)));

        let mut used = HashSet::new();
        let mut candidates = Vec::new();
        for (root, _) in roots {
            if used.contains(&root) {
                continue;
            }
            let (source, built) = (files.all[root].0, files.crate_from(root));
            let having = |test: fn(&RustOutline) -> bool| {
                built
                    .used
                    .iter()
                    .copied()
                    .find(|&index| test(&files.all[index].1))
            };
            let definition = having(|outline| outline.defines_answer);
            let methods = having(|outline| outline.has_methods);
            let heart = definition.or(methods).unwrap_or(root);
            // A client that declares the answer as its module adds nothing to it.
            let is_client =
                source.name != "lib.rs" && heart != root && !files.all[root].1.imports_answer;
            if is_client || (source.name != "lib.rs" && used.contains(&heart)) {
                continue;
            }
            let untouched_starter = same_code(&tokens(&source.text, super::SYNTAX), &STARTER);
            let likeness = match () {
                () if untouched_starter => Likeness::Starter,
                () if built.defines_answer && is_unused(source, &candidates, contents) => {
                    Likeness::Unused
                }
                () if built.defines_answer => Likeness::Defines,
                () if methods.is_some() => Likeness::HasMethods,
                () if source.name == "lib.rs" => Likeness::Named,
                () => Likeness::OnlySource,
            };
            used.extend(built.used);
            let sources = built
                .files
                .iter()
                .map(|(path, file)| contents.place(file, path))
                .collect();
            let answer = Answer {
                language: LanguageId::Rust,
                sources,
                untouched_starter,
            };
            candidates.push(Candidate {
                definition: files.all[heart].0,
                likeness,
                answer,
            });
        }
        candidates
    }
}

/// Rules out build scripts, tests, and our own client and support crate, changed or not.
fn may_be_root(source: &TextFile, outline: &RustOutline) -> bool {
    let folders = || source.folder().rsplit('/');
    let is_test = matches!(folders().next(), Some("tests" | "examples" | "benches"));
    let is_ours = || {
        folders().any(|folder| folder == "support")
            || source.text.contains("huffman_code::")
            || embedded::folder("starter/rust").any(|(_, ours)| ours == source.text.as_bytes())
    };
    source.name != "build.rs" && !is_test && (outline.defines_answer || !is_ours())
}

/// Whether `source` is the client beside a `src/lib.rs` that is an answer, or lies in that
/// `src` in a cargo project.
fn is_unused(source: &TextFile, candidates: &[Candidate], contents: &Contents) -> bool {
    let project_of = |candidate: &Candidate| {
        let project = candidate.answer.sources[0].origin.strip_suffix(ENTRY)?;
        Some(project.to_owned()).filter(|_| candidate.likeness == Likeness::Defines)
    };
    candidates.iter().filter_map(project_of).any(|project| {
        let in_src = source.origin.strip_prefix(&format!("{project}src/"));
        in_src
            .is_some_and(|name| name == "main.rs" || contents.has(&format!("{project}Cargo.toml")))
    })
}
