//! Turns a submission's sources into a program whose members can be called.

use std::sync::OnceLock;

use anyhow::{Result, anyhow};

use super::compiler::Compilers;
use super::driver::JavaDriver;
use super::jdk::Jdk;
use super::layout::ANSWER;
use super::outline::JavaOutline;
use super::per_thread::PerThread;
use super::program::Runner;
use super::{provided, signatures};
use crate::assignment::Rubric;
use crate::languages::{Compiled, Toolchain, protocol};
use crate::model::{CompileFailure, SourceFile};
use crate::sandbox::{Limits, Sandbox};

pub struct JavaToolchain<'a> {
    sandbox: &'a Sandbox,
    run_limits: Limits,
    jdk: Jdk,
    compilers: Compilers,
    spares: PerThread,
    driver: OnceLock<Result<JavaDriver<'a>>>,
}

impl<'a> JavaToolchain<'a> {
    pub fn new(sandbox: &'a Sandbox, rubric: &Rubric) -> Result<Self> {
        Ok(Self {
            sandbox,
            run_limits: rubric.limits(),
            jdk: Jdk::find()?,
            compilers: Compilers::new(rubric.compile_limits()),
            spares: PerThread::default(),
            driver: OnceLock::new(),
        })
    }
}

impl Toolchain for JavaToolchain<'_> {
    fn version(&self) -> &str {
        &self.jdk.version
    }

    fn compile(&self, sources: &[SourceFile]) -> Result<Compiled<'_>> {
        let driver = self
            .driver
            .get_or_init(|| JavaDriver::prepare(&self.jdk, self.sandbox));
        let driver = driver.as_ref().map_err(|error| anyhow!("{error:#}"))?;

        let own_package = JavaOutline::of(&sources[0].text).package;
        if own_package.split('.').next() == Some("java") {
            let why =
                "No JVM loads a package whose name begins with `java`. Choose another, or none.";
            return Ok(Err(CompileFailure {
                explanation: Some(why.into()),
                ..CompileFailure::default()
            }));
        }
        let package = provided::package(sources);
        let ours = provided::classes_in(&package);
        let mut compiled = self.compilers.compile(driver, sources, &ours)?;
        if let Ok(classes) = &mut compiled
            && provided::is_pasted_into(sources)
        {
            // Of two classes with one name, the driver keeps the later.
            classes.extend(
                self.compilers
                    .compile(driver, &ours, &[])?
                    .unwrap_or_default(),
            );
        }
        let classes = match compiled {
            Ok(classes) => classes,
            Err(failure) => return Ok(Err(failure)),
        };

        let names = [
            qualified(&own_package, ANSWER),
            qualified(&package, provided::STREAM),
        ];
        let fields = names.map(Vec::from).into_iter().chain(classes);
        let greeting = protocol::joined(fields.chain([Vec::new()]));
        let (runner, missing) =
            Runner::start(driver, &self.spares, greeting, self.run_limits, sources)?;
        Ok(match missing.as_str() {
            "" => Ok(Box::new(runner)),
            _ => Err(signatures::failure(&missing, &sources[0])),
        })
    }
}

fn qualified(package: &str, name: &str) -> String {
    format!("{package}.{name}").trim_start_matches('.').into()
}
