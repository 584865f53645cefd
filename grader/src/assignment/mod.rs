//! The rubric, limits and cases, validated before anyone is graded.

mod case;
pub mod examiner;
mod folder;
mod kind;
mod late;
mod rubric;
mod sections;

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};

pub use case::{Case, Check};
pub use folder::AssignmentFiles;
pub use kind::{Kind, KindInfo};
pub use late::{Deadline, LatePolicy, Submitted};
pub use rubric::{OperationInfo, Rubric};
pub use sections::Section;

use crate::files::NewFile;
use crate::intake::Wanted;
use crate::model::{AssignmentSummary, KindSummary, LanguageId, OperationSummary};

/// Everything that a class is graded against.
#[derive(Clone)]
pub struct Assignment {
    pub kind: &'static dyn Kind,
    pub rubric: Rubric,
    /// Visible before hidden.
    pub cases: Vec<Case>,
    /// What staff should know, though it stops nothing.
    pub warnings: Vec<String>,
    /// What it was read from.
    pub files: AssignmentFiles,
}

impl Assignment {
    /// `rubric` is that of `files`.
    pub fn new(kind: &'static dyn Kind, rubric: Rubric, files: AssignmentFiles) -> Result<Self> {
        let mut warnings = files.warnings.clone();
        let mut cases = kind.cases(&files, &rubric, &mut warnings)?;
        cases.sort_by_key(|case| case.hidden);
        let assignment = Self {
            kind,
            rubric,
            cases,
            warnings,
            files,
        };
        assignment
            .validate()
            .with_context(|| assignment.files.not_valid())?;
        Ok(assignment)
    }

    fn validate(&self) -> Result<()> {
        let mut names = HashSet::new();
        for Case { name, .. } in &self.cases {
            ensure!(
                names.insert(name.clone()),
                "two cases are named {name}; rename one"
            );
        }
        names.extend(self.checks().iter().map(Check::name));
        for name in self.rubric.weights.keys() {
            ensure!(
                names.contains(name),
                "[weights] names {name:?}, which is no case; `grader check` lists them"
            );
        }
        for operation in self.rubric.operations() {
            ensure!(
                self.rubric.points.of(operation) == 0.0 || self.weight_of(operation) > 0.0,
                "no case can earn the points for {operation}; add one, or set points.{operation} = 0"
            );
        }
        Ok(())
    }

    /// Visible before hidden, then by operation.
    pub fn checks(&self) -> Vec<Check<'_>> {
        let mut checks = Vec::new();
        for operation in self.rubric.operations() {
            checks.extend(self.checks_of(operation));
        }
        checks.sort_by_key(|check| check.case.hidden);
        checks
    }

    fn checks_of<'a>(&'a self, operation: &'a str) -> impl Iterator<Item = Check<'a>> {
        let suiting = self
            .cases
            .iter()
            .filter(move |case| case.operations.contains(&operation));
        suiting.map(move |case| Check { operation, case })
    }

    /// What students receive, which is made without the hidden cases.
    pub fn handout(&self, language: LanguageId) -> Result<Vec<NewFile>> {
        let first_hidden = self.cases.partition_point(|case| !case.hidden);
        self.kind
            .handout(language, &self.rubric, &self.cases[..first_hidden])
    }

    /// What intake looks for.
    pub fn wanted(&self) -> Wanted {
        Wanted {
            signs: self.kind.info().answer_signs,
            other_files: self.rubric.other_files.clone(),
        }
    }

    /// A hash of all that can change a verdict, which points and the late policy cannot.
    pub fn verdict_fingerprint(&self) -> Result<blake3::Hash> {
        let rubric = &self.rubric;
        let cases = self.kind.fingerprint(rubric, &self.cases)?;
        let limits = (
            rubric.limits(),
            rubric.large_limits(),
            rubric.compile_limits(),
        );
        let settings = (
            &rubric.kind,
            &rubric.options,
            rubric.operations(),
            rubric.give_up_on_hangs,
        );
        Ok(blake3::hash(
            format!("{cases} {limits:?} {settings:?}").as_bytes(),
        ))
    }

    /// A hash of all that can change an automatic result. Results store it, so the bytes that are
    /// hashed must never change. Something new is hashed only where it is not at its default.
    pub fn fingerprint(&self) -> Result<String> {
        let mut hasher = blake3::Hasher::new();
        hasher.update(self.kind.fingerprint(&self.rubric, &self.cases)?.as_bytes());
        serde_json::to_writer(&mut hasher, &self.rubric.without_hand_marking())?;
        Ok(hasher.finalize().to_string())
    }

    /// What results say about it.
    pub fn summary(&self) -> Result<AssignmentSummary> {
        let (rubric, info) = (&self.rubric, self.kind.info());
        let summary = AssignmentSummary {
            title: rubric.title.clone(),
            fingerprint: self.fingerprint()?,
            seed: rubric.seed,
            max_score: rubric.points.total().into(),
            rubric: Some(self.files.rubric.clone()),
            hold_back_hidden_results: rubric.hold_back_hidden_results,
            ..AssignmentSummary::default()
        };
        let operations = info.operations.iter().map(|operation| OperationSummary {
            id: operation.id.into(),
            caption: operation.caption.into(),
            has_cases: rubric.operations().contains(&operation.id),
        });
        Ok(summary.with_kind(KindSummary {
            operations: operations.collect(),
            sandbox_rule: info.sandbox_rule.into(),
        }))
    }

    /// What `check` is worth: its share of its operation's points.
    pub fn max_points(&self, check: &Check) -> f64 {
        match self.weight(check) {
            0.0 => 0.0,
            weight => {
                self.rubric.points.of(check.operation) * weight / self.weight_of(check.operation)
            }
        }
    }

    fn weight(&self, check: &Check) -> f64 {
        let weights = &self.rubric.weights;
        if weights.is_empty() {
            return 1.0;
        }
        let named = weights.get(&check.name()).or(weights.get(&check.case.name));
        named.copied().unwrap_or(1.0)
    }

    fn weight_of(&self, operation: &str) -> f64 {
        self.checks_of(operation)
            .map(|check| self.weight(&check))
            .sum()
    }
}
