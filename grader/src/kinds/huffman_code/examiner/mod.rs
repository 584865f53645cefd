//! Compiles, runs and judges the answers in one language.

mod runner;
mod schedule;
mod session;
mod smallest;

use anyhow::{Result, bail, ensure};
use huffman_judge::{CrashKind, Ending, Operation};

use self::runner::AnswerRunner;
use self::session::CodeSession;
use super::cases::{Case, Check};
use super::language::{Language, Toolchain};
use crate::assignment::Rubric;
use crate::assignment::examiner::{Examiner, Session};
use crate::model::{BrokenRule, CompileFailure, Rules, SourceFile};

pub struct CodeExaminer<'a> {
    pub language: &'static Language,
    pub toolchain: Box<dyn Toolchain + 'a>,
    pub rubric: &'a Rubric,
    pub exact_ties: bool,
}

impl Examiner for CodeExaminer<'_> {
    fn version(&self) -> &str {
        self.toolchain.version()
    }

    fn starter(&self) -> Vec<SourceFile> {
        vec![self.language.starter()]
    }

    /// The starter must compile, and reach its stub.
    fn self_test(&self) -> Result<()> {
        let mut program = match self.toolchain.compile(&self.starter())? {
            Ok(program) => program,
            Err(failure) => bail!(
                "{}{}",
                failure.output,
                failure.explanation.unwrap_or_default()
            ),
        };
        let (operation, case) = (Operation::Build, &Case::from_text("self-test", b"ab")?);
        let ran = program.run(&Check { operation, case }, &self.rubric.limits())?;
        let (ending, message) = (ran.outcome.ending, ran.details.message);
        ensure!(
            ending == Ending::Crashed(CrashKind::StarterStub),
            "{ending:?}: {message}"
        );
        Ok(())
    }

    fn compile(
        &self,
        sources: &[SourceFile],
    ) -> Result<Result<Box<dyn Session + '_>, CompileFailure>> {
        let program = match self.toolchain.compile(sources)? {
            Ok(program) => program,
            Err(failure) => return Ok(Err(failure)),
        };
        let runner = AnswerRunner::new(program, self.language, self.rubric, self.exact_ties);
        Ok(Ok(Box::new(CodeSession::new(runner))))
    }

    fn broken_rules(&self, sources: &[SourceFile], rules: &Rules) -> Result<Vec<BrokenRule>> {
        self.toolchain.broken_rules(sources, rules)
    }
}
