//! Our own compiled code, as one run uses it: the driver, and what is linked into every answer.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::build_driver::{
    self, COMMON, FOR_RUNNING, PLAIN, QUIET_NAMES, QUIET_OBJECT, SOURCES, SUPPORT, SYSTEM_FILES,
    TRACED,
};
use crate::languages::prebuilt;
use crate::languages::rust::rustc::{Linker, Rustc};
use crate::sandbox::{Folder, Sandbox};

/// Whether an answer is compiled for grading, or for `Program::trace`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Grading,
    Tracing,
}

pub struct RustDriver {
    folder: Folder,
    builtins: PathBuf,
    pub program: PathBuf,
    pub linker: Linker,
    /// All that the compiler and the linker read, beside the student's folder.
    pub readable_to_compile: Vec<PathBuf>,
    /// All that the driver reads, beside the student's library.
    pub readable_to_run: Vec<PathBuf>,
}

impl RustDriver {
    pub fn prepare(rustc: &Rustc, sandbox: &Sandbox, cache: Option<&Path>) -> Result<Self> {
        let linker = rustc.linker()?;
        let compile = |home: &Path| build_driver::compile(rustc, &linker, home);
        let recipe = format!("{} {}", build_driver::hash(), rustc.identity(&linker));
        let folder = prebuilt::folder(sandbox, cache, &recipe, compile)
            .context("cannot compile the grader's own Rust code")?;
        let home = folder.path();
        let (mut readable_to_compile, mut readable_to_run): (Vec<_>, Vec<_>) =
            serde_json::from_slice(&fs::read(home.join(SYSTEM_FILES))?)?;
        readable_to_compile.extend([home.clone(), rustc.libraries.clone()]);
        readable_to_run.push(home.join(FOR_RUNNING));
        Ok(Self {
            builtins: rustc.archives("compiler_builtins")?.remove(0),
            program: home.join(FOR_RUNNING).join("driver"),
            folder,
            linker,
            readable_to_compile,
            readable_to_run,
        })
    }

    /// One of the driver's source files.
    pub fn source(&self, name: &str) -> PathBuf {
        self.folder.path().join(SOURCES).join(name)
    }

    /// The arguments that give a crate the support crate, and our glue what it needs.
    pub fn compiler_args(&self, purpose: Purpose) -> [OsString; 3] {
        let folder = self.support_folder(purpose);
        let folder = folder.display();
        [
            format!("--extern={SUPPORT}={folder}/lib{SUPPORT}.rmeta").into(),
            format!("-Ldependency={folder}").into(),
            format!("-Lcrate={}", self.folder.path().join(COMMON).display()).into(),
        ]
    }

    /// What follows the student's objects in a link.
    pub fn linker_args(&self, purpose: Purpose) -> Vec<OsString> {
        let home = self.folder.path();
        let mut args: Vec<OsString> = vec![
            (self.support_folder(purpose).join(format!("{SUPPORT}.o"))).into(),
            home.join(QUIET_OBJECT).into(),
            self.builtins.clone().into(),
        ];
        if cfg!(target_os = "macos") {
            // There the driver does not offer it.
            args.push(home.join(COMMON).join(format!("lib{COMMON}.rlib")).into());
        } else {
            // Otherwise the loader would prefer the driver's functions to the stand-ins.
            args.extend(["--version-script".into(), home.join(QUIET_NAMES).into()]);
        }
        args
    }

    fn support_folder(&self, purpose: Purpose) -> PathBuf {
        self.folder.path().join(match purpose {
            Purpose::Grading => PLAIN,
            Purpose::Tracing => TRACED,
        })
    }
}
