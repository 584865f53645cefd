//! Builds, runs and judges the answers in one language.

use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::{Deserialize, Serialize};

use super::schedule;
use super::shrink::Search;
use crate::assignment::{self, Assignment, Case, Check, Rubric};
use crate::judge::{Judge, Trial};
use crate::language::{self, Language, Toolchain};
use crate::outcome::CrashKind;
use crate::results::{BuildFailure, Finding, Reproducer, Verdict};
use crate::sandbox::Sandbox;
use crate::terms::{LanguageId, Operation, SourceFile};

/// All that is learnt by running an answer. It holds no points, so it outlives a rubric.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Examined {
    BuildFailed(BuildFailure),
    Ran {
        /// One for each check, in order.
        findings: Vec<Finding>,
        reproducers: Vec<Reproducer>,
    },
}

pub struct Examiner<'a> {
    language: &'static dyn Language,
    toolchain: Box<dyn Toolchain + 'a>,
    rubric: &'a Rubric,
    cases: Vec<Case>,
    self_test: OnceLock<Result<()>>,
}

impl<'a> Examiner<'a> {
    pub fn new(id: LanguageId, assignment: &'a Assignment, sandbox: &'a Sandbox) -> Result<Self> {
        let language = language::get(id);
        Ok(Self {
            language,
            toolchain: language.toolchain(sandbox, &assignment.rubric)?,
            rubric: &assignment.rubric,
            cases: assignment.cases_up_to(language.most_total_count()),
            self_test: OnceLock::new(),
        })
    }

    pub fn version(&self) -> &str {
        self.toolchain.version()
    }

    pub fn examine(&self, sources: &[SourceFile]) -> Result<Examined> {
        let mut program = match self.toolchain.build(sources)? {
            Ok(program) => program,
            Err(failure) => return self.self_test().map(|()| Examined::BuildFailed(failure)),
        };
        let checks = assignment::checks(&self.cases);
        let outcomes = schedule::run(
            &mut *program,
            &checks,
            self.rubric,
            self.language.quick_tries(),
        )?;
        let ran: Vec<bool> = outcomes.iter().map(Option::is_some).collect();
        let trial = |(check, outcome): (_, Option<_>)| {
            Some(Trial::new(check, outcome?, self.rubric.exact_ties))
        };
        let trials: Vec<_> = checks.into_iter().zip(outcomes).filter_map(trial).collect();
        if !trials.iter().any(Trial::passed) {
            self.self_test()?;
        }

        let judge = Judge::new(&trials);
        let mut judged = trials.iter().map(|trial| judge.finding(trial));
        let findings = ran.iter().map(|&ran| {
            let finding = if ran { judged.next() } else { None };
            finding.unwrap_or(Finding::plain(Verdict::Skipped))
        });
        let mut search = Search {
            program: &mut *program,
            language: self.language,
            judge: &judge,
            rubric: self.rubric,
        };
        let mut reproducers = Vec::new();
        for operation in Operation::ALL {
            reproducers.extend(search.reproducer(operation, &trials)?);
        }
        Ok(Examined::Ran {
            findings: findings.collect(),
            reproducers,
        })
    }

    /// Before anyone is given a zero, shows that the starter builds here and reaches its stub.
    pub fn self_test(&self) -> Result<()> {
        let attempt = || {
            let mut program = match self.toolchain.build(&self.language.starter())? {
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
            let trial = Trial::new(check, program.run(&check, &self.rubric.limits())?, false);
            ensure!(
                trial.crashed(CrashKind::NotImplemented),
                "{:?}",
                trial.outcome.ending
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
