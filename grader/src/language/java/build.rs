//! Turns a submission's sources into a program whose members can be called.

use std::sync::OnceLock;

use anyhow::{Result, anyhow};

use super::compiler::Compilers;
use super::jdk::Jdk;
use super::kit::Kit;
use super::layout::ANSWER;
use super::outline::Outline;
use super::program::Runner;
use super::shelf::Shelf;
use super::{provided, signatures};
use crate::assignment::Rubric;
use crate::language::{Built, Toolchain, protocol};
use crate::results::BuildFailure;
use crate::sandbox::{Limits, Sandbox};
use crate::terms::SourceFile;

pub struct Builder<'a> {
    sandbox: &'a Sandbox,
    run_limits: Limits,
    jdk: Jdk,
    compilers: Compilers,
    spares: Shelf,
    kit: OnceLock<Result<Kit<'a>>>,
}

impl<'a> Builder<'a> {
    pub fn new(sandbox: &'a Sandbox, rubric: &Rubric) -> Result<Self> {
        Ok(Self {
            sandbox,
            run_limits: rubric.limits(),
            jdk: Jdk::find()?,
            compilers: Compilers::new(rubric.build_limits()),
            spares: Shelf::default(),
            kit: OnceLock::new(),
        })
    }
}

impl Toolchain for Builder<'_> {
    fn version(&self) -> &str {
        &self.jdk.version
    }

    fn build(&self, sources: &[SourceFile]) -> Result<Built<'_>> {
        let kit = self.kit.get_or_init(|| Kit::build(&self.jdk, self.sandbox));
        let kit = kit.as_ref().map_err(|error| anyhow!("{error:#}"))?;

        let own_package = Outline::of(&sources[0].text).package;
        if own_package.split('.').next() == Some("java") {
            let why =
                "No JVM loads a package whose name begins with `java`. Choose another, or none.";
            return Ok(Err(BuildFailure {
                explanation: Some(why.into()),
                ..BuildFailure::default()
            }));
        }
        let package = provided::package(sources);
        let ours = provided::classes_in(&package);
        let mut compiled = self.compilers.compile(kit, sources, &ours)?;
        if let Ok(classes) = &mut compiled
            && provided::is_pasted_into(sources)
        {
            // Of two classes with one name, the driver keeps the later.
            classes.extend(self.compilers.compile(kit, &ours, &[])?.unwrap_or_default());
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
            Runner::start(kit, &self.spares, greeting, self.run_limits, sources)?;
        Ok(match missing.as_str() {
            "" => Ok(Box::new(runner)),
            _ => Err(signatures::failure(&missing, &sources[0])),
        })
    }
}

fn qualified(package: &str, name: &str) -> String {
    format!("{package}.{name}").trim_start_matches('.').into()
}
