//! Turns an answer's sources into a program, and checks the rubric's rules on them.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Result, anyhow};

use super::program::{self, Runner, Runners};
use super::{JAVA, build_driver, provided, signatures};
use crate::assignment::Rubric;
use crate::kinds::huffman_code::language::{ANSWER, Compiled, Toolchain};
use crate::languages::java::compiler::Compiler;
use crate::languages::java::jdk::Jdk;
use crate::languages::java::jvm::JavaDriver;
use crate::languages::java::outline::JavaOutline;
use crate::languages::java::provided::qualified;
use crate::model::{BrokenRule, CompileFailure, Rules, SourceFile};
use crate::sandbox::{Limits, Sandbox};

struct JavaToolchain<'a> {
    sandbox: &'a Sandbox,
    /// On compiling.
    limits: Limits,
    cache: Option<PathBuf>,
    jdk: Jdk,
    runners: Runners,
    compiler: OnceLock<Result<Compiler<'a>>>,
}

pub fn find<'a>(
    sandbox: &'a Sandbox,
    rubric: &Rubric,
    cache: Option<&Path>,
) -> Result<Box<dyn Toolchain + 'a>> {
    Ok(Box::new(JavaToolchain {
        sandbox,
        limits: rubric.compile_limits(),
        cache: cache.map(Into::into),
        jdk: Jdk::find()?,
        runners: Runners::new(rubric.limits()),
        compiler: OnceLock::new(),
    }))
}

impl<'a> JavaToolchain<'a> {
    fn compiler(&self) -> Result<&Compiler<'a>> {
        let compiler = self.compiler.get_or_init(|| self.prepare());
        compiler.as_ref().map_err(|error| anyhow!("{error:#}"))
    }

    fn prepare(&self) -> Result<Compiler<'a>> {
        let (jdk, cache) = (&self.jdk, self.cache.as_deref());
        // Making the archive takes longer than it saves in one run.
        let build = |folder: &Path| build_driver::build(jdk, folder, cache.is_some());
        let driver = JavaDriver::prepare(jdk, self.sandbox, cache, build_driver::hash(), build)?;
        let provided = provided::classes(driver.folder.path())?;
        Ok(Compiler::new(driver, provided, JAVA.starter(), self.limits))
    }
}

impl Toolchain for JavaToolchain<'_> {
    fn version(&self) -> &str {
        &self.jdk.version
    }

    fn compile(&self, sources: &[SourceFile]) -> Result<Compiled<'_>> {
        let compiler = self.compiler()?;
        let driver = &compiler.driver;
        self.runners.start_spare(driver);
        let (compiled, reply) = compiler.compile(sources, &Rules::default())?;
        let entry = JavaOutline::of(&compiled[0].text);
        let classes = reply.classes();
        if let Some(failure) = reply.failure {
            return Ok(Err(signatures::with_name_advice(failure, &sources[0])));
        } else if entry.package.split('.').next() == Some("java") {
            let why =
                "No JVM loads a package whose name begins with `java`. Choose another, or none.";
            return Ok(Err(CompileFailure {
                explanation: Some(why.into()),
                ..CompileFailure::default()
            }));
        }

        let answer = qualified(&entry.package, ANSWER);
        let package = compiler.provided.package(&compiled);
        let greeting = program::greeting(&answer, &package, &compiler.provided, classes);
        let runner = Runner::start(driver, &self.runners, greeting, sources)?;
        Ok(match runner.signatures.failure() {
            None => Ok(Box::new(runner)),
            Some(failure) => Err(failure),
        })
    }

    fn broken_rules(&self, sources: &[SourceFile], rules: &Rules) -> Result<Vec<BrokenRule>> {
        // A compiler that passed a limit has decided nothing, and its reply is empty.
        let (_, reply) = self.compiler()?.compile(sources, rules)?;
        Ok(reply.broken_rules(sources))
    }
}
