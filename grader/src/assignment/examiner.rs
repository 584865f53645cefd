//! How a kind of assignment compiles, runs and judges an answer.
//!
//! Code that has seen a hidden case can remember it in ways that no sandbox fully closes, and print
//! it later. These types keep it from a student's eyes. An examiner has no cases of its own. It is
//! given the hidden ones only in [`Session::hidden`], which ends the session, and whose faults can
//! hold only words that are written in the grader.
//!
//! Everywhere here, `Err` is a failure of ours. A student's failure is a value.

use anyhow::Result;

use super::case::Check;
use crate::model::{BrokenRule, CompileFailure, Fault, Finding, Flag, Rules, SourceFile};

/// For the answers in one language.
pub trait Examiner: Sync {
    /// Differs between any two toolchains that might give different results.
    fn version(&self) -> &str;

    /// An answer that compiles, and crashes on every case.
    fn starter(&self) -> Vec<SourceFile>;

    /// Fails if this machine cannot grade. It is asked before anyone is given a zero.
    fn self_test(&self) -> Result<()>;

    fn compile(
        &self,
        sources: &[SourceFile],
    ) -> Result<Result<Box<dyn Session + '_>, CompileFailure>>;

    /// Where `sources`, which compile, break `require` or `forbid`. A rule that cannot be
    /// decided is not broken.
    fn broken_rules(&self, sources: &[SourceFile], rules: &Rules) -> Result<Vec<BrokenRule>>;
}

/// An answer that compiled.
pub trait Session {
    /// Also makes every other run whose output the student sees.
    fn visible(&mut self, checks: &[Check]) -> Result<VisibleFindings>;

    fn hidden(self: Box<Self>, checks: &[Check]) -> Result<HiddenFindings>;
}

/// The result of one check.
pub struct Checked {
    pub finding: Finding,
    /// The index of the fault that explains it. Hidden faults follow the visible ones.
    pub fault: Option<usize>,
}

pub struct VisibleFindings {
    pub checks: Vec<Checked>,
    /// In the order to fix them. Their `cases` are filled in later.
    pub faults: Vec<Fault>,
}

#[derive(Default)]
pub struct HiddenFindings {
    /// Only staff see the evidence.
    pub checks: Vec<Checked>,
    pub faults: Vec<HiddenFault>,
    /// The index of each fault that costs nothing, with the operation that showed it.
    pub remarks: Vec<(usize, &'static str)>,
    pub flags: Vec<Flag>,
}

/// A mistake that only hidden cases show.
pub struct HiddenFault {
    pub method: Option<&'static str>,
    pub diagnosis: Option<&'static str>,
    /// The methods that may be at fault, as the student's language spells them.
    pub suspects: Vec<&'static str>,
    pub title: &'static str,
    pub hint: &'static str,
    pub section: &'static str,
}
