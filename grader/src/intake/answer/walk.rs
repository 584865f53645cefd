//! Goes through the folders and archives of one submission, and lists what is in them.

use std::cell::Cell;

use super::contents::{Contents, Stop, count};
use super::layout::Wanted;
use super::text_file::TextFile;
use crate::intake::archive::{self, ArchiveFormat};
use crate::intake::limits::{self, Allowance, Obstacle};
use crate::intake::names;
use crate::intake::node::Node;
use crate::intake::upload::UploadedFile;

/// Once the limits on all sources are used up, this many more with an entry's name are read.
/// So a folder of other people's code cannot hide the answer that comes after it.
const SPARE_ENTRIES: u64 = 16;

/// How hard to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Usual,
    /// Also in jars, in `.txt` files and in files with no ending.
    Thorough,
}

pub fn gather(parts: &[UploadedFile], wanted: &Wanted, effort: Effort) -> Result<Contents, Stop> {
    let mut walk = Walk {
        contents: Contents::default(),
        wanted,
        endings: wanted.signs.endings(),
        effort,
        upload: 0,
        archives: 0,
        source_bytes: Cell::new(0),
        spare_entries: SPARE_ENTRIES,
        listed: Allowance::SUBMISSION,
        walked: Allowance::SUBMISSION,
    };
    for part in parts {
        walk.upload = part.upload;
        walk.visit(&part.node, &part.name.replace('\\', "/"), 0)?;
        if part.with_neighbours && walk.endings.contains(&names::ending(&part.name).as_str()) {
            walk.contents.anchor = Some(part.node.clone());
        }
    }
    Ok(walk.contents)
}

struct Walk<'a> {
    contents: Contents,
    wanted: &'a Wanted,
    endings: Vec<&'static str>,
    effort: Effort,
    upload: u64,
    archives: u64,
    source_bytes: Cell<u64>,
    spare_entries: u64,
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
                // A reflection may well be a PDF.
                if node.is_special() || !self.is_other_file(origin) {
                    let remark = format!("{} {why}.", names::quoted(origin));
                    self.contents.remarks.push(remark);
                }
                return Ok(());
            }
            Err(obstacle) if origin.is_empty() => return Err((node.name.clone(), obstacle)),
            Err(obstacle) => return Err((origin.into(), obstacle)),
        };
        for child in children {
            // Unzipping a Windows archive can leave a whole path in one name.
            let name = child.name.replace('\\', "/");
            let steps = Vec::from_iter(name.split('/').filter(|step| !matches!(*step, "" | ".")));
            let path = format!("{origin}/{}", steps.join("/"));
            let path = path.trim_start_matches('/');
            if steps.iter().any(|step| names::is_litter(step)) {
                self.contents.litter.insert(path.into(), child);
            } else {
                self.visit(&child, path, nesting)?;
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
        let file = (node.clone(), self.upload);
        self.contents.files.insert(origin.into(), file);
        if self.read_if_source(node, origin)?
            && let Some(folder) = node.unpack(&mut self.listed)?
        {
            self.archives += 1;
            if nesting >= limits::ARCHIVE_DEPTH {
                return Err(Obstacle::past("nesting", limits::ARCHIVE_DEPTH, "archives"));
            }
            if self.archives > limits::ARCHIVES {
                return Err(Obstacle::past("file", limits::ARCHIVES, "archives"));
            }
            return Ok((folder.children()?, nesting + 1));
        }
        Ok((Vec::new(), nesting))
    }

    /// Returns whether the file may be an archive instead.
    fn read_if_source(&mut self, node: &Node, origin: &str) -> Result<bool, Obstacle> {
        let name = &TextFile::name_of(origin);
        let ending = names::ending(name);
        let thorough = self.effort == Effort::Thorough;
        if self.endings.contains(&ending.as_str()) {
            let bytes = match node.bytes() {
                Ok(bytes) => bytes,
                Err(too_large @ Obstacle::PastLimit(_)) => {
                    let head = node.read(archive::head)?.unwrap_or_default();
                    let is_archive = ArchiveFormat::of(&head)?.is_some();
                    let unread = (!is_archive).then(|| (origin.into(), too_large));
                    self.contents.unread.extend(unread);
                    return Ok(is_archive);
                }
                Err(obstacle) => return Err(obstacle),
            };
            let is_archive = ArchiveFormat::of(&bytes)?.is_some();
            if !is_archive {
                self.add(TextFile::new(origin, &bytes, self.upload));
            }
            return Ok(is_archive);
        }
        if thorough
            && matches!(ending.as_str(), "" | "txt")
            && let Ok(bytes) = node.bytes()
            && ArchiveFormat::of(&bytes) == Ok(None)
            && let source = TextFile::new(origin, &bytes, self.upload)
            && source.text.contains(self.wanted.signs.keyword)
        {
            self.add(source);
            return Ok(false);
        }
        Ok(!names::is_data(name) && (thorough || !matches!(ending.as_str(), "txt" | "jar")))
    }

    fn add(&mut self, source: TextFile) {
        let room = match self.contents.sources.len() as u64 >= limits::SOURCES {
            true => Err(Obstacle::past("file", limits::SOURCES, "source files")),
            false => count(&self.source_bytes, source.text.len()),
        };
        let is_entry = self.wanted.signs.is_entry(&source.name);
        match room {
            Ok(()) => {}
            Err(_) if is_entry && self.spare_entries > 0 => self.spare_entries -= 1,
            Err(obstacle) => return self.contents.unread.push((source.origin, obstacle)),
        }
        self.contents.sources.push(source);
    }

    fn is_other_file(&self, origin: &str) -> bool {
        let mut asked_for = self.wanted.other_files.iter();
        asked_for.any(|name| TextFile::name_of(name) == TextFile::name_of(origin))
    }
}
