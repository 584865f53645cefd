//! The files of one submission, as a language's layout sees them.
//!
//! The limits on size apply to the files that an answer needs. A file that no answer needs may
//! be as large as it likes, and is then never read.

use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;

use super::text_file::{TextFile, remoteness};
use crate::intake::limits::{self, MB, Obstacle};
use crate::intake::names;
use crate::intake::node::Node;
use crate::model::SourceFile;

/// The origin of what could not be read, and why.
pub type Stop = (String, Obstacle);

#[derive(Default)]
pub struct Contents {
    pub(super) sources: Vec<TextFile>,
    /// The sources that were not read, because of a limit.
    pub(super) unread: Vec<Stop>,
    /// Every file by its origin, with the number of its upload.
    pub(super) files: BTreeMap<String, (Node, u64)>,
    /// The origins in `files` by their [`TextFile::name`]s.
    by_name: OnceCell<BTreeMap<String, Vec<String>>>,
    /// What tools leave behind, such as `target`. It is opened only where the code names it.
    pub(super) litter: BTreeMap<String, Node>,
    /// A file beside which further sources may be looked up.
    pub(super) anchor: Option<Node>,
    /// The bytes read because the code names them.
    read: Cell<u64>,
    /// The bytes put into answers so far. One file may be named many times over.
    copied: Cell<u64>,
    /// The first thing that went wrong while a layout was at work, which voids its answers.
    pub(super) stop: OnceCell<Stop>,
    /// A sentence about each thing that could not be used.
    pub(super) remarks: Vec<String>,
}

impl Contents {
    /// The files that may be sources in the language with this `ending`.
    pub fn sources(&self, ending: &str) -> impl Iterator<Item = &TextFile> {
        self.sources.iter().filter(move |source| {
            let own = source.name.rsplit_once('.').map(|(_, own)| own);
            own.is_none_or(|own| own == ending || own == "txt")
        })
    }

    /// Every file's origin, in order.
    pub fn origins(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    /// The files called `name`, with whatever platforms and editors add to a name. The one that
    /// goes best with a file in `folder` is first.
    pub fn namesakes(&self, name: &str, folder: &str) -> Vec<&str> {
        let by_name = self.by_name.get_or_init(|| {
            let mut by_name: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for origin in self.files.keys() {
                by_name
                    .entry(TextFile::name_of(origin))
                    .or_default()
                    .push(origin.clone());
            }
            by_name
        });
        let same = by_name.get(&TextFile::name_of(name)).into_iter().flatten();
        let mut found = Vec::from_iter(same.map(String::as_str));
        found.sort_by_key(|&origin| remoteness(origin, self.files[origin].1, folder));
        found
    }

    /// A file that a source needs and [`Self::sources`] may lack: one of another kind, one in a
    /// folder such as `target`, or one beside a source that was given alone. If the file is past
    /// a limit, the submission is refused. `origin` must have no `..` in it.
    pub fn named(&self, origin: &str) -> Option<TextFile> {
        Some(TextFile::new(origin, &self.needed_bytes(origin)?, 0))
    }

    /// Like [`Self::named`], with the bytes as they are.
    pub fn needed_bytes(&self, origin: &str) -> Option<Vec<u8>> {
        let node = self.file(origin).filter(|_| self.stop.get().is_none())?;
        let counted = |bytes: Vec<u8>| count(&self.read, bytes.len()).map(|()| bytes);
        self.unless_stopped(origin, node.bytes().and_then(counted))
    }

    /// For a file that the answer can do without. None if it is missing or too large.
    pub fn optional_bytes(&self, origin: &str) -> Option<Vec<u8>> {
        match self.file(origin)?.bytes() {
            Ok(bytes) => count(&self.read, bytes.len()).ok().map(|()| bytes),
            Err(obstacle @ Obstacle::Unreadable(_)) => self.unless_stopped(origin, Err(obstacle)),
            Err(Obstacle::PastLimit(_) | Obstacle::Unusable(_)) => None,
        }
    }

    /// `source` as the compiler will see it, at `path`.
    pub fn place(&self, source: &TextFile, path: &str) -> SourceFile {
        let TextFile { origin, text, .. } = source;
        let copy = count(&self.copied, text.len()).map(|()| text.clone());
        SourceFile {
            path: path.into(),
            origin: origin.clone(),
            text: self.unless_stopped(origin, copy).unwrap_or_default(),
            binary: None,
            guessed_encoding: source.guessed_encoding.map(Into::into),
        }
    }

    fn file(&self, origin: &str) -> Option<Node> {
        let listed = self.files.get(origin).map(|(node, _)| node.clone());
        let neighbour = || {
            let anchor = self.anchor.as_ref()?;
            let alike = names::ending(origin) == names::ending(&anchor.name);
            anchor.neighbour(origin).filter(|_| alike)
        };
        let node = listed.or_else(|| self.in_litter(origin)).or_else(neighbour);
        node.filter(|node| !node.is_folder() && !node.is_special())
    }

    fn in_litter(&self, origin: &str) -> Option<Node> {
        let Some((folder, name)) = origin.rsplit_once('/') else {
            return self.litter.get(origin).cloned();
        };
        self.litter.get(origin).cloned().or_else(|| {
            let children = self.in_litter(folder)?.children().ok()?;
            children.into_iter().find(|child| child.name == name)
        })
    }

    fn unless_stopped<T>(&self, origin: &str, result: Result<T, Obstacle>) -> Option<T> {
        result
            .map_err(|obstacle| self.stop.get_or_init(|| (origin.into(), obstacle)))
            .ok()
    }
}

/// Adds `bytes` to `total`, unless that would take it past the limit on all sources.
pub(super) fn count(total: &Cell<u64>, bytes: usize) -> Result<(), Obstacle> {
    let (sum, limit) = (total.get() + bytes as u64, limits::ALL_SOURCES_BYTES);
    if sum > limit {
        let unit = "MB for all source files";
        return Err(Obstacle::past("size", limit / MB, unit));
    }
    total.set(sum);
    Ok(())
}
