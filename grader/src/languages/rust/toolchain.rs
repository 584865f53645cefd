//! The Rust compiler of this machine, with our own code for it.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Result, anyhow};

use super::compile::{Compiler, Tools};
use super::driver::RustDriver;
use super::program::RustProgram;
use super::rustc::Rustc;
use crate::languages::{Compiled, Toolchain};
use crate::model::SourceFile;
use crate::sandbox::{Limits, Sandbox};

pub struct RustToolchain<'a> {
    sandbox: &'a Sandbox,
    /// On compiling.
    limits: Limits,
    rustc: Rustc,
    cache: Option<PathBuf>,
    ours: OnceLock<Result<RustDriver>>,
}

impl<'a> RustToolchain<'a> {
    pub fn new(sandbox: &'a Sandbox, limits: Limits, cache: Option<&Path>) -> Result<Self> {
        Ok(Self {
            sandbox,
            limits,
            rustc: Rustc::find()?,
            cache: cache.map(Into::into),
            ours: OnceLock::new(),
        })
    }

    fn tools(&self) -> Result<Tools<'_>> {
        let prepare = || RustDriver::prepare(&self.rustc, self.sandbox, self.cache.as_deref());
        let ours = self.ours.get_or_init(prepare).as_ref();
        Ok(Tools {
            sandbox: self.sandbox,
            limits: self.limits,
            rustc: &self.rustc,
            ours: ours.map_err(|error| anyhow!("{error:#}"))?,
        })
    }
}

impl Toolchain for RustToolchain<'_> {
    fn version(&self) -> &str {
        &self.rustc.version
    }

    fn compile(&self, sources: &[SourceFile]) -> Result<Compiled<'_>> {
        let tools = self.tools()?;
        Ok(match Compiler::for_grading(tools, sources)? {
            Ok(library) => Ok(Box::new(RustProgram::new(tools, library, sources))),
            Err(failure) => Err(failure),
        })
    }
}
