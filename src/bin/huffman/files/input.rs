//! Opens a file or standard input, and names it in errors.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use huffman::LoadError;
use same_file::Handle;

use super::names::is_standard_stream;
use super::progress::Progress;

const BUFFER_BYTES: usize = 1 << 17;

pub struct Input {
    pub name: String,
    /// How many bytes are left to read, if this is a regular file.
    pub size: Option<u64>,
    /// Tells whether an output is this same file.
    handle: Handle,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        let (name, handle) = match is_standard_stream(path) {
            true => ("standard input".into(), Handle::stdin()),
            false => (path.display().to_string(), Handle::from_path(path)),
        };
        let handle = handle.with_context(|| format!("cannot open {name}"))?;
        let mut file = handle.as_file();
        let metadata = file
            .metadata()
            .with_context(|| format!("cannot open {name}"))?;
        if metadata.is_dir() {
            bail!("{name} is a folder; give the name of a file");
        }
        // Generated files, such as those in /proc, report a size of zero.
        let is_stored = metadata.is_file() && metadata.len() > 0;
        let position = file.stream_position().ok().filter(|_| is_stored);
        let size = position.map(|position| metadata.len().saturating_sub(position));
        Ok(Self { name, size, handle })
    }

    /// Opens two inputs, of which at most one can be standard input.
    pub fn open_other(&self, path: &Path) -> Result<Self> {
        let other = Self::open(path)?;
        if other.handle == self.handle && is_standard_stream(path) {
            bail!("standard input cannot be both the code and the data; give one as a file");
        }
        Ok(other)
    }

    pub(super) fn is(&self, other: &Handle) -> bool {
        self.handle == *other
    }

    fn file(&self) -> &File {
        self.handle.as_file()
    }

    pub fn reader(&self) -> impl BufRead {
        BufReader::with_capacity(BUFFER_BYTES, Progress::new(self.file(), self.size))
    }

    /// A reader that can go through the input twice. A pipe is first copied to a nameless
    /// temporary file.
    pub fn rewindable_reader(&self) -> Result<impl BufRead + Seek> {
        let (file, size) = match self.size {
            Some(size) => (self.file().try_clone()?, size),
            None => spool(self.reader()).with_context(|| {
                format!(
                    "cannot copy {} to a temporary file (set TMPDIR to choose the folder)",
                    self.name
                )
            })?,
        };
        Ok(BufReader::with_capacity(
            BUFFER_BYTES,
            Progress::new(file, Some(2 * size)),
        ))
    }

    pub fn counts(&self) -> Result<[u64; 256]> {
        huffman::count_reader(self.reader()).with_context(|| self.name.clone())
    }

    /// Reads the input as a `.code` file.
    pub fn load<T>(&self, load: fn(&mut BufReader<File>) -> Result<T, LoadError>) -> Result<T> {
        load(&mut BufReader::new(self.file().try_clone()?)).map_err(|error| {
            let help = match error {
                LoadError::Read(_) => "",
                _ => {
                    "\nhelp: a .code file has two lines for each symbol, its number and its \
                      path; `huffman code TEXT` makes one"
                }
            };
            anyhow!("{}: {error}{help}", self.name)
        })
    }
}

fn spool(mut input: impl Read) -> io::Result<(File, u64)> {
    let mut file = tempfile::tempfile()?;
    let size = io::copy(&mut input, &mut file)?;
    file.rewind()?;
    Ok((file, size))
}
