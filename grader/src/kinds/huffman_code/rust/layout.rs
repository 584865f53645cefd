//! Finds the answer among a submission's Rust files.
//!
//! If the student wrote in `src/lib.rs`, that is the root, as it is for cargo. Only without it
//! is the root guessed from what the files say.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::modules::{Crate, RustFiles};
use super::outline::RustOutline;
use super::provided::{self, ENTRY};
use crate::intake::{Answer, Candidate, Contents, Layout, Likeness, TextFile, names};
use crate::kinds::huffman_code::language::{ANSWER, PART_WORDS};
use crate::languages::rust::manifest::{MANIFEST, Manifest, STARTER_EDITION};
use crate::model::{LanguageId, SourceFile};
use crate::text::encoding;

/// An answer is a crate's root, as `src/lib.rs`, with the files that it names.
pub struct RustLayout;

impl Layout for RustLayout {
    fn ending(&self) -> &'static str {
        "rs"
    }

    fn manifests(&self) -> &'static [&'static str] {
        &[MANIFEST]
    }

    fn entry(&self) -> &'static str {
        ENTRY
    }

    fn candidates<'a>(&self, contents: &'a Contents) -> Vec<Candidate<'a>> {
        let files = RustFiles::new(contents);
        let mut roots: Vec<_> = (0..files.count())
            .filter(|&index| may_be_root(files.source(index)))
            .map(|index| (index, files.size_of_crate(index)))
            .collect();
        // A file that a likelier root uses is a module, so the likeliest go first.
        roots.sort_by_key(|&(index, size)| {
            let root = files.source(index);
            (
                project_of(root).is_none(),
                root.name != "lib.rs",
                Reverse(size),
            )
        });

        let mut used = HashSet::new();
        let mut found = Vec::new();
        for (root, _) in roots {
            if !used.contains(&root)
                && let Some((candidate, own)) = candidate(&files, root, &used)
            {
                used.extend(own);
                found.push((files.source(root), candidate));
            }
        }
        set_spare_copies_aside(&mut found);
        found.into_iter().map(|(_, candidate)| candidate).collect()
    }
}

/// Rules out build scripts, tests and the handout's own files.
fn may_be_root(source: &TextFile) -> bool {
    let folder = source.folder().rsplit('/').next();
    let is_test = matches!(folder, Some("tests" | "examples" | "benches"));
    source.name != "build.rs" && !is_test && !provided::is_copy(source)
}

/// The crate that begins at `root`, and the files that it uses. None if it is no answer.
fn candidate<'a>(
    files: &RustFiles<'a>,
    root: usize,
    used: &HashSet<usize>,
) -> Option<(Candidate<'a>, Vec<usize>)> {
    let (source, outline, built) = (
        files.source(root),
        files.outline(root),
        files.crate_from(root),
    );
    let having = |test: fn(&RustOutline) -> bool| {
        let mut own = built.used.iter().copied();
        own.find(|&index| test(files.outline(index)))
    };
    let methods = having(|outline| outline.has_methods);
    let heart = having(|outline| outline.defines_answer)
        .or(methods)
        .unwrap_or(root);

    let is_library = source.name == "lib.rs";
    // A client that declares the answer as its module adds nothing to it.
    let is_client =
        !is_library && ((heart != root && !outline.imports_answer) || used.contains(&heart));
    let uses_the_crate =
        outline.qualifiers.contains("huffman_code") && !outline.modules.contains("huffman_code");
    let is_provided = (!outline.defines_answer && provided::looks_provided(source))
        || (!built.defines_answer && (uses_the_crate || provided::is_in_provided_folder(source)));
    if is_client || is_provided {
        return None;
    }
    let untouched_starter = provided::is_starter(&source.text);
    let likeness = match () {
        () if untouched_starter => Likeness::Starter,
        () if built.defines_answer => Likeness::Defines,
        () if methods.is_some() => Likeness::HasMethods,
        () if is_library => Likeness::Named,
        () => Likeness::OnlySource,
    };
    let candidate = Candidate {
        definition: files.source(heart),
        likeness,
        answer: Answer {
            language: LanguageId::Rust,
            sources: with_manifest(&built, source, files.contents),
            untouched_starter,
        },
    };
    Some((candidate, built.used))
}

/// The crate's files, and its Cargo.toml if that changes how they are compiled.
fn with_manifest(built: &Crate, root: &TextFile, contents: &Contents) -> Vec<SourceFile> {
    let mut sources = built.sources(contents);
    let is_above_the_root = |origin: &&str| {
        let folder = &origin[..origin.rfind('/').map_or(0, |slash| slash + 1)];
        root.origin.starts_with(folder)
    };
    // A flattened upload may have the manifests of the handout's other crates in the same folder.
    let own = |origin: &str| {
        let text = encoding::decode_lines(&contents.optional_bytes(origin)?);
        let manifest = Manifest::parse(&text).filter(|m| !provided::is_provided_crate(m))?;
        Some((
            manifest,
            SourceFile::data(MANIFEST, origin, text.as_bytes()),
        ))
    };
    let manifests = contents.namesakes(MANIFEST, root.folder()).into_iter();
    if let Some((manifest, file)) = manifests.filter(is_above_the_root).find_map(own) {
        let reads_it = sources.iter().any(|one| one.text.contains("CARGO_PKG_"));
        let has_it = sources
            .iter()
            .any(|one| one.path.split('/').next() == Some(MANIFEST));
        if !has_it && (reads_it || manifest.edition() != STARTER_EDITION) {
            sources.push(file);
        }
    }
    sources
}

/// What comes before `src/lib.rs` in the origin of `root`, if it is that file.
fn project_of(root: &TextFile) -> Option<&str> {
    let project = root.origin.strip_suffix(ENTRY)?;
    (project.is_empty() || project.ends_with('/')).then_some(project)
}

/// Puts each `src/lib.rs` that the student wrote in above the other copies of their answer.
fn set_spare_copies_aside(found: &mut [(&TextFile, Candidate)]) {
    for index in 0..found.len() {
        let (root, candidate) = &found[index];
        let is_worked_on = match candidate.likeness {
            Likeness::Defines | Likeness::HasMethods => true,
            Likeness::Named => root.text.contains(ANSWER),
            Likeness::OnlySource | Likeness::Starter | Likeness::Unused => false,
        };
        let root = *root;
        let Some(project) = project_of(root).filter(|_| is_worked_on) else {
            continue;
        };
        let mut has_spares = false;
        for (other, copy) in found.iter_mut() {
            if copy.likeness >= Likeness::HasMethods && is_spare_copy(other, root, project) {
                (copy.likeness, has_spares) = (Likeness::Unused, true);
            }
        }
        if has_spares {
            found[index].1.likeness = Likeness::Defines;
        }
    }
}

/// A file that was uploaded later may be meant to replace `root`, so it is a rival. Outside the
/// project, so is another project, and any file whose path may name another student.
fn is_spare_copy(other: &TextFile, root: &TextFile, project: &str) -> bool {
    let steps = other.origin.trim_end_matches(".rs").split('/');
    let mut shared = project.split('/');
    let mut own_steps = steps.skip_while(|step| shared.next() == Some(step));
    let is_inside = other.origin.starts_with(project);
    other.origin != root.origin
        && other.upload <= root.upload
        && (is_inside
            || (project_of(other).is_none()
                && own_steps.all(|step| names::is_part(step, PART_WORDS))))
}
