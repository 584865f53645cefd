//! Asks the judge what it says about many imaginary answers, each wrong in one way on one probe.
//!
//! The Java starter's tests cannot run the judge. They run the same probes and look the outcome
//! up in these rows, so every sign is still written only once.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use huffman_judge::Operation::{Build, Load, Translate};
use huffman_judge::{
    CRASH_WORDS, CrashKind, Ending, Fault, Input, Judge, Method, Operation, Outcome, Run, Runner,
    listing, probes,
};

use super::table::constant;
use super::wrong_outputs;

/// Which operations go wrong. Java's `Signs.lookUp` chooses one once it knows the method.
struct Situation {
    name: &'static str,
    /// The operation whose outcome is looked up.
    seen_in: Operation,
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

const SITUATIONS: [Situation; 6] = [
    situation("from-counts", Build, None, None),
    situation("save-of-built", Build, None, Some(Load)),
    situation("save", Load, Some(Build), None),
    situation("save-of-loaded", Load, None, None),
    situation("load", Load, None, Some(Translate)),
    situation("translate", Translate, None, None),
];

/// The probes on which outputs are looked up.
pub fn named_probes() -> [(&'static str, Input); 3] {
    [
        ("plain", probes::plain()),
        ("high", probes::high_bytes()),
        ("empty", probes::with_text(b"")),
    ]
}

/// An answer that has `outcome` on `probe`, and is right on the plain probe otherwise.
struct ImaginaryAnswer<'a> {
    situation: &'a Situation,
    probe: &'a Input,
    outcome: &'a Outcome,
}

impl Runner for ImaginaryAnswer<'_> {
    fn run(&mut self, operation: Operation, input: &Input) -> Option<Outcome> {
        let situation = self.situation;
        let is_wrong = situation.seen_in == operation || situation.shared_with == Some(operation);
        let is_probe = input.code == self.probe.code;
        let is_known = is_probe || *input == probes::plain();
        let output = match operation {
            Build | Load if is_wrong && is_probe => return Some(self.outcome.clone()),
            Translate if is_wrong && input == self.probe => return Some(self.outcome.clone()),
            Build | Load if is_known => input.code_file().into(),
            Translate if is_known && (!is_wrong || *input == probes::plain()) => {
                input.text().into()
            }
            Build | Load | Translate | Operation::Reuse => return None,
        };
        (situation.unusable != Some(operation)).then(|| returned(output))
    }
}

impl ImaginaryAnswer<'_> {
    fn first_fault(mut self) -> Option<Fault> {
        let (probe, outcome) = (Arc::new(self.probe.clone()), self.outcome.clone());
        let run = Run::new(self.situation.seen_in, probe, outcome, false);
        let mut judge = Judge::new(false);
        judge.examine(&[run], &mut self);
        judge.faults().first().cloned()
    }
}

fn returned(output: Vec<u8>) -> Outcome {
    Outcome {
        output,
        constructed: true,
        ..Outcome::default()
    }
}

/// The `sign` rows.
pub fn rows() -> Vec<String> {
    // Stands for a failure that only a large case shows.
    let mut rarely = probes::wide(6);
    rarely.text = Some(rarely.text().repeat(4));
    let mut rows = BTreeMap::<String, BTreeSet<String>>::new();
    for situation in &SITUATIONS {
        for (name, probe) in named_probes().iter().chain([&("rarely", rarely.clone())]) {
            let mut outcomes = Vec::new();
            if ["plain", "rarely"].contains(name) {
                outcomes.extend(endings());
            }
            if *name != "rarely" && (*name != "empty" || situation.seen_in == Translate) {
                outcomes.extend(outputs(situation.seen_in, probe));
            }
            for (look, outcome) in outcomes {
                let outcome = &outcome;
                let fault = ImaginaryAnswer {
                    situation,
                    probe,
                    outcome,
                }
                .first_fault();
                let Some((method, Some(diagnosis))) = fault.map(|f| (f.method, f.diagnosis)) else {
                    continue;
                };
                let method = method.map_or("", constant);
                let row = ["sign", situation.name, name, method, diagnosis.key].join("\t");
                rows.entry(row).or_default().insert(look.clone());
                if situation.seen_in == Translate && clears_load(probe, outcome) {
                    let row = format!("sign\tfollows\t{name}\t\t");
                    rows.entry(row).or_default().insert(look);
                }
            }
        }
    }
    let row = |(start, looks)| format!("{start}\t{}", Vec::from_iter(looks).join(" "));
    rows.into_iter().map(row).collect()
}

/// Whether the judge blames `translate` for `outcome` even when `load` crashes on the same code.
fn clears_load(probe: &Input, outcome: &Outcome) -> bool {
    struct NoProbes;
    impl Runner for NoProbes {
        fn run(&mut self, _: Operation, _: &Input) -> Option<Outcome> {
            None
        }
    }
    let run = |operation, outcome| Run::new(operation, Arc::new(probe.clone()), outcome, false);
    let runs = [
        run(Load, ending(Ending::Crashed(CrashKind::Other), true)),
        run(Translate, outcome.clone()),
    ];
    let mut judge = Judge::new(false);
    judge.examine(&runs, &mut NoProbes);
    (judge.faults().iter()).any(|fault| fault.method == Some(Method::Translate))
}

fn ending(ending: Ending, constructed: bool) -> Outcome {
    Outcome {
        ending,
        constructed,
        ..Outcome::default()
    }
}

/// The ways to stop that have no kind of their own, by their names in Java's `Run.Ending`.
const STOPS: [(&str, Ending); 4] = [
    ("CRASHED", Ending::Crashed(CrashKind::Other)),
    ("TIMEOUT", Ending::Timeout),
    ("OUT_OF_MEMORY", Ending::OutOfMemory),
    ("TOO_MUCH_OUTPUT", Ending::TooMuchOutput),
];

/// Every way to stop, as Java's `Table.ending` spells it.
fn endings() -> Vec<(String, Outcome)> {
    let kinds = CRASH_WORDS
        .iter()
        .map(|&(_, kind)| kind)
        .chain([CrashKind::Exit]);
    let mut stops = BTreeMap::from_iter(kinds.map(|k| (format!("{k:?}"), Ending::Crashed(k))));
    stops.extend(STOPS.map(|(name, stop)| (name.into(), stop)));
    let both = |(name, stop)| {
        [("making", false), ("used", true)]
            .map(|(when, constructed)| (format!("{when}:{name}"), ending(stop, constructed)))
    };
    stops.into_iter().flat_map(both).collect()
}

/// Wrong outputs, as Java's `Table.sign` spells them.
fn outputs(operation: Operation, probe: &Input) -> Vec<(String, Outcome)> {
    let mut outcomes = Vec::new();
    for output in wrong_outputs::of(operation, probe) {
        let compared = match operation {
            Build | Load | Operation::Reuse => listing::lines(&output).join(&b'\n'),
            Translate => output.clone(),
        };
        // As Java's `String.hashCode` computes it.
        let add = |sum: u32, &byte: &u8| sum.wrapping_mul(31).wrapping_add(byte.into());
        let checksum = format!("{:x}", compared.iter().fold(0, add));
        let outcome = returned(output);
        if operation == Translate && outcome.output.len() + 1 >= probe.text().len() {
            let ending = Ending::Crashed(CrashKind::ReadPastEnd);
            let ran_out = Outcome {
                ending,
                ..outcome.clone()
            };
            outcomes.push((format!("used:ReadPastEnd:{checksum}"), ran_out));
        }
        outcomes.push((checksum, outcome));
    }
    let printed = match operation {
        Build | Load | Operation::Reuse => probe.code_file().into(),
        Translate => probe.text().into(),
    };
    outcomes.push((
        "printed".into(),
        Outcome {
            printed,
            ..returned(Vec::new())
        },
    ));
    outcomes
}

/// The `words` rows for failures that the judge has no name for.
pub fn unknown_words() -> Vec<String> {
    let stops = STOPS.into_iter().chain([("RETURNED", Ending::Returned)]);
    let row = |(name, stop)| {
        let outcome = &Outcome {
            output: b"?!".to_vec(),
            ..ending(stop, true)
        };
        let (situation, probe) = (&SITUATIONS[5], &probes::plain());
        let mut fault = ImaginaryAnswer {
            situation,
            probe,
            outcome,
        }
        .first_fault()?;
        fault.diagnosis = None;
        let headline = fault.headline(Method::name);
        let (_method, title) = headline.split_once(": ")?;
        Some(format!(
            "words\tunknown/{name}\t{title}\t{}\t",
            fault.hint()
        ))
    };
    stops.filter_map(row).collect()
}
