//! The grader itself, in a form that starts on any x86-64 Linux.

use std::env::{self, consts};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::files::{NewFile, embedded};
use crate::sandbox::trusted;

const ADVICE: &str = "pass --binary the `grader` from the x86-64 Linux release archive";

/// Every release of the grader holds this, as the name of its cache.
const SIGN: &[u8] = b"huffman-grader";

/// `bin/grader` and the script `grade` that starts it. A program that is not static brings
/// its loader and libraries, since the service's may be older than those it was built with.
pub fn files(binary: Option<&Path>) -> Result<Vec<NewFile>> {
    let program = binary.map_or_else(env::current_exe, |binary| Ok(binary.into()))?;
    let read =
        |path: &Path| fs::read(path).with_context(|| format!("cannot read {}", path.display()));
    let bytes = read(&program)?;
    // The magic number, and further on the machine.
    let is_x86_64_elf = bytes.starts_with(b"\x7fELF") && bytes.get(18..20) == Some(&[62, 0]);
    ensure!(
        is_x86_64_elf,
        "{} is not an x86-64 Linux program; {ADVICE}",
        program.display()
    );

    ensure!(
        bytes.windows(SIGN.len()).any(|part| part == SIGN),
        "{} is not the grader; {ADVICE}",
        program.display()
    );

    let mut files = vec![
        NewFile::new("bin/grader", bytes),
        NewFile::new("grade", embedded::text("grader/src/platforms/bundle/grade")),
    ];
    if consts::ARCH == "x86_64" {
        for library in trusted::libraries(&program.canonicalize()?) {
            let name = PathBuf::from("lib").join(library.file_name().unwrap_or_default());
            files.push(NewFile::new(name, read(&library)?));
        }
    }
    Ok(files)
}
