//! Asks the judge what it says about many imaginary answers, each wrong in one way on one probe.
//!
//! The Java starter's tests cannot run the judge. They run the same probes and look the outcome
//! up in these rows, so every sign is still written only once.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use huffman_judge::Operation::{self, Build, Load, Translate};
use huffman_judge::{
    CRASH_WORDS, CrashKind, Ending, Input, Judge, Method, Outcome, Run, Runner, listing, probes,
};

use super::imaginary::{ImaginaryAnswer, SITUATIONS, returned};
use super::wrong_outputs;

/// The probes on which outputs are looked up.
pub fn named_probes() -> [(&'static str, Input); 3] {
    [
        ("plain", probes::plain()),
        ("high", probes::high_bytes()),
        ("empty", probes::with_text(b"")),
    ]
}

/// The name of `method` in the Java starter's enum.
pub fn constant(method: Method) -> &'static str {
    match method {
        Method::FromCounts => "FROM_COUNTS",
        Method::Save => "SAVE",
        Method::Load => "LOAD",
        Method::Translate => "TRANSLATE",
    }
}

/// The `sign` rows.
pub fn rows() -> Vec<String> {
    // Stands for a failure that only a large case shows.
    let mut rarely = probes::wide(6);
    rarely.text = Some(rarely.text().repeat(4));
    let mut rows = BTreeMap::<String, (&str, BTreeSet<String>)>::new();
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
                let answer = || ImaginaryAnswer::new(situation, probe, &outcome);
                let fault = answer().first_fault();
                let Some((method, Some(diagnosis))) = fault.map(|f| (f.method, f.diagnosis)) else {
                    continue;
                };
                let method = method.map_or("", constant);
                let row = ["sign", situation.name, name, method, diagnosis.key].join("\t");
                let clarity = || {
                    if *name == "plain" && answer().gets_vague_words() {
                        "vague"
                    } else {
                        "clear"
                    }
                };
                let (_, looks) = rows
                    .entry(row)
                    .or_insert_with(|| (clarity(), BTreeSet::new()));
                looks.insert(look.clone());
                if situation.seen_in == Translate && clears_load(probe, &outcome) {
                    let row = format!("sign\tfollows\t{name}\t\t");
                    rows.entry(row).or_default().1.insert(look);
                }
            }
        }
    }
    let row = |(start, (clarity, looks))| {
        format!("{start}\t{clarity}\t{}", Vec::from_iter(looks).join(" "))
    };
    rows.into_iter().map(row).collect()
}

/// Whether the judge blames `translate` for `outcome` even when `load` crashes on the same code.
fn clears_load(probe: &Input, outcome: &Outcome) -> bool {
    /// Shows on the plain probe too that `translate` reaches the right leaves.
    struct DropsTheLast;
    impl Runner for DropsTheLast {
        fn run(&mut self, operation: Operation, input: &Input) -> Option<Outcome> {
            let (_, most) = input.text().split_last()?;
            (operation == Translate && *input == probes::plain()).then(|| returned(most.into()))
        }
    }
    let run = |operation, outcome| Run::new(operation, Arc::new(probe.clone()), outcome, false);
    let runs = [
        run(Load, ending(Ending::Crashed(CrashKind::Other), true)),
        run(Translate, outcome.clone()),
    ];
    let mut judge = Judge::new(false);
    judge.examine(&runs, &mut DropsTheLast);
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
    let kinds = CRASH_WORDS.iter().map(|&(_, kind)| kind);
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
        let mut fault = ImaginaryAnswer::new(situation, probe, outcome).first_fault()?;
        fault.diagnosis = None;
        let (title, hint) = (fault.title(), fault.hint());
        Some(format!("words\tunknown/{name}\t{title}\t{hint}\t"))
    };
    stops.filter_map(row).collect()
}
