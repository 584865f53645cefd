//! Follows `mod` and `include!` from a crate's root, and puts each file where rustc will look.

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};

use super::outline::{Need, RustOutline};
use crate::intake::{Contents, TextFile};

pub const ENTRY: &str = "src/lib.rs";

/// Ends the search in files that name each other without end.
const MOST_FILES: usize = 256;

/// A submission's Rust files, each outlined once.
pub struct RustFiles<'a> {
    contents: &'a Contents,
    pub all: Vec<(&'a TextFile, RustOutline)>,
    by_name: HashMap<&'a str, Vec<usize>>,
}

/// A root and everything that it needs.
#[derive(Default)]
pub struct Crate<'a> {
    /// Each with its path. The root is first.
    pub files: Vec<(String, Cow<'a, TextFile>)>,
    /// Which of [`RustFiles::all`] it uses.
    pub used: Vec<usize>,
    pub defines_answer: bool,
}

/// A file whose needs are still to be followed.
struct Placed<'a> {
    source: Cow<'a, TextFile>,
    index: Option<usize>,
    path: String,
    /// The folder of its modules, from its own: empty for a root or a `mod.rs`.
    modules: String,
    is_code: bool,
}

impl<'a> RustFiles<'a> {
    pub fn new(contents: &'a Contents) -> Self {
        let outlined = |source: &'a TextFile| (source, RustOutline::of(&source.text));
        let all: Vec<_> = contents.sources("rs").map(outlined).collect();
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

    pub fn crate_from(&self, root: usize) -> Crate<'a> {
        let mut built = Crate::default();
        let mut queue = VecDeque::from([self.place(root, ENTRY.into(), "")]);
        let mut taken = vec![ENTRY.to_owned()];
        while let Some(file) = queue.pop_front() {
            built.used.extend(file.index);
            let outline = match file.index {
                Some(index) => &self.all[index].1,
                None if file.is_code => &RustOutline::of(&file.source.text),
                None => &RustOutline::default(),
            };
            built.defines_answer |= outline.defines_answer;
            for need in &outline.needs {
                if taken.len() < MOST_FILES {
                    let found = self.meet(need, &file, root);
                    if let Some(found) =
                        found.filter(|found| !taken.iter().any(|path| clash(path, &found.path)))
                    {
                        taken.push(found.path.clone());
                        queue.push_back(found);
                    }
                }
            }
            built.files.push((file.path, file.source));
        }
        built
    }

    fn meet(&self, need: &Need, from: &Placed, root: usize) -> Option<Placed<'a>> {
        match need {
            Need::Include {
                path,
                is_code,
                is_doc,
            } => {
                let found = self
                    .at(from, path, "")
                    .or_else(|| self.moved(from, path, "", root));
                let found = found.or_else(|| is_doc.then(|| blank(from, path))?)?;
                Some(Placed {
                    is_code: *is_code,
                    index: found.index.filter(|_| *is_code),
                    ..found
                })
            }
            Need::Module {
                within,
                path: Some(path),
                ..
            } => {
                let path = match within.is_empty() {
                    true => path.clone(),
                    false => format!("./{}/{within}/{path}", from.modules),
                };
                self.at(from, &path, "")
                    .or_else(|| self.moved(from, &path, "", root))
            }
            Need::Module {
                within,
                name,
                path: None,
            } => {
                let stem = format!("./{}/{within}/{name}", from.modules);
                let (file, folder) = (format!("{stem}.rs"), format!("{stem}/mod.rs"));
                (self.at(from, &file, name))
                    .or_else(|| self.at(from, &folder, ""))
                    .or_else(|| self.moved(from, &file, name, root))
                    .or_else(|| self.moved(from, &folder, "", root))
            }
        }
    }

    /// The file at `relative` to `from`, perhaps with its name changed as platforms change names.
    fn at(&self, from: &Placed, relative: &str, modules: &str) -> Option<Placed<'a>> {
        let (path, origin) = (
            join(folder_of(&from.path), relative)?,
            join(from.source.folder(), relative)?,
        );
        let folder = folder_of(&origin);
        let there = |index: &usize| self.all[*index].0.folder().eq_ignore_ascii_case(folder);
        let namesakes = self.namesakes(&origin).filter(there);
        if let Some(index) = namesakes.min_by_key(|index| self.all[*index].0.remoteness(folder)) {
            return Some(self.place(index, path, modules));
        }
        let source = Cow::Owned(self.contents.named(&origin)?);
        Some(Placed {
            source,
            index: None,
            path,
            modules: modules.into(),
            is_code: true,
        })
    }

    /// The nearest file of the right name, for when uploading lost the folders.
    fn moved(
        &self,
        from: &Placed,
        relative: &str,
        modules: &str,
        root: usize,
    ) -> Option<Placed<'a>> {
        let path = join(folder_of(&from.path), relative)?;
        let others = self
            .namesakes(&path)
            .filter(|index| *index != root && Some(*index) != from.index);
        let nearest =
            others.min_by_key(|index| self.all[*index].0.remoteness(from.source.folder()))?;
        Some(self.place(nearest, path, modules))
    }

    fn namesakes(&self, path: &str) -> impl Iterator<Item = usize> + use<'_> {
        let found = self.by_name.get(TextFile::name_of(path).as_str());
        found.into_iter().flatten().copied()
    }

    fn place(&self, index: usize, path: String, modules: &str) -> Placed<'a> {
        let source = Cow::Borrowed(self.all[index].0);
        Placed {
            source,
            index: Some(index),
            path,
            modules: modules.into(),
            is_code: true,
        }
    }
}

/// Stands in for documentation that was not handed in, which must not fail the build.
fn blank(from: &Placed, relative: &str) -> Option<Placed<'static>> {
    let source = TextFile {
        origin: "(not handed in)".into(),
        ..TextFile::default()
    };
    let path = join(folder_of(&from.path), relative)?;
    Some(Placed {
        source: Cow::Owned(source),
        index: None,
        path,
        modules: String::new(),
        is_code: false,
    })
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
