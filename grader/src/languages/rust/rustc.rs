//! Finds the Rust compiler and a linker.

use std::env;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::sandbox::trusted;

/// The oldest compiler that builds the driver.
const OLDEST: &str = env!("CARGO_PKG_RUST_VERSION");

const ADVICE: &str = "install Rust with rustup and put rustc on PATH, or set RUSTC to its path";

#[derive(Debug)]
pub struct Rustc {
    /// The compiler itself, not rustup's proxy, which would obey a student's toolchain file.
    pub program: PathBuf,
    pub sysroot: PathBuf,
    /// Where the standard library is.
    pub libraries: PathBuf,
    pub version: String,
}

impl Rustc {
    pub fn find() -> Result<Self> {
        Self::query().with_context(|| format!("no working Rust compiler was found ({ADVICE})"))
    }

    fn query() -> Result<Self> {
        let named = env::var_os("RUSTC").map_or("rustc".into(), PathBuf::from);
        let paths = trusted::output(&named, ["--print=sysroot", "--print=target-libdir"])?;
        let (sysroot, libraries) = paths.split_once('\n').context("it has no sysroot")?;
        let program = PathBuf::from(sysroot).join("bin/rustc");
        let version = trusted::output(&program, ["--version"])?;
        let release = version.split(' ').nth(1).unwrap_or_default();
        ensure!(
            numbers(release) >= numbers(OLDEST),
            "{version} is older than {OLDEST}; run `rustup update`"
        );
        Ok(Self {
            program,
            sysroot: sysroot.into(),
            libraries: libraries.into(),
            version,
        })
    }

    /// The program and the first arguments that link objects into a shared library, leaving
    /// the standard library's symbols for the driver to supply.
    pub fn linker(&self) -> Result<(PathBuf, Vec<&'static str>)> {
        // A panic finds its way out of the library through the header.
        let elf = vec!["-shared", "--eh-frame-hdr", "-znoexecstack"];
        let own = self.libraries.with_file_name("bin").join("rust-lld");
        // Elsewhere than on macOS it is called directly, since a contained process cannot
        // start another as `cc` would. The system's starts in half the time of Rust's own.
        if cfg!(target_os = "macos") {
            Ok((
                "/usr/bin/cc".into(),
                vec!["-shared", "-undefined", "dynamic_lookup"],
            ))
        } else if let Some(ld) = trusted::find("ld").filter(|ld| !is_script(ld)) {
            Ok((ld, elf))
        } else {
            ensure!(
                own.exists(),
                "no linker was found; install your system's C compiler"
            );
            Ok((own, [vec!["-flavor", "gnu", "--threads=1"], elf].concat()))
        }
    }
}

fn is_script(program: &Path) -> bool {
    let mut start = [0; 2];
    let read = File::open(program).and_then(|mut file| file.read_exact(&mut start));
    read.is_ok() && start == *b"#!"
}

fn numbers(release: &str) -> Vec<u32> {
    let parts = release.split(['.', '-']);
    parts.map_while(|part| part.parse().ok()).collect()
}
