//! One thing to fix.

use std::collections::BTreeSet;

use crate::diagnoses::{Diagnosis, building, inputs};
use crate::input::Input;
use crate::listing;
use crate::method::Method;
use crate::run::{Run, Verdict};
use crate::signs::{self, Fit, Reading};

/// One mistake, and the failed runs that it explains.
#[derive(Clone, Debug)]
pub struct Fault {
    /// None where `from_counts` and `save` cannot be told apart.
    pub method: Option<Method>,
    /// None where only the method is known.
    pub diagnosis: Option<&'static Diagnosis>,
    /// The indexes of the runs that fail because of it. No run belongs to two faults: one that
    /// shows two mistakes belongs to the later one. So this may be empty.
    pub runs: Vec<usize>,
    /// A small failing run, which is a visible case or a probe. None if only hidden cases show it.
    pub example: Option<Run>,
    /// The verdict of the first run that showed it.
    pub(crate) verdict: Verdict,
    /// The bytes that set it off.
    pub(crate) bytes: Vec<u8>,
    /// Whether an input has the feature that sets it off.
    pub(crate) needs: Option<fn(&Input) -> bool>,
    /// Whether it was found through `reuse` alone.
    pub(crate) is_of_reuse: bool,
    /// Whether no other fault of its method was known when it was found.
    pub(crate) is_alone: bool,
}

impl Fault {
    /// The method and the mistake in one line. `name` is [`Method::name`] or [`Method::java_name`].
    pub fn headline(&self, name: fn(Method) -> &'static str) -> String {
        let methods = Vec::from_iter(self.suspects().into_iter().map(name)).join("` or `");
        if self.diagnosis != Some(&inputs::ONE_BYTE) || self.bytes.is_empty() {
            return format!("`{methods}`: {}", self.title());
        }
        let noun = if self.bytes.len() == 1 {
            "byte"
        } else {
            "bytes"
        };
        let bytes = listing::byte_names(&self.bytes);
        let mut headline = format!("`{methods}`: It goes wrong on {noun} {bytes}");
        if self.is_alone {
            headline += ", though it works on other bytes";
        }
        headline
    }

    /// The method at fault, or the two that cannot be told apart.
    pub fn suspects(&self) -> Vec<Method> {
        match self.method {
            Some(method) => vec![method],
            None => vec![Method::FromCounts, Method::Save],
        }
    }

    /// The mistake in fixed words.
    pub fn title(&self) -> &'static str {
        match (self.diagnosis, self.verdict) {
            (Some(diagnosis), _) if self.is_alone => diagnosis.title,
            (Some(diagnosis), _) => diagnosis.short_title,
            (None, Verdict::Pass | Verdict::Wrong) => "The result is wrong",
            (None, Verdict::Crash) => "The code crashes",
            (None, Verdict::Timeout) => "The code does not finish in time",
            (None, Verdict::Memory) => "The code uses too much memory",
            (None, Verdict::OutputLimit) => "The code writes too much output",
        }
    }

    /// Where to look, without the fix.
    pub fn hint(&self) -> &'static str {
        let general = "Work through a small failing input by hand, and find the first step at \
                       which your code does something else than the handout says.";
        self.diagnosis.map_or(general, |diagnosis| diagnosis.hint)
    }

    /// The heading of the handout to read again.
    pub fn section(&self) -> &'static str {
        let own = self.diagnosis.and_then(|diagnosis| diagnosis.section);
        own.unwrap_or(self.method.unwrap_or(Method::FromCounts).section())
    }

    /// Whether only `reuse` brought it to light. If it explains no case, it is only a remark.
    pub fn is_of_reuse(&self) -> bool {
        self.is_of_reuse
    }

    /// Whether `run` fails as the example does, and would illustrate this fault as well.
    pub fn is_shown_by(&self, run: &Run) -> bool {
        let Some(example) = &self.example else {
            return false;
        };
        let way = |run: &Run| {
            let call = run
                .operation
                .uses_code_again()
                .then(|| run.failed_call_of_reuse());
            (
                run.operation,
                run.verdict,
                run.outcome.ending,
                run.last_method(),
                call,
            )
        };
        let likeliest = |run: &Run| {
            let translation = run.first_translation();
            signs::readings(translation.as_ref().unwrap_or(run))
                .into_iter()
                .next()
        };
        let is_exact = |reading: &Reading| reading.fit == Fit::Exact;
        let has_trigger = self.needs.is_some() || !self.bytes.is_empty();
        let looks_alike = match likeliest(example).filter(|r| !has_trigger || is_exact(r)) {
            Some(reading) => likeliest(run).is_some_and(|other| other.mistakes == reading.mistakes),
            // A mistake with no look of its own must not look like some other mistake.
            None => !likeliest(run).as_ref().is_some_and(is_exact),
        };
        way(run) == way(example) && looks_alike && self.is_illustrated_by(&run.input)
    }

    /// Whether `input` has what sets the fault off, and makes it easy to see.
    pub fn is_illustrated_by(&self, input: &Input) -> bool {
        let has_byte = |byte: &u8| !input.path(*byte).is_empty();
        // Equal counts do not show which tree should have been merged first.
        let needs_different_counts = self.diagnosis.is_some_and(|diagnosis| {
            [building::HEAVIEST.id, building::NOT_OPTIMAL.id].contains(&diagnosis.id)
        });
        let counts = BTreeSet::from_iter(input.code.iter().map(|leaf| input.count(leaf.0)));
        self.needs.is_none_or(|needs| needs(input))
            && (self.bytes.is_empty() || self.bytes.iter().any(has_byte))
            && (!needs_different_counts || counts.len() == input.code.len())
    }
}
