//! Shows people what a run did wrong. There is no I/O here.
//!
//! The verdicts and diagnoses themselves come from the `huffman_judge` crate, which students have
//! in their handout. This module adds the evidence.

mod code_evidence;
mod evidence;
#[cfg(test)]
mod tests;
mod text_evidence;
mod trace;

use std::collections::BTreeMap;
use std::sync::Arc;

use huffman_judge::{CrashKind, DIAGNOSES, Ending, Input, Method, Operation, Run, Verdict};

use super::details::{Details, Observed};
use crate::model::{self, Advice, Evidence, Finding, Location};

/// One run with its verdict, and with the details that only the grader's drivers can tell.
#[derive(Clone)]
pub struct JudgedRun {
    pub run: Run,
    pub details: Details,
}

impl JudgedRun {
    pub fn new(
        operation: Operation,
        input: Arc<Input>,
        observed: Observed,
        exact_ties: bool,
    ) -> Self {
        Self {
            run: Run::new(operation, input, observed.outcome, exact_ties),
            details: observed.details,
        }
    }

    /// What is stored about it. `fault` is the one that explains it, if it failed.
    pub fn finding(&self, fault: Option<&huffman_judge::Fault>) -> Finding {
        let printed = evidence::printed(&self.run.outcome.printed);
        let evidence = match self.run.passed() {
            true => printed.is_some().then(Evidence::default),
            false => Some(evidence::of(self)),
        };
        let method = fault.and_then(|fault| fault.method);
        let follows_from_load = method == Some(Method::Load) && self.run.operation.translates();
        Finding {
            verdict: stored(self.run.verdict),
            diagnosis: fault.and_then(|fault| Some(fault.diagnosis?.id.into())),
            follows_from: follows_from_load.then(|| Operation::Load.name().into()),
            differs_in_ties: self.run.differs_in_ties(),
            blocked: self.details.blocked.clone(),
            evidence: evidence.map(|evidence| Evidence {
                printed,
                ..evidence
            }),
        }
    }

    /// The line at which it went wrong, if that was in `method`.
    pub fn location_in(&self, method: Method) -> Option<Location> {
        let was_running = match self.run.verdict {
            Verdict::Wrong => [Method::Save, Method::Translate].contains(&method),
            // The thread is not in the method that ran last.
            _ if self.run.outcome.ending == Ending::Crashed(CrashKind::StrayThread) => true,
            _ => self.run.last_method() == method,
        };
        evidence::of(self).location.filter(|_| was_running)
    }
}

/// As results spell it.
fn stored(verdict: Verdict) -> model::Verdict {
    match verdict {
        Verdict::Pass => model::Verdict::Pass,
        Verdict::Wrong => model::Verdict::Wrong,
        Verdict::Crash => model::Verdict::Crash,
        Verdict::Timeout => model::Verdict::Timeout,
        Verdict::Memory => model::Verdict::Memory,
        Verdict::OutputLimit => model::Verdict::OutputLimit,
    }
}

/// The most general words for each diagnosis id, which are the first of its wordings.
pub fn advice() -> BTreeMap<String, Advice> {
    let mut all = BTreeMap::new();
    for diagnosis in DIAGNOSES {
        all.entry(diagnosis.id.into()).or_insert(Advice {
            title: diagnosis.title.into(),
            hint: diagnosis.hint.into(),
            section: diagnosis.general_section().into(),
        });
    }
    all
}
