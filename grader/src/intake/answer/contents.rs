//! Collects the sources in one submission, within the limits.

use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;

use super::text_file::TextFile;
use crate::intake::archive::ArchiveFormat;
use crate::intake::limits::{self, Allowance, MB, Obstacle};
use crate::intake::names;
use crate::intake::node::Node;
use crate::intake::upload::UploadedFile;
use crate::model::SourceFile;

/// How hard to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Usual,
    /// Also in jars, in `.txt` files and in files with no ending.
    Thorough,
}

/// The files of one submission.
#[derive(Default)]
pub struct Contents {
    sources: Vec<TextFile>,
    /// The files that are no sources, by origin.
    others: BTreeMap<String, Node>,
    /// A file beside which further sources may be looked up.
    anchor: Option<Node>,
    /// The bytes of text read so far.
    read: Cell<u64>,
    /// The bytes of text put into answers so far. One file may be named many times over.
    copied: Cell<u64>,
    /// The first thing that went wrong while a layout was at work, which voids its answers.
    pub(super) stop: OnceCell<Stop>,
    /// A sentence about each thing that could not be used.
    pub(super) remarks: Vec<String>,
}

/// The origin of what stopped a submission from being read, and how.
pub type Stop = (String, Obstacle);

impl Contents {
    pub(super) fn gather(
        parts: &[UploadedFile],
        endings: &[&str],
        search: Effort,
    ) -> Result<Self, Stop> {
        let mut walk = Walk {
            contents: Self::default(),
            endings,
            search,
            upload: 0,
            archives: 0,
            listed: Allowance::SUBMISSION,
            walked: Allowance::SUBMISSION,
        };
        for part in parts {
            walk.upload = part.upload;
            walk.visit(&part.node, &part.name.replace('\\', "/"), 0)?;
            if part.with_neighbours && endings.contains(&names::ending(&part.name).as_str()) {
                walk.contents.anchor = Some(part.node.clone());
            }
        }
        Ok(walk.contents)
    }

    /// The files that may be sources in the language with this `ending`.
    pub fn sources(&self, ending: &str) -> impl Iterator<Item = &TextFile> {
        self.sources.iter().filter(move |source| {
            let own = source.name.rsplit_once('.').map(|(_, own)| own);
            own.is_none_or(|own| own == ending || own == "txt")
        })
    }

    pub fn has(&self, origin: &str) -> bool {
        self.others.contains_key(origin)
    }

    /// A file that a source names and [`Self::sources`] lacks: one of another kind, or one that
    /// lies beside a source given alone. `origin` must have no `..` in it.
    pub fn named(&self, origin: &str) -> Option<TextFile> {
        let neighbour = || {
            let anchor = self.anchor.as_ref()?;
            let alike = names::ending(origin) == names::ending(&anchor.name);
            anchor.neighbour(origin).filter(|_| alike)
        };
        let node = self.others.get(origin).cloned().or_else(neighbour);
        let node = node
            .filter(|node| !node.is_folder() && !node.is_special() && self.stop.get().is_none())?;
        let bytes = node
            .bytes()
            .and_then(|bytes| count(&self.read, bytes.len()).map(|()| bytes));
        self.unless_stopped(origin, bytes)
            .map(|bytes| TextFile::new(origin, &bytes, 0))
    }

    /// `source` as the compiler will see it, at `path`.
    pub fn place(&self, source: &TextFile, path: &str) -> SourceFile {
        let TextFile { origin, text, .. } = source;
        let text = self.unless_stopped(
            origin,
            count(&self.copied, text.len()).map(|()| text.clone()),
        );
        SourceFile {
            path: path.into(),
            origin: origin.clone(),
            text: text.unwrap_or_default(),
        }
    }

    pub(super) fn origins(&self) -> impl Iterator<Item = &String> {
        self.sources
            .iter()
            .map(|source| &source.origin)
            .chain(self.others.keys())
    }

    fn unless_stopped<T>(&self, origin: &str, result: Result<T, Obstacle>) -> Option<T> {
        result
            .map_err(|obstacle| self.stop.get_or_init(|| (origin.into(), obstacle)))
            .ok()
    }
}

fn count(total: &Cell<u64>, bytes: usize) -> Result<(), Obstacle> {
    total.update(|total| total + bytes as u64);
    let limit = limits::ALL_SOURCES_BYTES;
    match total.get() > limit {
        true => Err(Obstacle::past(
            "size",
            limit / MB,
            "MB for all source files",
        )),
        false => Ok(()),
    }
}

struct Walk<'a> {
    contents: Contents,
    endings: &'a [&'a str],
    search: Effort,
    upload: u64,
    archives: u64,
    /// What opening archives may still cost, litter included.
    listed: Allowance,
    /// What may still be found outside the litter.
    walked: Allowance,
}

impl Walk<'_> {
    /// `nesting` counts the archives around `node`.
    fn visit(&mut self, node: &Node, origin: &str, nesting: u64) -> Result<(), Stop> {
        let (children, nesting) = match self.enter(node, origin, nesting) {
            Ok(inside) => inside,
            Err(Obstacle::Unusable(why)) => {
                self.contents
                    .remarks
                    .push(format!("{} {why}.", names::quoted(origin)));
                return Ok(());
            }
            Err(obstacle) if origin.is_empty() => return Err((node.name.clone(), obstacle)),
            Err(obstacle) => return Err((origin.into(), obstacle)),
        };
        for child in children {
            // Unzipping a Windows archive can leave a whole path in one name.
            let name = child.name.replace('\\', "/");
            let steps: Vec<_> = name
                .split('/')
                .filter(|step| !matches!(*step, "" | "."))
                .collect();
            if !steps.iter().any(|step| names::is_litter(step)) {
                let path = format!("{origin}/{}", steps.join("/"));
                self.visit(&child, path.trim_start_matches('/'), nesting)?;
            }
        }
        Ok(())
    }

    /// Records a file, or returns what a folder or archive holds and how deep that is nested.
    fn enter(
        &mut self,
        node: &Node,
        origin: &str,
        nesting: u64,
    ) -> Result<(Vec<Node>, u64), Obstacle> {
        self.walked
            .spend(1, node.unpacked_size().unwrap_or_default())?;
        if origin.matches('/').count() as u64 > limits::FOLDER_DEPTH {
            return Err(Obstacle::past("nesting", limits::FOLDER_DEPTH, "folders"));
        }
        if node.is_special() {
            let why = "is a link or a special file, which the grader never opens";
            return Err(Obstacle::Unusable(why.into()));
        }
        if node.is_folder() {
            return Ok((node.children()?, nesting));
        }
        if self.may_be_archive(node, origin)?
            && let Some(folder) = node.unpack(&mut self.listed)?
        {
            self.archives += 1;
            return match () {
                () if nesting >= limits::ARCHIVE_DEPTH => {
                    Err(Obstacle::past("nesting", limits::ARCHIVE_DEPTH, "archives"))
                }
                () if self.archives > limits::ARCHIVES => {
                    Err(Obstacle::past("file", limits::ARCHIVES, "archives"))
                }
                () => Ok((folder.children()?, nesting + 1)),
            };
        }
        Ok((Vec::new(), nesting))
    }

    /// Records a file as a source or as something else, and says whether to try unpacking it.
    fn may_be_archive(&mut self, node: &Node, origin: &str) -> Result<bool, Obstacle> {
        let name = &TextFile::name_of(origin);
        let ending = names::ending(name);
        let thorough = self.search == Effort::Thorough;
        if self.endings.contains(&ending.as_str()) {
            let bytes = node.bytes()?;
            let is_archive = ArchiveFormat::of(&bytes)?.is_some();
            if !is_archive {
                self.add(TextFile::new(origin, &bytes, self.upload))?;
            }
            return Ok(is_archive);
        }
        if thorough
            && matches!(ending.as_str(), "" | "txt")
            && let Ok(bytes) = node.bytes()
            && ArchiveFormat::of(&bytes) == Ok(None)
            && let source = TextFile::new(origin, &bytes, self.upload)
            && source.text.contains("HuffmanCode")
        {
            self.add(source)?;
            return Ok(false);
        }
        self.contents.others.insert(origin.into(), node.clone());
        Ok(!names::is_data(name) && (thorough || !matches!(ending.as_str(), "txt" | "jar")))
    }

    fn add(&mut self, source: TextFile) -> Result<(), Obstacle> {
        count(&self.contents.read, source.text.len())?;
        self.contents.sources.push(source);
        match self.contents.sources.len() as u64 > limits::SOURCES {
            true => Err(Obstacle::past("file", limits::SOURCES, "source files")),
            false => Ok(()),
        }
    }
}
