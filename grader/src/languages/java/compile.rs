//! Turns a submission's sources into a program, and checks the rubric's rules on them.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Result, anyhow};

use super::compiler::{CompilerReply, Compilers};
use super::driver::JavaDriver;
use super::jdk::Jdk;
use super::layout::ANSWER;
use super::outline::JavaOutline;
use super::program::{self, Runner, Runners};
use super::{provided, retries, signatures};
use crate::assignment::Rubric;
use crate::languages::{Compiled, Toolchain};
use crate::model::{BrokenRule, CompileFailure, Rules, SourceFile};
use crate::sandbox::Sandbox;

pub struct JavaToolchain<'a> {
    sandbox: &'a Sandbox,
    cache: Option<PathBuf>,
    jdk: Jdk,
    compilers: Compilers,
    runners: Runners,
    driver: OnceLock<Result<JavaDriver<'a>>>,
}

impl<'a> JavaToolchain<'a> {
    pub fn new(sandbox: &'a Sandbox, rubric: &Rubric, cache: Option<&Path>) -> Result<Self> {
        Ok(Self {
            sandbox,
            cache: cache.map(Into::into),
            jdk: Jdk::find()?,
            compilers: Compilers::new(rubric.compile_limits()),
            runners: Runners::new(rubric.limits()),
            driver: OnceLock::new(),
        })
    }

    fn driver(&self) -> Result<&JavaDriver<'a>> {
        let prepare = || JavaDriver::prepare(&self.jdk, self.sandbox, self.cache.as_deref());
        let driver = self.driver.get_or_init(prepare);
        driver.as_ref().map_err(|error| anyhow!("{error:#}"))
    }

    /// The form of `sources` that compiles, and the compiler's reply. If none does, the reply is
    /// about the sources as they are, which is what the student's own javac says.
    fn resolve(
        &self,
        sources: &[SourceFile],
        rules: &Rules,
    ) -> Result<(Vec<SourceFile>, CompilerReply)> {
        let driver = self.driver()?;
        let first = self.compilers.ask(driver, sources, rules)?;
        if first.has_errors() {
            for retry in retries::after_errors(sources, &first.namesakes()) {
                let reply = self.compilers.ask(driver, &retry, rules)?;
                if reply.failure.is_none() {
                    return Ok((retry, reply));
                }
            }
        }
        Ok((sources.into(), first))
    }
}

impl Toolchain for JavaToolchain<'_> {
    fn version(&self) -> &str {
        &self.jdk.version
    }

    fn compile(&self, sources: &[SourceFile]) -> Result<Compiled<'_>> {
        let driver = self.driver()?;
        self.runners.start_spare(driver);
        let (compiled, reply) = self.resolve(sources, &Rules::default())?;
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

        let answer = provided::qualified(&entry.package, ANSWER);
        let package = provided::package(&compiled);
        let greeting = program::greeting(&answer, &package, &driver.provided, classes);
        let runner = Runner::start(driver, &self.runners, greeting, sources)?;
        Ok(match runner.signatures.failure() {
            None => Ok(Box::new(runner)),
            Some(failure) => Err(failure),
        })
    }

    fn broken_rules(&self, sources: &[SourceFile], rules: &Rules) -> Result<Vec<BrokenRule>> {
        // A compiler that passed a limit has decided nothing, and its reply is empty.
        Ok(self.resolve(sources, rules)?.1.broken_rules(sources))
    }
}
