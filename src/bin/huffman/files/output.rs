//! Writes an output so that a failure leaves no part of a file behind.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;
use tempfile::NamedTempFile;

use super::input::Input;
use super::interrupt;
use super::names::is_standard_stream;

const BUFFER_BYTES: usize = 1 << 17;

pub struct Output {
    pub name: String,
    file: BufWriter<File>,
    /// Absent for standard output, a device or a pipe, which are written directly.
    draft: Option<Draft>,
}

/// A temporary file beside the target, which takes the target's name once it is complete.
struct Draft {
    file: NamedTempFile,
    target: PathBuf,
    replaces: bool,
}

impl Output {
    /// Replaces an existing file only if `force` is set, and never one of the `inputs`.
    pub fn create(path: &Path, force: bool, inputs: &[&Input]) -> Result<Self> {
        let is_stdout = is_standard_stream(path) || path == "/dev/stdout";
        let name = if is_stdout {
            "standard output".into()
        } else {
            path.display().to_string()
        };
        let cannot_write = || format!("cannot write to {name}");
        let refuse_inputs = |handle: Handle| match inputs.iter().any(|input| input.is(&handle)) {
            true => bail!("{name} is also an input; choose another output"),
            false => Ok(()),
        };

        let existing = fs::metadata(path).ok();
        let (file, draft) = if is_stdout {
            let stdout = Handle::stdout().with_context(cannot_write)?;
            let file = stdout.as_file().try_clone().with_context(cannot_write)?;
            if file.metadata().is_ok_and(|metadata| metadata.is_file()) {
                refuse_inputs(stdout)?;
            }
            (file, None)
        } else if existing
            .as_ref()
            .is_some_and(|metadata| !metadata.is_file())
        {
            (
                File::options()
                    .write(true)
                    .open(path)
                    .with_context(cannot_write)?,
                None,
            )
        } else {
            if let Ok(handle) = Handle::from_path(path) {
                refuse_inputs(handle)?;
            }
            if !force && path.symlink_metadata().is_ok() {
                bail!("{name} already exists; use --force to replace it");
            }
            let draft = Draft::new(path, force, existing).with_context(cannot_write)?;
            (
                draft
                    .file
                    .as_file()
                    .try_clone()
                    .with_context(cannot_write)?,
                Some(draft),
            )
        };
        let file = BufWriter::with_capacity(BUFFER_BYTES, file);
        Ok(Self { name, file, draft })
    }

    /// Whether this is a regular file, so that other files can be put next to it.
    pub fn is_file(&self) -> bool {
        self.draft.is_some()
    }

    pub fn is_terminal(&self) -> bool {
        self.file.get_ref().is_terminal()
    }

    /// Whether both would end up in the same place.
    pub fn collides_with(&self, other: &Self) -> bool {
        match (&self.draft, &other.draft) {
            (Some(one), Some(other)) => one.target == other.target,
            _ => self.name == other.name && self.name != "/dev/null",
        }
    }

    pub fn writer(&mut self) -> &mut impl Write {
        &mut self.file
    }

    /// Names this output in a failure to write to it.
    pub fn blame(&self, error: io::Error) -> anyhow::Error {
        anyhow::Error::new(error).context(format!("cannot write to {}", self.name))
    }

    /// Writes with `write`, then finishes.
    pub fn fill(
        mut self,
        write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<()> {
        write(&mut self.file).map_err(|error| self.blame(error))?;
        self.finish()
    }

    /// Puts the file in its place. Without this, it is removed.
    pub fn finish(mut self) -> Result<()> {
        let flushed = self.file.flush();
        let published = flushed.and_then(|()| self.draft.take().map_or(Ok(()), Draft::publish));
        published.map_err(|error| self.blame(error))
    }
}

impl Draft {
    fn new(path: &Path, replaces: bool, existing: Option<fs::Metadata>) -> io::Result<Self> {
        if path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let target = resolve(path)?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(".huffman-");
        // The user's umask decides a new file's mode, as it does for any other program.
        #[cfg(unix)]
        if existing.is_none() {
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let file = interrupt::guarded(|| builder.tempfile_in(folder_of(&target)))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self {
            file,
            target,
            replaces,
        })
    }

    fn publish(self) -> io::Result<()> {
        match self.replaces {
            true => self.file.persist(self.target)?,
            false => self.file.persist_noclobber(self.target)?,
        };
        Ok(())
    }
}

/// The real place of `path`, so that a link is written through and not replaced.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    match path.canonicalize() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => match fs::read_link(path) {
            Ok(destination) => resolve(&folder_of(path).join(destination)),
            Err(_) => Ok(folder_of(path)
                .canonicalize()?
                .join(path.file_name().ok_or(error)?)),
        },
        result => result,
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| *folder != "")
        .unwrap_or(Path::new("."))
}
