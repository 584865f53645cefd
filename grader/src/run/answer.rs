//! Compiles, runs and judges the answers in one language.

use std::path::Path;
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::schedule;
use super::smallest::InputSearch;
use crate::assignment::{self, Assignment, Case, Check, Rubric};
use crate::judge::{Judge, JudgedRun};
use crate::languages::{self, Language, Toolchain};
use crate::model::{
    AnswerRun, CrashKind, Finding, Findings, LanguageId, Operation, SourceFile, Verdict,
};
use crate::sandbox::Sandbox;

pub struct LanguageGrader<'a> {
    language: &'static dyn Language,
    toolchain: Box<dyn Toolchain + 'a>,
    rubric: &'a Rubric,
    cases: Vec<Case>,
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
        Ok(Self {
            language,
            toolchain: language.toolchain(sandbox, &assignment.rubric, cache)?,
            rubric: &assignment.rubric,
            cases: assignment.cases_up_to(language.most_total_count()),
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
        let mut program = match self.toolchain.compile(sources)? {
            Ok(program) => program,
            Err(failure) => return self.self_test().map(|()| AnswerRun::CompileFailed(failure)),
        };
        let checks = assignment::checks(self.rubric, &self.cases);
        let outcomes = schedule::run(
            &mut *program,
            &checks,
            self.rubric,
            self.language.quick_tries(),
        )?;
        let ran: Vec<bool> = outcomes.iter().map(Option::is_some).collect();
        let run = |(check, outcome): (_, Option<_>)| {
            Some(JudgedRun::new(check, outcome?, self.rubric.exact_ties))
        };
        let runs: Vec<_> = checks.into_iter().zip(outcomes).filter_map(run).collect();
        if !runs.iter().any(JudgedRun::passed) {
            self.self_test()?;
        }

        let judge = Judge::new(&runs);
        let mut judged = runs.iter().map(|run| judge.finding(run));
        let findings = ran.iter().map(|&ran| {
            let finding = if ran { judged.next() } else { None };
            finding.unwrap_or(Finding::plain(Verdict::Skipped))
        });
        let mut search = InputSearch {
            program: &mut *program,
            language: self.language,
            judge: &judge,
            rubric: self.rubric,
        };
        let mut reproducers = Vec::new();
        for operation in Operation::all() {
            reproducers.extend(search.reproducer(operation, &runs)?);
        }
        Ok(AnswerRun::Ran(Findings {
            checks: findings.collect(),
            reproducers,
            ..Findings::default()
        }))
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
            let run = JudgedRun::new(check, program.run(&check, &self.rubric.limits())?, false);
            ensure!(
                run.crashed(CrashKind::NotImplemented),
                "{:?}",
                run.outcome.ending
            );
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
