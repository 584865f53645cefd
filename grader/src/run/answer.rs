//! Compiles, runs and judges the answers in one language.

mod findings;
mod runner;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, anyhow, bail, ensure};
use huffman_judge::Input;

pub use runner::AnswerRunner;

use super::schedule::Scheduled;
use crate::assignment::{self, Assignment, Case, Check, Rubric};
use crate::judge;
use crate::languages::{self, Language, Toolchain};
use crate::model::{AnswerRun, CrashKind, Ending, LanguageId, Operation, SourceFile, Verdict};
use crate::sandbox::Sandbox;

pub struct LanguageGrader<'a> {
    id: LanguageId,
    language: &'static dyn Language,
    toolchain: Box<dyn Toolchain + 'a>,
    rubric: &'a Rubric,
    cases: Vec<Case>,
    /// The input of each check, in the judge's form.
    inputs: Vec<Arc<Input>>,
    self_test: OnceLock<Result<()>>,
}

impl<'a> LanguageGrader<'a> {
    pub fn new(
        id: LanguageId,
        assignment: &'a Assignment,
        sandbox: &'a Sandbox,
        cache: Option<&Path>,
    ) -> Result<Self> {
        let language = languages::get(id);
        let cases = assignment.cases_up_to(language.most_total_count());
        let checks = assignment::checks(&assignment.rubric, &cases);
        let inputs = checks
            .iter()
            .map(|check| judge::input_of(check.case).into());
        Ok(Self {
            id,
            inputs: inputs.collect(),
            language,
            toolchain: language.toolchain(sandbox, &assignment.rubric, cache)?,
            rubric: &assignment.rubric,
            cases,
            self_test: OnceLock::new(),
        })
    }

    pub fn version(&self) -> &str {
        self.toolchain.version()
    }

    pub fn toolchain(&self) -> &dyn Toolchain {
        &*self.toolchain
    }

    pub fn run_answer(&self, sources: &[SourceFile]) -> Result<AnswerRun> {
        let program = match self.toolchain.compile(sources)? {
            Ok(program) => program,
            Err(failure) => return self.self_test().map(|()| AnswerRun::CompileFailed(failure)),
        };
        let checks = assignment::checks(self.rubric, &self.cases).into_iter();
        let checks = checks.zip(&self.inputs).map(|(check, input)| Scheduled {
            check,
            input: input.clone(),
            run: None,
        });
        let mut runner = AnswerRunner::new(program, self.language, self.rubric);
        let findings = findings::findings(&mut runner, self.id, checks.collect())?;
        drop(runner);
        if !(findings.checks.iter()).any(|finding| finding.verdict == Verdict::Pass) {
            self.self_test()?;
        }
        Ok(AnswerRun::Ran(findings))
    }

    /// Before anyone is given a zero, shows that the starter compiles here and reaches its stub.
    pub fn self_test(&self) -> Result<()> {
        let attempt = || {
            let mut program = match self.toolchain.compile(&self.language.starter())? {
                Ok(program) => program,
                Err(failure) => bail!(
                    "{}{}",
                    failure.output,
                    failure.explanation.unwrap_or_default()
                ),
            };
            let case = &Case::from_text("self-test", b"ab")?;
            let check = Check {
                operation: Operation::Build,
                case,
            };
            let ending = program.run(&check, &self.rubric.limits())?.ending;
            let is_stub = matches!(&ending, Ending::Crashed(crash) if crash.kind == CrashKind::NotImplemented);
            ensure!(is_stub, "{ending:?}");
            Ok(())
        };
        let result = self.self_test.get_or_init(|| {
            attempt().context("even the starter fails here, so check the toolchain and the limits")
        });
        result
            .as_ref()
            .copied()
            .map_err(|error| anyhow!("{error:#}"))
    }
}
