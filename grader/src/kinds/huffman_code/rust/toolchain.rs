//! The Rust compiler of this machine, with our own code for it.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Result, anyhow};

use super::compile::{Compiler, Tools};
use super::driver::RustDriver;
use super::program::RustProgram;
use crate::assignment::Rubric;
use crate::kinds::huffman_code::language::{ANSWER, Compiled, Toolchain};
use crate::languages::rust::rules::RuleChecker;
use crate::languages::rust::rustc::Rustc;
use crate::model::{BrokenRule, Rules, SourceFile};
use crate::sandbox::{Limits, Sandbox};

struct RustToolchain<'a> {
    sandbox: &'a Sandbox,
    /// On compiling.
    limits: Limits,
    rustc: Rustc,
    cache: Option<PathBuf>,
    ours: OnceLock<Result<RustDriver>>,
    rule_checker: OnceLock<Result<RuleChecker>>,
}

pub fn find<'a>(
    sandbox: &'a Sandbox,
    rubric: &Rubric,
    cache: Option<&Path>,
) -> Result<Box<dyn Toolchain + 'a>> {
    Ok(Box::new(RustToolchain {
        sandbox,
        limits: rubric.compile_limits(),
        rustc: Rustc::find()?,
        cache: cache.map(Into::into),
        ours: OnceLock::new(),
        rule_checker: OnceLock::new(),
    }))
}

impl RustToolchain<'_> {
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

    fn broken_rules(&self, sources: &[SourceFile], rules: &Rules) -> Result<Vec<BrokenRule>> {
        let checker = self.rule_checker.get_or_init(RuleChecker::find).as_ref();
        let checker = checker.map_err(|error| anyhow!("{error:#}"))?;
        checker.broken_rules(self.sandbox, self.limits, sources, ANSWER, rules)
    }
}
