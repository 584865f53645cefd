//! Finds the Rust compiler and a linker.

use std::env;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::sandbox::trusted;

/// The first compiler with the 2024 edition, in which the starter is written.
const OLDEST: &str = "1.85";

/// The compiler that this release is tested with.
pub const CURRENT: &str = env!("CARGO_PKG_RUST_VERSION");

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

/// Links objects into a shared library. The driver supplies the standard library later.
pub struct Linker {
    pub program: PathBuf,
    pub flags: Vec<&'static str>,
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
        let rustc = Self {
            version: trusted::output(&program, ["--version"])?,
            program,
            sysroot: sysroot.into(),
            libraries: libraries.into(),
        };
        ensure!(
            rustc.is_at_least(OLDEST),
            "{} is older than {OLDEST}; run `rustup update`",
            rustc.version
        );
        Ok(rustc)
    }

    pub fn is_at_least(&self, release: &str) -> bool {
        numbers(self.version.split(' ').nth(1).unwrap_or_default()) >= numbers(release)
    }

    pub fn linker(&self) -> Result<Linker> {
        // A panic finds its way out of the library through the header.
        let elf = vec!["-shared", "--eh-frame-hdr", "-znoexecstack"];
        let own = self.libraries.with_file_name("bin").join("rust-lld");
        // Except on macOS it is called directly, since a contained process cannot start
        // another as `cc` would. The system's linker starts in half the time of Rust's own.
        let (program, flags) = if cfg!(target_os = "macos") {
            let flags = vec!["-shared", "-undefined", "dynamic_lookup"];
            ("/usr/bin/cc".into(), flags)
        } else if let Some(ld) = trusted::find("ld").filter(|ld| !is_script(ld)) {
            (ld, elf)
        } else {
            ensure!(
                own.exists(),
                "no linker was found; install your system's C compiler"
            );
            (own, [vec!["-flavor", "gnu", "--threads=1"], elf].concat())
        };
        Ok(Linker { program, flags })
    }

    /// Changes whenever the compiler or the linker does, or the places of their libraries.
    pub fn identity(&self, linker: &Linker) -> String {
        // Whole seconds, since a container image keeps no more of a file's time.
        let stamp = |path: &Path| fs::metadata(path).ok().map(|m| (m.len(), m.mtime()));
        let programs = [&self.program, &linker.program].map(|path| (path, stamp(path)));
        let loader = blake3::hash(&fs::read("/etc/ld.so.cache").unwrap_or_default());
        let searched = env::var_os("LD_LIBRARY_PATH");
        format!("{} {programs:?} {loader} {searched:?}", self.version)
    }

    /// The variable that tells the loader where the compiler's libraries are. In a chroot it
    /// cannot work that out, since there is no /proc.
    pub fn library_path(&self) -> Result<(&'static str, OsString)> {
        let variable = match cfg!(target_os = "macos") {
            true => "DYLD_LIBRARY_PATH",
            false => "LD_LIBRARY_PATH",
        };
        let folders = [&self.libraries, &self.sysroot.join("lib")];
        Ok((variable, env::join_paths(folders)?))
    }

    /// The files of the standard library's crate `name`. There is at least one.
    pub fn archives(&self, name: &str) -> Result<Vec<PathBuf>> {
        let start = format!("lib{name}-");
        let is_it = |entry: &fs::DirEntry| {
            let name = entry.file_name();
            (name.to_str()).is_some_and(|name| name.starts_with(&start) && name.ends_with(".rlib"))
        };
        let entries = fs::read_dir(&self.libraries).into_iter().flatten();
        let found = Vec::from_iter(entries.flatten().filter(is_it).map(|entry| entry.path()));
        ensure!(
            !found.is_empty(),
            "{} has no {start}*.rlib; reinstall Rust",
            self.libraries.display()
        );
        Ok(found)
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
