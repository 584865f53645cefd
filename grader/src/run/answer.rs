//! Compiles one answer, and has its kind examine it: on the visible cases, and then on the hidden.

use std::path::Path;
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow, ensure};

use crate::assignment::examiner::{Examiner, HiddenFault, HiddenFindings, VisibleFindings};
use crate::assignment::{Assignment, Check};
use crate::model::{
    Advice, AnswerRun, Fault, Findings, LanguageId, OperationRemark, SourceFile, Verdict,
};
use crate::sandbox::Sandbox;

/// For the answers in one language.
pub struct LanguageGrader<'a> {
    pub examiner: Box<dyn Examiner + 'a>,
    checks: Vec<Check<'a>>,
    self_test: OnceLock<Result<()>>,
}

impl<'a> LanguageGrader<'a> {
    pub fn new(
        id: LanguageId,
        assignment: &'a Assignment,
        sandbox: &'a Sandbox,
        cache: Option<&Path>,
    ) -> Result<Self> {
        Ok(Self {
            examiner: assignment
                .kind
                .examiner(id, &assignment.rubric, sandbox, cache)?,
            checks: assignment.checks(),
            self_test: OnceLock::new(),
        })
    }

    pub fn run_answer(&self, sources: &[SourceFile]) -> Result<AnswerRun> {
        let mut session = match self.examiner.compile(sources)? {
            Ok(session) => session,
            Err(failure) => return self.self_test().map(|()| AnswerRun::CompileFailed(failure)),
        };
        let first_hidden = self.checks.partition_point(|check| !check.case.hidden);
        let visible = session.visible(&self.checks[..first_hidden])?;
        let hidden = session.hidden(&self.checks[first_hidden..])?;
        ensure!(
            (visible.checks.len(), hidden.checks.len())
                == (first_hidden, self.checks.len() - first_hidden),
            "a case has no result, so the grader has a bug; please report it"
        );
        let findings = joined(&self.checks, visible, hidden);
        if !(findings.checks.iter()).any(|finding| finding.verdict == Verdict::Pass) {
            self.self_test()?;
        }
        Ok(AnswerRun::Ran(findings))
    }

    /// Before anyone is given a zero, shows that this machine can grade.
    pub fn self_test(&self) -> Result<()> {
        let advice = "even the starter fails here, so check the toolchain and the limits";
        match self
            .self_test
            .get_or_init(|| self.examiner.self_test().context(advice))
        {
            Ok(()) => Ok(()),
            Err(error) => Err(anyhow!("{error:#}")),
        }
    }
}

fn joined(checks: &[Check], visible: VisibleFindings, hidden: HiddenFindings) -> Findings {
    let mut findings = Findings {
        flags: hidden.flags,
        ..Findings::default()
    };
    let mut faults = visible.faults;
    faults.extend(hidden.faults.into_iter().map(shown));
    for (check, checked) in checks
        .iter()
        .zip(visible.checks.into_iter().chain(hidden.checks))
    {
        if let Some(index) = checked.fault {
            faults[index].cases.push(check.name());
        }
        findings.checks.push(checked.finding);
    }
    for (index, fault) in faults.into_iter().enumerate() {
        match hidden.remarks.iter().find(|remark| remark.0 == index) {
            Some(&(_, operation)) => findings.remarks.push(OperationRemark {
                operation: operation.into(),
                fault,
            }),
            None => findings.faults.push(fault),
        }
    }
    findings
}

fn shown(fault: HiddenFault) -> Fault {
    Fault {
        method: fault.method.map(Into::into),
        diagnosis: fault.diagnosis.map(Into::into),
        advice: Some(Advice {
            title: format!("`{}`: {}", fault.suspects.join("` or `"), fault.title),
            hint: fault.hint.into(),
            section: fault.section.into(),
        }),
        ..Fault::default()
    }
}
