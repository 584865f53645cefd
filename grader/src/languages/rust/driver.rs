//! Our side of a Rust build, prepared once a run: the support crate and the driver.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, thread};

use anyhow::{Context, Result, anyhow};

use super::rustc::Rustc;
use crate::files::{self, NewFile, embedded};
use crate::languages::prebuilt;
use crate::sandbox::{Folder, Sandbox, trusted};

/// The crates that a student's is compiled against, and their roots.
const CRATES: [(&str, &str); 2] = [
    ("huffman_support", "support/lib.rs"),
    ("grader_quiet", "quiet.rs"),
];

pub struct RustDriver {
    folder: Folder,
    pub driver: PathBuf,
    pub linker: PathBuf,
    /// What comes before the student's objects in a link, and what comes after.
    pub link_flags: Vec<&'static str>,
    pub link_inputs: Vec<PathBuf>,
    /// All that the compiler, the linker and the driver read, beside the student's folder.
    pub readable: Vec<PathBuf>,
    /// Given to each process, since a chroot has no /proc from which to find its libraries.
    pub library_path: (&'static str, OsString),
}

impl RustDriver {
    pub fn prepare(rustc: &Rustc, sandbox: &Sandbox, cache: Option<&Path>) -> Result<Self> {
        let (linker, link_flags) = rustc.linker()?;
        let toolchain = format!("{} {}", rustc.version, rustc.sysroot.display());
        let folder = prebuilt::folder(sandbox, cache, &toolchain, |home| compile_ours(rustc, home))
            .context("cannot build the grader's own Rust code")?;
        let home = folder.path().clone();
        let mut readable = trusted::with_libraries(&[&rustc.program, &linker]);

        // The driver needs no system library that the compiler does not. Its standard library
        // is named apart, since distributions put only a link to it in the folder.
        let shared_std = library(rustc, "libstd-", std::env::consts::DLL_SUFFIX)?;
        readable.extend([home.clone(), rustc.libraries.clone(), shared_std]);

        let mut link_inputs = CRATES
            .map(|(name, _)| home.join(format!("{name}.o")))
            .to_vec();
        link_inputs.push(library(rustc, "libcompiler_builtins-", ".rlib")?);
        let variable = if cfg!(target_os = "macos") {
            "DYLD_LIBRARY_PATH"
        } else {
            "LD_LIBRARY_PATH"
        };
        let searched = std::env::join_paths([&rustc.libraries, &rustc.sysroot.join("lib")])?;
        Ok(Self {
            driver: home.join("driver"),
            folder,
            linker,
            link_flags,
            link_inputs,
            readable,
            library_path: (variable, searched),
        })
    }

    /// The arguments that give a crate our crates.
    pub fn extern_args(&self) -> Vec<OsString> {
        let home = self.folder.path().display();
        let externs = CRATES.map(|(name, _)| format!("--extern={name}={home}/lib{name}.rmeta"));
        let search = format!("-Ldependency={home}");
        externs
            .into_iter()
            .chain([search])
            .map(Into::into)
            .collect()
    }
}

/// One of the standard library's files, whose names hold a hash.
fn library(rustc: &Rustc, start: &str, ending: &str) -> Result<PathBuf> {
    let folders = [&rustc.libraries, &rustc.sysroot.join("lib")];
    let mut entries = folders
        .into_iter()
        .flat_map(fs::read_dir)
        .flatten()
        .flatten();
    let found = entries.find(|entry| {
        let name = entry.file_name();
        name.to_str()
            .is_some_and(|name| name.starts_with(start) && name.ends_with(ending))
    });
    let folder = rustc.libraries.display();
    Ok(found
        .with_context(|| format!("{folder} has no {start}*{ending}; reinstall Rust"))?
        .path())
}

fn compile_ours(rustc: &Rustc, home: &Path) -> Result<()> {
    let support = embedded::folder("starter/rust/support/src");
    let support = support.map(|(name, bytes)| NewFile::new(format!("support/{name}"), bytes));
    let own = embedded::folder("grader/drivers/rust").map(|(name, text)| NewFile::new(name, text));
    files::write_all(home, &support.chain(own).collect::<Vec<_>>())?;

    let compile = |name: &str, root: &str, flags: &[&str]| {
        let mut args: Vec<OsString> = flags.iter().map(OsString::from).collect();
        args.extend(["--edition=2024", "-Copt-level=1", "-Ccodegen-units=1"].map(Into::into));
        args.extend(["--crate-name", name, "--cap-lints=allow"].map(Into::into));
        args.extend(["--out-dir".into(), home.into(), home.join(root).into()]);
        args.push(format!("--remap-path-prefix={}/=", home.display()).into());
        trusted::output(&rustc.program, args).map(drop)
    };
    thread::scope(|scope| {
        let driver = scope.spawn(|| compile("driver", "main.rs", &["-Cprefer-dynamic"]));
        for (name, root) in CRATES {
            compile(name, root, &["--crate-type=lib", "--emit=metadata,obj"])?;
        }
        driver
            .join()
            .map_err(|_| anyhow!("building the driver panicked"))?
    })
}
