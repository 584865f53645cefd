//! Collects the files of a crate, and puts each where rustc will look for it.
//!
//! In a whole project, each file keeps its place and rustc resolves the modules. Following `mod`
//! and `include!` here only leaves out what is not compiled. An upload may also have lost its
//! folders or changed its names, and then the nearest file with the right name is put back.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::{HashMap, VecDeque};

use super::outline::{Need, Role, RustOutline};
use super::possible_files::{Mentions, path_in_project};
use super::provided::{self, ENTRY};
use crate::intake::{Contents, TextFile};
use crate::model::SourceFile;
use crate::text::encoding;

/// Ends the search in files that name each other without end.
const MOST_FILES: usize = 256;

/// A submission's Rust files, each outlined once at most.
pub struct RustFiles<'a> {
    pub contents: &'a Contents,
    all: Vec<(&'a TextFile, OnceCell<RustOutline>)>,
    by_name: HashMap<&'a str, Vec<usize>>,
}

/// A root and everything that it needs.
#[derive(Default)]
pub struct Crate<'a> {
    /// The root is first.
    code: Vec<CodeFile<'a>>,
    data: Vec<SourceFile>,
    /// Which of the [`RustFiles`] it uses.
    pub used: Vec<usize>,
    pub defines_answer: bool,
    /// The paths of all its files, with those that are still waiting.
    taken: Vec<String>,
    /// The files whose needs are still to be followed.
    waiting: VecDeque<CodeFile<'a>>,
    mentions: Mentions,
}

struct CodeFile<'a> {
    source: Cow<'a, TextFile>,
    index: Option<usize>,
    path: String,
    /// The folder of its modules, from its own: empty for a root or a `mod.rs`.
    modules: String,
}

impl<'a> Crate<'a> {
    pub fn sources(&self, contents: &Contents) -> Vec<SourceFile> {
        let code = self.code.iter();
        let code = code.map(|file| contents.place(&file.source, &file.path));
        code.chain(self.data.iter().cloned()).collect()
    }

    fn has_room_for(&self, path: &str) -> bool {
        self.taken.len() < MOST_FILES && !self.taken.iter().any(|taken| clash(taken, path))
    }

    fn add_code(&mut self, file: CodeFile<'a>) {
        if self.has_room_for(&file.path) {
            self.taken.push(file.path.clone());
            self.waiting.push_back(file);
        }
    }

    fn add_data(&mut self, file: SourceFile) {
        if self.has_room_for(&file.path) {
            self.taken.push(file.path.clone());
            self.data.push(file);
        }
    }
}

impl<'a> RustFiles<'a> {
    pub fn new(contents: &'a Contents) -> Self {
        let all = Vec::from_iter(contents.sources("rs").map(|one| (one, OnceCell::new())));
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        for (index, (source, _)) in all.iter().enumerate() {
            by_name.entry(source.name.as_str()).or_default().push(index);
        }
        Self {
            contents,
            all,
            by_name,
        }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn source(&self, index: usize) -> &'a TextFile {
        self.all[index].0
    }

    pub fn outline(&self, index: usize) -> &RustOutline {
        let (source, outline) = &self.all[index];
        outline.get_or_init(|| RustOutline::of(&source.text))
    }

    pub fn size_of_crate(&self, root: usize) -> usize {
        self.plainly_named(root).used.len()
    }

    pub fn crate_from(&self, root: usize) -> Crate<'a> {
        let mut built = self.plainly_named(root);
        if built.defines_answer || self.source(root).name == "lib.rs" {
            while self.add_possible_files(&mut built, root) {
                self.follow(&mut built, root);
            }
        }
        built
    }

    fn plainly_named(&self, root: usize) -> Crate<'a> {
        let mut built = Crate::default();
        built.add_code(self.code_file(root, ENTRY.into(), ""));
        self.follow(&mut built, root);
        built
    }

    fn follow(&self, built: &mut Crate<'a>, root: usize) {
        while let Some(file) = built.waiting.pop_front() {
            built.used.extend(file.index);
            let outline = match file.index {
                Some(index) => self.outline(index),
                None => &RustOutline::of(&file.source.text),
            };
            built.defines_answer |= outline.defines_answer;
            let mentions = &mut built.mentions;
            mentions.is_unclear |= outline.computes_names;
            mentions.modules.extend(outline.modules.iter().cloned());
            mentions
                .qualifiers
                .extend(outline.qualifiers.iter().cloned());
            for need in outline.needs.iter().take(MOST_FILES) {
                let is_met = self.meet(need, &file, root, built).is_some();
                built.mentions.is_unclear |= !is_met;
            }
            built.code.push(file);
        }
    }

    /// Returns whether it added any code.
    fn add_possible_files(&self, built: &mut Crate<'a>, root: usize) -> bool {
        if built.mentions.is_unclear {
            for file in &built.code {
                built.mentions.add_words(&file.source.text);
            }
        }
        for origin in self.contents.origins() {
            let path = path_in_project(origin, self.source(root).folder());
            let Some(path) = path.and_then(|path| join("", &path)) else {
                continue;
            };
            if !built.mentions.may_need(&path) || !built.has_room_for(&path) {
                continue;
            }
            match self
                .namesakes(origin)
                .find(|&i| self.source(i).origin == origin)
            {
                Some(index) if built.used.contains(&index) => {}
                Some(index) if provided::is_copy(self.source(index)) => {}
                Some(index) if built.defines_answer && self.outline(index).defines_answer => {}
                Some(index) => {
                    let name = self.source(index).name.trim_end_matches(".rs");
                    let modules = if name == "mod" { "" } else { name };
                    built.add_code(self.code_file(index, path, modules));
                }
                None => {
                    if let Some(bytes) = self.contents.optional_bytes(origin) {
                        built.add_data(SourceFile::data(&path, origin, &bytes));
                    }
                }
            }
        }
        !built.waiting.is_empty()
    }

    /// Adds the file that `from` needs. None if there is no such file.
    fn meet(&self, need: &Need, from: &CodeFile, root: usize, built: &mut Crate<'a>) -> Option<()> {
        let places = match need {
            Need::Include { path, role } if *role != Role::Code => {
                return self
                    .data(from, path, *role)
                    .map(|file| built.add_data(file));
            }
            Need::Include { path, .. } => vec![(path.clone(), "")],
            Need::Module { within, name, path } => {
                let folder = format!("./{}/{within}", from.modules);
                match path {
                    Some(path) if within.is_empty() => vec![(path.clone(), "")],
                    Some(path) => vec![(format!("{folder}/{path}"), "")],
                    None => vec![
                        (format!("{folder}/{name}.rs"), name.as_str()),
                        (format!("{folder}/{name}/mod.rs"), ""),
                    ],
                }
            }
        };
        let in_place = |(path, modules): &(String, &str)| self.in_place(from, path, modules);
        let moved = |(path, modules): &(String, &str)| self.moved(from, path, modules, root);
        let found = places.iter().find_map(in_place);
        let found = found.or_else(|| places.iter().find_map(moved));
        found.map(|file| built.add_code(file))
    }

    /// The file at `relative` to `from`, perhaps with its name changed as platforms change names.
    fn in_place(&self, from: &CodeFile, relative: &str, modules: &str) -> Option<CodeFile<'a>> {
        let (path, origin) = (from.path_to(relative)?, from.origin_of(relative)?);
        let folder = folder_of(&origin);
        let there = |index: &usize| self.source(*index).folder().eq_ignore_ascii_case(folder);
        if let Some(index) = self.best(self.namesakes(&origin).filter(there), folder) {
            return Some(self.code_file(index, path, modules));
        }
        Some(CodeFile {
            source: Cow::Owned(self.contents.named(&origin)?),
            index: None,
            path,
            modules: modules.into(),
        })
    }

    /// The nearest file of the right name, for when uploading lost the folders.
    fn moved(
        &self,
        from: &CodeFile,
        relative: &str,
        modules: &str,
        root: usize,
    ) -> Option<CodeFile<'a>> {
        let path = from.path_to(relative)?;
        let others = self
            .namesakes(&path)
            .filter(|&i| i != root && Some(i) != from.index);
        let nearest = self.best(others, from.source.folder())?;
        Some(self.code_file(nearest, path, modules))
    }

    /// A file that `from` includes. Documentation that was not handed in is left blank, since it
    /// must not fail the compile.
    fn data(&self, from: &CodeFile, relative: &str, role: Role) -> Option<SourceFile> {
        let path = from.path_to(relative)?;
        let read = |origin: &str| {
            let bytes = match role {
                Role::Documentation => self.contents.optional_bytes(origin)?,
                Role::Code | Role::Text | Role::Bytes => self.contents.needed_bytes(origin)?,
            };
            Some(
                match role != Role::Bytes && str::from_utf8(&bytes).is_err() {
                    true => SourceFile::data(&path, origin, encoding::decode(&bytes).as_bytes()),
                    false => SourceFile::data(&path, origin, &bytes),
                },
            )
        };
        let moved = || {
            let name = relative.replace('\\', "/");
            read(
                self.contents
                    .namesakes(&name, from.source.folder())
                    .first()?,
            )
        };
        let blank = SourceFile::data(&path, "(not handed in)", b"");
        let found = from.origin_of(relative).and_then(|origin| read(&origin));
        found
            .or_else(moved)
            .or((role == Role::Documentation).then_some(blank))
    }

    fn namesakes(&self, path: &str) -> impl Iterator<Item = usize> + use<'_> {
        let found = self.by_name.get(TextFile::name_of(path).as_str());
        found.into_iter().flatten().copied()
    }

    /// In a flattened upload, the handout has files with common names such as `queue.rs` too.
    fn best(&self, among: impl Iterator<Item = usize>, folder: &str) -> Option<usize> {
        among.min_by_key(|&index| {
            let source = self.source(index);
            let (steps, order) = source.remoteness(folder);
            (steps, provided::looks_provided(source), order)
        })
    }

    fn code_file(&self, index: usize, path: String, modules: &str) -> CodeFile<'a> {
        CodeFile {
            source: Cow::Borrowed(self.source(index)),
            index: Some(index),
            path,
            modules: modules.into(),
        }
    }
}

impl CodeFile<'_> {
    /// Where rustc will look. Here a backslash is only a part of a file's name.
    fn path_to(&self, relative: &str) -> Option<String> {
        join(folder_of(&self.path), relative)
    }

    /// Where the student has the file. On Windows a backslash separates folders.
    fn origin_of(&self, relative: &str) -> Option<String> {
        join(self.source.folder(), &relative.replace('\\', "/"))
    }
}

/// Whether two paths are one, or one would have to be both a file and a folder.
fn clash(a: &str, b: &str) -> bool {
    a.split('/').zip(b.split('/')).all(|(a, b)| a == b)
}

fn folder_of(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

/// None for a path that leads outside, or that no file system would take.
fn join(folder: &str, relative: &str) -> Option<String> {
    let mut steps = Vec::new();
    for step in folder.split('/').chain(relative.split('/')) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()?),
            _ if step.len() > 200 || step.contains(char::is_control) => return None,
            _ => steps.push(step),
        }
    }
    let path = steps.join("/");
    (!relative.starts_with('/') && (1..1000).contains(&path.len())).then_some(path)
}
