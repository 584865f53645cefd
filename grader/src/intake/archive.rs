//! Lists and reads zip, tar and gzip archives. No name in one ever reaches the file system.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::rc::Rc;

use flate2::read::MultiGzDecoder;
use tempfile::SpooledTempFile;
use zip::ZipArchive;
use zip::result::ZipError;

use super::limits::{Allowance, MB, Obstacle, SOURCE_BYTES};

/// How much of a file [`ArchiveFormat::of`] needs.
const HEAD: u64 = 512;

/// A zip's index is held in memory, so its length is limited: this much for each file allowed.
const INDEX_BYTES_PER_ENTRY: u64 = 200;

/// The same for the headers of one file in a tar.
const TAR_HEADER_BYTES: u64 = 8 << 10;

pub trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

/// The kinds of archive that we open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArchiveFormat {
    Zip,
    Tar,
    Gzip,
}

impl ArchiveFormat {
    /// Goes by a file's first bytes. None for a file that may be text.
    pub fn of(head: &[u8]) -> Result<Option<Self>, Obstacle> {
        let foreign = match head {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => return Ok(Some(Self::Zip)),
            [0x1f, 0x8b, 8, ..] => return Ok(Some(Self::Gzip)),
            _ if head.get(257..262) == Some(b"ustar") && head.contains(&0) => {
                return Ok(Some(Self::Tar));
            }
            [b'%', b'P', b'D', b'F', ..] => "a PDF",
            [b'R', b'a', b'r', b'!', ..] => "a RAR archive",
            [b'7', b'z', 0xbc, 0xaf, ..] => "a 7z archive",
            [0xfd, b'7', b'z', b'X', ..] => "an xz archive",
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => "a bzip2 archive",
            [0x28, 0xb5, 0x2f, 0xfd, ..] => "a zstd archive",
            _ => return Ok(None),
        };
        Err(Obstacle::Unusable(format!(
            "is {foreign}, which the grader does not open"
        )))
    }
}

/// What an archive holds under one name.
#[derive(Clone, Copy, Debug)]
pub enum ArchiveMember {
    Folder,
    Link,
    /// `at` is its place in the archive's store; None if it is too large to be of use.
    File {
        size: u64,
        at: Option<u64>,
    },
}

/// An open archive.
pub struct Archive {
    /// Sorted by path, so that a folder's members are adjacent. A folder's path ends with `/`.
    pub members: Vec<(String, ArchiveMember)>,
    store: RefCell<Store>,
}

enum Store {
    Zip(ZipArchive<Metered<Box<dyn Seekable>>>),
    /// A tar can be read only once, so what may matter is copied out.
    Copied(SpooledTempFile),
}

impl Archive {
    /// `name` is what a gzip that holds no tar calls its one file.
    pub fn open(
        format: ArchiveFormat,
        name: &str,
        input: Box<dyn Seekable>,
        allowance: &mut Allowance,
    ) -> Result<Self, Obstacle> {
        match format {
            ArchiveFormat::Zip => Self::zip(input, allowance),
            ArchiveFormat::Tar => Self::tar(input, allowance),
            ArchiveFormat::Gzip => Self::gzip(name, input, allowance),
        }
    }

    /// Lets `read` read the file of `size` bytes that is stored `at`.
    pub fn read<T>(
        &self,
        at: u64,
        size: u64,
        read: impl FnOnce(&mut dyn Read) -> io::Result<T>,
    ) -> Result<T, Obstacle> {
        Ok(match &mut *self.store.borrow_mut() {
            Store::Zip(zip) => read(&mut zip.by_index(at as usize)?)?,
            Store::Copied(copy) => {
                copy.seek(SeekFrom::Start(at))?;
                read(&mut copy.take(size))?
            }
        })
    }

    fn new(members: BTreeMap<String, ArchiveMember>, store: Store) -> Self {
        let members = members
            .into_iter()
            .filter(|(path, _)| !matches!(path.as_str(), "" | "/"));
        Self {
            members: members.collect(),
            store: RefCell::new(store),
        }
    }

    fn zip(mut input: Box<dyn Seekable>, allowance: &mut Allowance) -> Result<Self, Obstacle> {
        let declared = declared_entries(&mut input)?.ok_or_else(Obstacle::damaged)?;
        if declared > allowance.entries {
            return Err(Obstacle::too_many_files());
        }
        let left = Rc::new(Cell::new(allowance.entries * INDEX_BYTES_PER_ENTRY));
        let mut zip = match ZipArchive::new(Metered {
            input,
            left: left.clone(),
        }) {
            _ if left.get() == 0 => return Err(Obstacle::too_many_files()),
            // What opens after the start of a cut-off zip is some other zip inside it.
            Ok(zip) if zip.offset() > 0 => return Err(Obstacle::damaged()),
            opened => opened?,
        };
        left.set(u64::MAX);
        allowance.spend(zip.len() as u64, 0)?;

        let mut members = BTreeMap::new();
        for index in 0..zip.len() {
            let file = zip.by_index_raw(index)?;
            // macOS writes UTF-8 without saying so.
            let name = str::from_utf8(file.name_raw()).unwrap_or(file.name());
            let member = match () {
                () if name.ends_with(['/', '\\']) => ArchiveMember::Folder,
                () if file.is_symlink() => ArchiveMember::Link,
                () => ArchiveMember::File {
                    size: file.size(),
                    at: Some(index as u64),
                },
            };
            members.insert(confined(name, member), member);
        }
        Ok(Self::new(members, Store::Zip(zip)))
    }

    fn tar(input: impl Read, allowance: &mut Allowance) -> Result<Self, Obstacle> {
        let left = Rc::new(Cell::new(TAR_HEADER_BYTES));
        let mut tar = tar::Archive::new(Metered {
            input,
            left: left.clone(),
        });
        let (mut members, mut copy) = (BTreeMap::new(), spool());
        for entry in tar.entries()? {
            let mut entry = entry?;
            let (size, kind) = (entry.size(), entry.header().entry_type());
            let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            allowance.spend(1, size)?;
            left.set(size + TAR_HEADER_BYTES);

            let head = head(&mut entry)?;
            let kept = size <= SOURCE_BYTES || matches!(ArchiveFormat::of(&head), Ok(Some(_)));
            let at = kept.then_some(copy.stream_position()?);
            let out: &mut dyn Write = if kept { &mut copy } else { &mut io::sink() };
            if io::copy(&mut head.as_slice().chain(entry), out)? < size {
                return Err(Obstacle::damaged());
            }
            left.set(TAR_HEADER_BYTES);

            let member = match () {
                () if kind.is_dir() => ArchiveMember::Folder,
                () if kind.is_symlink() || kind.is_hard_link() => ArchiveMember::Link,
                () if kind.is_file() => ArchiveMember::File { size, at },
                () => continue,
            };
            members.insert(confined(&name, member), member);
        }
        Ok(Self::new(members, Store::Copied(copy)))
    }

    fn gzip(name: &str, input: impl Read, allowance: &mut Allowance) -> Result<Self, Obstacle> {
        let mut gzip = MultiGzDecoder::new(input);
        let head = head(&mut gzip)?;
        let input = head.as_slice().chain(&mut gzip);
        if ArchiveFormat::of(&head) != Ok(Some(ArchiveFormat::Tar)) {
            return Self::lone_file(name, input, allowance);
        }
        let archive = Self::tar(input, allowance)?;
        // The checksum comes after the tar's end. Padding after that has no header, and is harmless.
        match io::copy(&mut gzip.by_ref().take(MB), &mut io::sink()) {
            Err(error) if gzip.header().is_some() => Err(error.into()),
            _ => Ok(archive),
        }
    }

    fn lone_file(
        name: &str,
        input: impl Read,
        allowance: &mut Allowance,
    ) -> Result<Self, Obstacle> {
        let mut copy = spool();
        let size = io::copy(&mut input.take(allowance.bytes + 1), &mut copy)?;
        allowance.spend(1, size)?;
        let file = ArchiveMember::File { size, at: Some(0) };
        Ok(Self::new(
            [(confined(name, file), file)].into(),
            Store::Copied(copy),
        ))
    }
}

/// Memory for a little, and a nameless temporary file for more.
pub fn spool() -> SpooledTempFile {
    SpooledTempFile::new(MB as usize)
}

pub fn buffered(input: impl Seekable + 'static) -> Box<dyn Seekable> {
    Box::new(BufReader::with_capacity(1024, input))
}

pub fn head(input: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::with_capacity(HEAD as usize);
    input.take(HEAD).read_to_end(&mut head)?;
    Ok(head)
}

/// A member's path with `/` for `\`, and with nothing in it that leads out of the archive.
fn confined(name: &str, member: ArchiveMember) -> String {
    let steps: Vec<_> = (name.split(['/', '\\']))
        .filter(|step| !matches!(*step, "" | "." | ".."))
        .collect();
    match member {
        ArchiveMember::Folder => steps.join("/") + "/",
        _ => steps.join("/"),
    }
}

/// How many files a zip says it has, in the records at its end. None if those are missing.
fn declared_entries(input: &mut dyn Seekable) -> io::Result<Option<u64>> {
    const END: usize = 22;
    const ZIP64_END_AND_LOCATOR: usize = 56 + 20;
    const LONGEST_TAIL: usize = ZIP64_END_AND_LOCATOR + END + u16::MAX as usize;

    let length = input.seek(SeekFrom::End(0))?;
    input.seek(SeekFrom::Start(length.saturating_sub(LONGEST_TAIL as u64)))?;
    let mut tail = Vec::new();
    input.read_to_end(&mut tail)?;
    let Some(end) = tail
        .windows(END)
        .rposition(|record| record.starts_with(b"PK\x05\x06"))
    else {
        return Ok(None);
    };
    let count = match end.checked_sub(ZIP64_END_AND_LOCATOR).map(|at| &tail[at..]) {
        Some(zip64) if zip64.starts_with(b"PK\x06\x06") => &zip64[32..40],
        _ => &tail[end + 10..end + 12],
    };
    Ok(Some(
        count
            .iter()
            .rfold(0, |sum, byte| sum << 8 | u64::from(*byte)),
    ))
}

impl From<ZipError> for Obstacle {
    fn from(error: ZipError) -> Self {
        match error {
            ZipError::Io(error) => error.into(),
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => {
                Self::Unusable("is encrypted with a password".into())
            }
            ZipError::UnsupportedArchive(_) => {
                Self::Unusable("is zipped by a method that the grader does not know".into())
            }
            _ => Self::damaged(),
        }
    }
}

/// Seems to end after `left` bytes, which bounds what a parser of headers can take into memory.
struct Metered<R> {
    input: R,
    left: Rc<Cell<u64>>,
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.by_ref().take(self.left.get()).read(buffer)?;
        self.left.update(|left| left - count as u64);
        Ok(count)
    }
}

impl<R: Seek> Seek for Metered<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.input.seek(to)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        self.input.stream_position()
    }
}
