//! Shows people what a run did wrong. There is no I/O here.
//!
//! The verdicts and diagnoses themselves come from the `huffman_judge` crate, which students have
//! in their handout. This module translates to and from its types, and adds the evidence.

mod code_evidence;
mod convert;
mod diff;
mod evidence;
#[cfg(test)]
mod tests;
mod text_evidence;
mod trace;

use std::collections::BTreeMap;
use std::sync::Arc;

use huffman_judge::{CrashKind, DIAGNOSES, Ending, Input, Run};

pub use convert::{case_of, input_of, method_name};

use crate::model::{
    Advice, Evidence, Finding, LanguageId, Location, Method, Operation, Outcome, Verdict,
};

/// One run with its verdict, and with the details that only the grader's drivers can tell.
#[derive(Clone)]
pub struct JudgedRun {
    pub run: Run,
    pub outcome: Outcome,
}

impl JudgedRun {
    pub fn new(
        operation: Operation,
        input: Arc<Input>,
        outcome: Outcome,
        exact_ties: bool,
    ) -> Self {
        let run = Run::new(operation.into(), input, (&outcome).into(), exact_ties);
        Self { run, outcome }
    }

    pub fn operation(&self) -> Operation {
        self.run.operation.into()
    }

    /// What is stored about it. `fault` is the one that explains it, if it failed.
    pub fn finding(&self, fault: Option<&huffman_judge::Fault>) -> Finding {
        let printed = evidence::printed(&self.outcome.printed);
        let evidence = match self.run.passed() {
            true => printed.is_some().then(Evidence::default),
            false => Some(evidence::of(self)),
        };
        let method = fault.and_then(|fault| fault.method).map(Method::from);
        let follows_from_load = method == Some(Method::Load) && self.operation().translates();
        Finding {
            verdict: Verdict::from(self.run.verdict),
            diagnosis: fault.and_then(|fault| Some(fault.diagnosis?.id.into())),
            follows_from: follows_from_load.then_some(Operation::Load),
            differs_in_ties: self.run.differs_in_ties(),
            blocked: self.outcome.blocked.clone(),
            evidence: evidence.map(|evidence| Evidence {
                printed,
                ..evidence
            }),
        }
    }

    /// The line at which it went wrong, if that was in `method`.
    pub fn location_in(&self, method: Method) -> Option<Location> {
        let was_running = match self.run.verdict {
            huffman_judge::Verdict::Wrong => [Method::Save, Method::Translate].contains(&method),
            // The thread is not in the method that ran last.
            _ if self.run.outcome.ending == Ending::Crashed(CrashKind::StrayThread) => true,
            _ => Method::from(self.run.last_method()) == method,
        };
        evidence::of(self).location.filter(|_| was_running)
    }
}

/// The words for `fault`, with the method's name as `language` spells it.
pub fn advice_for(fault: &huffman_judge::Fault, language: LanguageId) -> Advice {
    Advice {
        title: fault.headline(method_name(language)),
        hint: fault.hint().into(),
        section: fault.section().into(),
    }
}

/// The most general words for each diagnosis id.
pub fn advice() -> BTreeMap<String, Advice> {
    let entry = |diagnosis: &&huffman_judge::Diagnosis| {
        let advice = Advice {
            title: diagnosis.title.into(),
            hint: diagnosis.hint.into(),
            section: diagnosis.general_section().into(),
        };
        (diagnosis.id.into(), advice)
    };
    // Of several wordings of one id, the first is inserted last and so is kept.
    DIAGNOSES.iter().rev().map(entry).collect()
}
