//! The rubric, limits and cases, validated before anyone is graded.

mod case;
mod fingerprint;
mod folder;
mod generated;
mod golden;
mod late;
mod rubric;
mod sections;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};

pub use case::{Case, Counts, Message};
pub use folder::AssignmentFiles;
pub use late::{Deadline, LatePolicy, Submitted};
pub use rubric::Rubric;
pub use sections::Section;

use crate::model::Operation;

/// Everything that a class is graded against.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub rubric: Rubric,
    /// Visible before hidden, and within each from small to large.
    pub cases: Vec<Case>,
    /// What staff should know, though it stops nothing.
    pub warnings: Vec<String>,
    /// What it was read from.
    pub files: AssignmentFiles,
}

/// One operation on one case: the unit that earns marks.
#[derive(Clone, Copy, Debug)]
pub struct Check<'a> {
    pub operation: Operation,
    pub case: &'a Case,
}

impl Check<'_> {
    pub fn name(&self) -> String {
        format!("{}/{}", self.operation, self.case.name)
    }
}

/// The checks that `rubric` makes on `cases`: visible before hidden, then by operation.
pub fn checks<'a>(rubric: &Rubric, cases: &'a [Case]) -> Vec<Check<'a>> {
    let all = cases.iter().flat_map(|case| {
        rubric
            .operations()
            .into_iter()
            .map(move |operation| Check { operation, case })
    });
    let mut checks: Vec<_> = all.filter(|c| c.case.grades(c.operation)).collect();
    checks.sort_by_key(|check| (check.case.hidden, check.operation));
    checks
}

impl Assignment {
    /// The assignment built into the grader.
    #[cfg(test)]
    pub fn embedded() -> Self {
        Self::new(&AssignmentFiles::embedded(), None).unwrap()
    }

    /// Reads the assignment at `path`, or the built-in one. `seed` replaces the rubric's.
    pub fn load(path: Option<&Path>, seed: Option<u64>) -> Result<Self> {
        Self::new(&AssignmentFiles::read(path)?, seed)
    }

    pub fn new(source: &AssignmentFiles, seed: Option<u64>) -> Result<Self> {
        let in_rubric = || format!("{} is not a valid assignment", source.name);
        let mut rubric = Rubric::parse(&source.rubric).with_context(in_rubric)?;
        rubric.seed = seed.unwrap_or(rubric.seed);

        let mut warnings = source.warnings.clone();
        let mut cases = golden::cases(source, &rubric, &mut warnings)?;
        cases.extend(generated::cases(rubric.seed, rubric.generated_cases)?);
        cases.sort_by_cached_key(|case| (case.hidden, case.size(), case.name.clone()));

        let assignment = Self {
            rubric,
            cases,
            warnings,
            files: source.clone(),
        };
        assignment.validate().with_context(in_rubric)?;
        Ok(assignment)
    }

    fn validate(&self) -> Result<()> {
        let checks = checks(&self.rubric, &self.cases);
        let mut names = HashSet::new();
        for case in &self.cases {
            let name = &case.name;
            ensure!(
                names.insert(name.clone()),
                "two cases are named {name}; rename one"
            );

            ensure!(
                (case.size() as u64) < self.rubric.limits().output,
                "the right answer to {name} is larger than limits.output_mb; raise that limit"
            );
        }
        names.extend(checks.iter().map(Check::name));
        for name in self.rubric.weights.keys() {
            ensure!(
                names.contains(name),
                "[weights] names {name:?}, which is no case; `grader check` lists them"
            );
        }
        for operation in Operation::all() {
            ensure!(
                self.rubric.points.of(operation) == 0.0 || self.weight_of(operation) > 0.0,
                "no case can earn the points for {operation}; add one, or set points.{operation} = 0"
            );
        }
        Ok(())
    }

    /// The cases for a language whose counts cannot add up to more than `most`.
    pub fn cases_up_to(&self, most: u64) -> Vec<Case> {
        let cases = self.cases.iter();
        cases.map(|case| case.with_total_at_most(most)).collect()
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

    fn weight_of(&self, operation: Operation) -> f64 {
        let cases = self.cases.iter().filter(|case| case.grades(operation));
        cases
            .map(|case| self.weight(&Check { operation, case }))
            .sum()
    }
}
