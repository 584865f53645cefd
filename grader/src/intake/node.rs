//! A file or folder, read the same way on disk and inside an archive.

use std::fs::{self, File, FileType};
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::archive::{self, Archive, ArchiveFormat, ArchiveMember};
use super::limits::{Allowance, MB, Obstacle, SOURCE_BYTES};
use super::names;

/// Nothing is read until it is asked for.
#[derive(Clone)]
pub struct Node {
    pub name: String,
    /// The path of the folder or archive that holds it.
    pub home: Rc<Path>,
    place: Storage,
}

#[derive(Clone)]
enum Storage {
    Folder(PathBuf),
    File(PathBuf),
    /// The archive's `members` whose paths share their first `prefix` bytes.
    PackedFolder {
        archive: Rc<Archive>,
        members: Range<usize>,
        prefix: usize,
    },
    PackedFile {
        archive: Rc<Archive>,
        size: u64,
        at: Option<u64>,
    },
    /// A link, a FIFO or a device: never opened.
    Special,
}

impl Node {
    /// A path that the user named: the only kind of link that is followed.
    pub fn given(path: &Path) -> io::Result<Self> {
        let kind = fs::metadata(path)?.file_type();
        let path = match path.file_name() {
            Some(_) => std::path::absolute(path)?,
            None => path.canonicalize()?,
        };
        let home = path.parent().unwrap_or(&path).into();
        Ok(Self::on_disk(path, home, kind))
    }

    fn on_disk(path: PathBuf, home: Rc<Path>, kind: FileType) -> Self {
        let name = path.file_name().unwrap_or_default().display().to_string();
        let place = match () {
            () if kind.is_dir() => Storage::Folder(path),
            () if kind.is_file() => Storage::File(path),
            () => Storage::Special,
        };
        Self { name, home, place }
    }

    /// What lies at the relative `path` from this file's folder on disk, by way of no link.
    pub fn neighbour(&self, path: &str) -> Option<Self> {
        let mut here = self.home.to_path_buf();
        let mut kind = None;
        for step in path.split('/') {
            here.push(step);
            let found = fs::symlink_metadata(&here).ok()?.file_type();
            kind = Some(Some(found).filter(|found| !found.is_symlink())?);
        }
        Some(Self::on_disk(here, self.home.clone(), kind?))
    }

    pub fn address(&self) -> PathBuf {
        self.home.join(&self.name)
    }

    pub fn is_folder(&self) -> bool {
        matches!(
            self.place,
            Storage::Folder(_) | Storage::PackedFolder { .. }
        )
    }

    pub fn is_special(&self) -> bool {
        matches!(self.place, Storage::Special)
    }

    /// The size that an archive declares for this file.
    pub fn unpacked_size(&self) -> Option<u64> {
        match self.place {
            Storage::PackedFile { size, .. } => Some(size),
            _ => None,
        }
    }

    /// What a folder holds, in the order of the names.
    pub fn children(&self) -> Result<Vec<Self>, Obstacle> {
        let home: Rc<Path> = self.address().into();
        let mut children = Vec::new();
        match &self.place {
            Storage::Folder(path) => {
                for entry in fs::read_dir(path)? {
                    let entry = entry?;
                    children.push(Self::on_disk(
                        entry.path(),
                        home.clone(),
                        entry.file_type()?,
                    ));
                }
            }
            Storage::PackedFolder {
                archive,
                members,
                prefix,
            } => {
                let mut next = members.start;
                while next < members.end {
                    let (name, place, count) = packed(archive, next..members.end, *prefix);
                    let home = home.clone();
                    children.extend((!name.is_empty()).then_some(Self { name, home, place }));
                    next += count;
                }
            }
            _ => {}
        }
        children.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(children)
    }

    /// What a folder holds, or an archive that may be a whole class. None for any other file.
    pub fn open(&self) -> Result<Option<Vec<Self>>, Obstacle> {
        if self.is_folder() {
            return self.children().map(Some);
        }
        let folder = self.unpack(&mut { Allowance::DOWNLOAD })?;
        folder.map(|folder| folder.children()).transpose()
    }

    /// This file as a folder, if it is an archive.
    pub fn unpack(&self, allowance: &mut Allowance) -> Result<Option<Self>, Obstacle> {
        let head = self.read(archive::head)?.unwrap_or_default();
        let Some(format) = ArchiveFormat::of(&head)? else {
            return match names::is_archive(&self.name) && !self.is_special() {
                true => Err(Obstacle::damaged()),
                false => Ok(None),
            };
        };
        let input = if let Storage::File(path) = &self.place {
            archive::buffered(File::open(path)?)
        } else {
            let mut copy = archive::spool();
            let size = self
                .unpacked_size()
                .unwrap_or_default()
                .min(allowance.bytes);
            self.read(|file| io::copy(&mut file.take(size), &mut copy))?;
            io::Seek::rewind(&mut copy)?;
            archive::buffered(copy)
        };
        let inner_name = self
            .name
            .rsplit_once('.')
            .map_or(&*self.name, |(stem, _)| stem);
        let archive = Rc::new(Archive::open(format, inner_name, input, allowance)?);
        let members = 0..archive.members.len();
        let place = Storage::PackedFolder {
            archive,
            members,
            prefix: 0,
        };
        Ok(Some(Self {
            place,
            ..self.clone()
        }))
    }

    /// The whole of a file that is small enough to be a source.
    pub fn bytes(&self) -> Result<Vec<u8>, Obstacle> {
        let mut bytes = Vec::with_capacity(16 << 10);
        match self.read(|file| file.take(SOURCE_BYTES + 1).read_to_end(&mut bytes))? {
            Some(count) if count as u64 <= SOURCE_BYTES => Ok(bytes),
            _ => Err(Obstacle::past(
                "size",
                SOURCE_BYTES / MB,
                "MB for one source file",
            )),
        }
    }

    /// None for whatever has no bytes to read.
    pub fn read<T>(
        &self,
        read: impl FnOnce(&mut dyn Read) -> io::Result<T>,
    ) -> Result<Option<T>, Obstacle> {
        Ok(match &self.place {
            Storage::File(path) => Some(read(&mut File::open(path)?)?),
            Storage::PackedFile {
                archive,
                size,
                at: Some(at),
            } => Some(archive.read(*at, *size, read)?),
            _ => None,
        })
    }
}

/// The first thing among `members` of a folder: its name, its place and how many members it covers.
fn packed(archive: &Rc<Archive>, members: Range<usize>, prefix: usize) -> (String, Storage, usize) {
    let (path, member) = &archive.members[members.start];
    let rest = &path[prefix..];
    let Some((name, _)) = rest.split_once('/') else {
        let place = match *member {
            ArchiveMember::File { size, at } => Storage::PackedFile {
                archive: archive.clone(),
                size,
                at,
            },
            ArchiveMember::Folder | ArchiveMember::Link => Storage::Special,
        };
        return (rest.to_owned(), place, 1);
    };
    let prefix = prefix + name.len() + 1;
    let count = archive.members[members.clone()]
        .partition_point(|(other, _)| other.starts_with(&path[..prefix]));
    let place = Storage::PackedFolder {
        archive: archive.clone(),
        members: members.start..members.start + count,
        prefix,
    };
    (name.to_owned(), place, count)
}
