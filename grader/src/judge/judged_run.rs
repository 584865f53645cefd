//! One run beside its right answer: the verdict.

use super::listing::{self, Flaw};
use crate::assignment::{Case, Check};
use crate::model::{CrashKind, Ending, Leaf, Operation, Outcome, Verdict};

pub struct JudgedRun<'a> {
    pub operation: Operation,
    pub case: &'a Case,
    pub outcome: Outcome,
    pub verdict: Verdict,
    pub(super) golden: Vec<Leaf>,
    /// What `save` wrote, if it returned and that is well formed.
    pub(super) saved: Option<Vec<Leaf>>,
    exact_ties: bool,
}

impl<'a> JudgedRun<'a> {
    pub fn new(Check { operation, case }: Check<'a>, outcome: Outcome, exact_ties: bool) -> Self {
        let saves = !operation.translates() && outcome.ending == Ending::Returned;
        let mut run = Self {
            operation,
            case,
            verdict: Verdict::Wrong,
            golden: listing::parse(case.code.as_bytes()).unwrap_or_default(),
            saved: saves
                .then(|| listing::parse(&outcome.output).ok())
                .flatten(),
            outcome,
            exact_ties,
        };
        run.verdict = match run.outcome.ending {
            Ending::Returned if run.is_right() => Verdict::Pass,
            Ending::Returned => Verdict::Wrong,
            Ending::Crashed(_) => Verdict::Crash,
            Ending::Busy(_) | Ending::Idle(_) => Verdict::Timeout,
            Ending::OutOfMemory => Verdict::Memory,
            Ending::TooMuchOutput => Verdict::OutputLimit,
        };
        run
    }

    pub fn passed(&self) -> bool {
        self.verdict == Verdict::Pass
    }

    fn is_right(&self) -> bool {
        match (self.operation, &self.saved) {
            (Operation::Translate, _) => self.outcome.output == self.case.text(),
            (_, None) => false,
            (_, Some(saved)) if self.exact_ties => *saved == self.golden,
            (_, Some(saved)) => self.would_do(saved),
        }
    }

    /// Whether `leaves` is a right answer to this `build` or `load`, ties aside.
    pub(super) fn would_do(&self, leaves: &[Leaf]) -> bool {
        match (self.operation, &self.case.counts) {
            (Operation::Build, Some(counts)) => {
                listing::flaw(leaves, &self.golden, counts).is_none()
            }
            _ => leaves == self.golden,
        }
    }

    /// What is wrong with the code that `build` saved.
    pub(super) fn flaw(&self) -> Option<Flaw> {
        let counts = self
            .case
            .counts
            .as_ref()
            .filter(|_| self.operation.builds())?;
        listing::flaw(self.saved.as_ref()?, &self.golden, counts)
    }

    pub(super) fn differs_in_ties(&self) -> bool {
        self.passed()
            && self
                .saved
                .as_ref()
                .is_some_and(|saved| *saved != self.golden)
    }

    /// What `translate` wrote, if it returned.
    pub(super) fn translated(&self) -> Option<&[u8]> {
        let returned = self.operation.translates() && self.outcome.ending == Ending::Returned;
        returned.then_some(&self.outcome.output)
    }

    pub fn crashed(&self, kind: CrashKind) -> bool {
        matches!(&self.outcome.ending, Ending::Crashed(crash) if crash.kind == kind)
    }

    pub(super) fn count(&self, byte: u8) -> u64 {
        self.case
            .counts
            .as_ref()
            .map_or(0, |counts| counts[usize::from(byte)])
    }

    /// The golden path of `byte`.
    pub(super) fn path(&self, byte: u8) -> &str {
        let leaf = self.golden.iter().find(|leaf| leaf.0 == byte);
        leaf.map_or("", |leaf| &leaf.1)
    }

    pub(super) fn bit_count(&self) -> usize {
        match self.case.message.as_ref().map(|message| &message.short[..]) {
            Some([padding, bytes @ ..]) => bytes.len() * 8 - usize::from(*padding),
            _ => 0,
        }
    }

    /// The message's bits, as `0` and `1`.
    pub(super) fn bits(&self) -> impl Iterator<Item = char> {
        self.case
            .text()
            .iter()
            .flat_map(|&byte| self.path(byte).chars())
    }
}
