//! Finds out whether a language can be graded on this machine.

use anyhow::{Context, Result, bail, ensure};

use super::answer::LanguageGrader;
use super::{cache, rules};
use crate::assignment::Assignment;
use crate::model::{AnswerRun, LanguageId, Verdict};
use crate::sandbox::Sandbox;

/// Takes the starter along each path that an answer can take, and returns the toolchain's
/// version. It leaves our compiled driver in the cache, so the first real run is quicker.
pub fn readiness(id: LanguageId, assignment: &Assignment, sandbox: &Sandbox) -> Result<String> {
    let grader = LanguageGrader::new(id, assignment, sandbox, cache::folder().as_deref())?;
    grader.self_test()?;

    let mut sources = grader.examiner.starter();
    let AnswerRun::Ran(findings) = grader.run_answer(&sources)? else {
        bail!("the starter does not compile");
    };
    let reach_stubs = findings
        .checks
        .iter()
        .all(|finding| finding.verdict == Verdict::Crash);
    ensure!(
        reach_stubs,
        "the starter does not reach its stubs on every case; check the limits"
    );
    rules::broken(&*grader.examiner, &sources, &assignment.rubric.rules)
        .context("the rules cannot be checked")?;

    sources[0].text += "\n}\n";
    match grader
        .run_answer(&sources)
        .context("a compile error cannot be reported")?
    {
        AnswerRun::CompileFailed(failure) if failure.location.is_some() => {
            Ok(grader.examiner.version().into())
        }
        AnswerRun::CompileFailed(_) | AnswerRun::Ran(_) => {
            bail!("a compile error is not reported with its line")
        }
    }
}
