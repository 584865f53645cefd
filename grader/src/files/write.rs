//! Writes files so that nothing is ever left half-written.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::text::encoding;

/// How our temporary names begin, so that those left by a killed run can be told apart.
pub const PARTIAL_PREFIX: &str = ".grader-partial-";

/// A file to be written into a new folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewFile {
    /// Relative to the folder.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl NewFile {
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        let (path, bytes) = (path.into(), bytes.into());
        Self { path, bytes }
    }
}

/// Replaces `path` in one step, unless it holds these bytes already.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    replace_with(path, |out| out.write_all(bytes))
}

/// Like [`replace`], and the file is on the disk when this returns, even if the power fails.
pub fn replace_durably(path: &Path, bytes: &[u8]) -> Result<()> {
    replace_with(path, |out| {
        out.write_all(bytes)?;
        out.flush()?;
        out.get_ref().sync_all()
    })?;
    // Some file systems cannot sync a folder. The file is whole in any case.
    let _ = File::open(parent(path)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Replaces `path` in one step with whatever `write` writes.
pub fn replace_with(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<()> {
    let attempt = || -> io::Result<()> {
        fs::create_dir_all(parent(path))?;
        let partial = partial(0o666).tempfile_in(parent(path))?;
        let mut out = BufWriter::new(partial.as_file());
        write(&mut out)?;
        out.into_inner()?;
        partial.persist(path)?;
        Ok(())
    };
    attempt().with_context(|| cannot_write(path))
}

/// Creates `folder` with all of `files` or with none. It may exist if it is empty.
pub fn create_folder(folder: &Path, files: &[NewFile]) -> Result<()> {
    let exists = folder.exists();
    if exists && !fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none()) {
        bail!(
            "{} already exists and is not an empty folder; name a new folder",
            folder.display()
        );
    }
    let attempt = || -> io::Result<()> {
        // An existing folder is filled in place: it may be the shell's working folder.
        let home = if exists { folder } else { parent(folder) };
        fs::create_dir_all(home)?;
        let partial = partial(0o777).tempdir_in(home)?;
        write_all(partial.path(), files)?;
        if !exists {
            return fs::rename(partial.path(), folder);
        }
        for entry in fs::read_dir(partial.path())? {
            let entry = entry?;
            fs::rename(entry.path(), folder.join(entry.file_name()))?;
        }
        Ok(())
    };
    attempt().with_context(|| cannot_write(folder))
}

/// Writes `files` below `folder`, which nobody else is reading yet.
pub fn write_all(folder: &Path, files: &[NewFile]) -> io::Result<()> {
    files.iter().try_for_each(|file| {
        let path = folder.join(&file.path);
        fs::create_dir_all(parent(&path))?;
        fs::write(path, &file.bytes)
    })
}

/// Temporary files are private by default; these get `mode` less the umask, like any new file.
fn partial(mode: u32) -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder
        .prefix(PARTIAL_PREFIX)
        .permissions(Permissions::from_mode(mode));
    builder
}

/// The folder that holds `path`. That is `.` for a name alone.
pub fn parent(path: &Path) -> &Path {
    let parent = path.parent().filter(|parent| *parent != Path::new(""));
    parent.unwrap_or(Path::new("."))
}

fn cannot_write(path: &Path) -> String {
    format!(
        "cannot write {}; check that its folder is writable and the disk is not full",
        path.display()
    )
}

/// Waits until nobody else holds the file `path`, which is created if need be. The lock lasts until
/// the result is dropped.
pub fn lock(path: &Path) -> Result<File> {
    fs::create_dir_all(parent(path)).with_context(|| cannot_write(path))?;
    // NFS locks only a file that is open for writing. A local disk also locks another user's file.
    let opened = File::options().create(true).append(true).open(path);
    let file = opened.or_else(|error| File::open(path).map_err(|_| error));
    let file = file.with_context(|| cannot_write(path))?;
    file.lock().with_context(|| {
        format!(
            "cannot lock {}, so two commands could undo each other's work; check that you may \
             write to it, or keep the grades on a disk that has locks",
            path.display()
        )
    })?;
    Ok(file)
}

/// None if there is no such file.
pub fn read_if_present(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        read => read
            .map(Some)
            .with_context(|| format!("cannot read {}; check its permissions", path.display())),
    }
}

/// Like [`read_if_present`], for text in any encoding and with any line ends.
pub fn read_text_if_present(path: &Path) -> Result<Option<String>> {
    Ok(read_if_present(path)?.map(|bytes| encoding::decode_lines(&bytes)))
}

/// The paths in `folder`, in order. Empty if there is no such folder.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let paths =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<_> = match paths {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        paths => paths
            .with_context(|| format!("cannot list {}; check its permissions", folder.display()))?,
    };
    paths.sort();
    Ok(paths)
}

/// Whether the two paths are spelled alike, or lead to one file or folder.
pub fn is_same(a: &Path, b: &Path) -> bool {
    a == b
        || a.canonicalize()
            .is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
