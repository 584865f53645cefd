//! Runs a toolchain on our own files, with no containment.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::kernel_limits;

/// Runs `program` and returns its standard output, trimmed.
///
/// It starts in `/`, since the working folder may be a student's, with a toolchain file.
pub fn output<A: AsRef<OsStr>>(
    program: &Path,
    args: impl IntoIterator<Item = A>,
) -> Result<String> {
    run(Command::new(program).args(args))
}

/// Like [`output`], with `env` in place of our environment.
pub fn output_with(env: &[(&str, OsString)], program: &Path, args: &[OsString]) -> Result<String> {
    let mut command = Command::new(program);
    run(command.args(args).env_clear().envs(env.iter().cloned()))
}

fn run(command: &mut Command) -> Result<String> {
    let program = PathBuf::from(command.get_program());
    let output = command
        .current_dir("/")
        .stdin(Stdio::null())
        .output()
        .with_context(|| format!("cannot start {}", program.display()))?;
    let advice = match kernel_limits::shell_limits_memory() {
        true => ", perhaps because this shell limits memory; raise `ulimit -v` and `ulimit -d`",
        false => "",
    };
    ensure!(
        output.status.success(),
        "{} failed ({}){advice}: {}",
        program.display(),
        output.status,
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}

/// The first `name` in an absolute folder of `PATH`.
pub fn find(name: &str) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH")?;
    let mut candidates = std::env::split_paths(&folders).map(|folder| folder.join(name));
    candidates.find(|path| path.is_absolute() && path.is_file())
}

/// `programs` and all that the loader reads to start them.
pub fn with_libraries(programs: &[&Path]) -> Vec<PathBuf> {
    let mut paths: BTreeSet<PathBuf> = programs.iter().map(PathBuf::from).collect();
    paths.extend(libraries_of(programs));
    paths.insert("/etc/ld.so.cache".into());
    paths.into_iter().filter(|path| path.exists()).collect()
}

/// The loader and shared libraries of `program`: none if it is static, or there is no `ldd`.
pub fn libraries(program: &Path) -> Vec<PathBuf> {
    libraries_of(&[program])
}

fn libraries_of(programs: &[&Path]) -> Vec<PathBuf> {
    let mut ldd = Command::new(find("ldd").unwrap_or_else(|| "/usr/bin/ldd".into()));
    // It fails if any one program is static, but still lists the others.
    let ran = ldd.args(programs).current_dir("/").stdin(Stdio::null());
    let listing = ran.output().map(|ran| ran.stdout).unwrap_or_default();
    let listing = String::from_utf8_lossy(&listing);
    listing.lines().filter_map(library_path).collect()
}

/// Reads `libc.so.6 => /lib/libc.so.6 (0x7f00)` and `/lib64/ld.so (0x7f00)`.
fn library_path(line: &str) -> Option<PathBuf> {
    let (described, _address) = line.rsplit_once(" (0x")?;
    let path = Path::new(described.rsplit(" => ").next()?.trim());
    path.is_absolute().then(|| path.into())
}
