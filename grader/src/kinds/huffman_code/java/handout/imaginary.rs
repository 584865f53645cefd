//! An imaginary answer that is wrong in one chosen way, to show to the judge.

use std::sync::Arc;

use huffman_judge::Operation::{self, Build, Load, Translate};
use huffman_judge::{Fault, Input, Judge, Outcome, Run, Runner, probes, triggers};

/// Which operations go wrong. Java's `Signs.lookUp` chooses one once it knows the method.
pub struct Situation {
    pub name: &'static str,
    /// The operation whose outcome is looked up.
    pub seen_in: Operation,
    /// Another that goes wrong in the same way.
    shared_with: Option<Operation>,
    /// Another that gives no help.
    unusable: Option<Operation>,
}

const fn situation(
    name: &'static str,
    seen_in: Operation,
    shared_with: Option<Operation>,
    unusable: Option<Operation>,
) -> Situation {
    Situation {
        name,
        seen_in,
        shared_with,
        unusable,
    }
}

pub const SITUATIONS: [Situation; 6] = [
    situation("from-counts", Build, None, None),
    situation("save-of-built", Build, None, Some(Load)),
    situation("save", Load, Some(Build), None),
    situation("save-of-loaded", Load, None, None),
    situation("load", Load, None, Some(Translate)),
    situation("translate", Translate, None, None),
];

/// An answer that has `outcome` on `probe`, and is right on the plain probe otherwise.
pub struct ImaginaryAnswer<'a> {
    situation: &'a Situation,
    probe: &'a Input,
    outcome: &'a Outcome,
    /// Whether it also has `outcome` on every other code, except the smallest.
    needs_two_symbols: bool,
}

impl Runner for ImaginaryAnswer<'_> {
    fn run(&mut self, operation: Operation, input: &Input) -> Option<Outcome> {
        let situation = self.situation;
        let is_wrong = situation.seen_in == operation || situation.shared_with == Some(operation);
        let is_smallest = *input == probes::two();
        let is_probe = input.code == self.probe.code || (self.needs_two_symbols && !is_smallest);
        let is_known = is_probe || *input == probes::plain() || self.needs_two_symbols;
        let is_message = input == self.probe || (self.needs_two_symbols && !is_smallest);
        let output = match operation {
            Build | Load if is_wrong && is_probe => return Some(self.outcome.clone()),
            Translate if is_wrong && is_message => return Some(self.outcome.clone()),
            Build | Load if is_known => input.code_file().into(),
            Translate if is_known && (!is_wrong || is_smallest || *input == probes::plain()) => {
                input.text().into()
            }
            Build | Load | Translate | Operation::Reuse => return None,
        };
        (situation.unusable != Some(operation)).then(|| returned(output))
    }
}

impl<'a> ImaginaryAnswer<'a> {
    pub fn new(situation: &'a Situation, probe: &'a Input, outcome: &'a Outcome) -> Self {
        Self {
            situation,
            probe,
            outcome,
            needs_two_symbols: false,
        }
    }

    pub fn first_fault(mut self) -> Option<Fault> {
        let operation = self.situation.seen_in;
        let mut inputs = vec![self.probe.clone(), probes::plain()];
        inputs.dedup();
        inputs.extend(self.needs_two_symbols.then(probes::two));
        let run = |input: Input| {
            let outcome = self.run(operation, &input)?;
            Some(Run::new(operation, Arc::new(input), outcome, false))
        };
        let runs = Vec::from_iter(inputs.into_iter().filter_map(run));
        let mut judge = Judge::new(false);
        judge.examine(&runs, &mut self);
        judge.faults().first().cloned()
    }

    /// Whether the judge would rather name a feature of the input, if it found one.
    pub fn gets_vague_words(mut self) -> bool {
        self.needs_two_symbols = true;
        let said = self.first_fault().and_then(|fault| fault.diagnosis);
        triggers()
            .iter()
            .any(|trigger| Some(trigger.diagnosis) == said)
    }
}

pub fn returned(output: Vec<u8>) -> Outcome {
    Outcome {
        output,
        constructed: true,
        ..Outcome::default()
    }
}
