//! Every diagnosis is given to some answer. Those that no table in testdata/faults expects are
//! given here, to answers that are only simulated, so nothing is compiled or started.

use std::collections::BTreeSet;
use std::fs;
use std::sync::Arc;

use huffman_judge::Ending::{Crashed, Timeout};
use huffman_judge::Method::{FromCounts, Load, Save, Translate};
use huffman_judge::{
    CrashKind, DIAGNOSES, Ending, Input, Judge, Leaf, Method, Operation, Outcome, Run, Runner,
    probes,
};

use crate::feedback::tables::expected_diagnoses;
use crate::support::{read, repo};

/// How `method` fails on `input`, in the answer that must get the diagnosis `id`.
fn failure(id: &str, method: Method, input: &Input) -> Option<Ending> {
    let (leaves, length) = (input.code.len(), input.text().len());
    let paths = Vec::from_iter(input.code.iter().map(|leaf| leaf.1.as_str()));
    let to_branches = String::from_iter(paths.iter().map(|path| &path[..path.len() - 1]));
    let kind = match (id, method) {
        ("later-merges-fail", FromCounts) if leaves > 2 => CrashKind::Other,
        ("two-symbols-mishandled", FromCounts) if leaves == 2 => CrashKind::Other,
        ("zero-counts-mishandled", FromCounts) if has_a_gap(input) => CrashKind::Other,
        ("number-overflow", FromCounts) => CrashKind::Overflow,
        ("index-out-of-range", FromCounts) => CrashKind::BadIndex,
        ("missing-value", Load) => CrashKind::MissingValue,
        ("not-a-number", Load) => CrashKind::NotOnlyDigits,
        ("nothing-left", Load) => CrashKind::NothingLeft,
        ("left-branches-mishandled", Load) if to_branches.contains('0') => CrashKind::Other,
        ("right-branches-mishandled", Load) if to_branches.contains('1') => CrashKind::Other,
        ("short-paths-mishandled", Load) if paths.iter().any(|p| p.len() == 1) => CrashKind::Other,
        ("high-bytes-mishandled", Translate) if !input.text().is_ascii() => CrashKind::BadIndex,
        ("empty-message-mishandled", Translate) if length == 0 => CrashKind::Other,
        ("long-message-mishandled", Translate) if length > 4096 => CrashKind::BadIndex,
        ("leaves-not-noticed", Translate) if length > 1 => CrashKind::MissingValue,
        ("thread-left-running", Translate) => CrashKind::StrayThread,
        ("too-slow" | "printing-too-slow", Translate) if length > 100_000 => return Some(Timeout),
        ("never-finishes", Translate) => return Some(Timeout),
        _ => return None,
    };
    Some(Crashed(kind))
}

fn has_a_gap(input: &Input) -> bool {
    (input.code.iter()).any(|leaf| usize::from(leaf.0) >= input.code.len())
}

/// The code that `from_counts` makes in the answer that must get the diagnosis `id`.
fn built(id: &str, input: &Input) -> Vec<Leaf> {
    let mut code = input.code.clone();
    let (first, second) = (code[0].0, code[1].0);
    match id {
        "only-a-root" => code = vec![(0, String::new())],
        "ties-differ" if input.count(first) == input.count(second) => {
            (code[0].0, code[1].0) = (second, first);
        }
        "extra-leaves" if input.count(b'$') == 0 => {
            code.insert(1, (b'$', code[0].1.clone() + "1"));
            code[0].1 += "0";
        }
        _ => {}
    }
    code
}

/// What `save` writes in the answer that must get the diagnosis `id`.
fn saved(id: &str, code: &[Leaf]) -> Vec<u8> {
    let mut file = String::new();
    for (byte, path) in code {
        file += &match id {
            "symbols-not-saved" => format!("{path}\n"),
            "paths-not-saved" => format!("{byte}\n\n"),
            "paths-not-bits" => format!("{byte}\n{}\n", path.replace('0', "L").replace('1', "R")),
            "bit-missing-from-paths" => format!("{byte}\n{}\n", &path[path.len() - 1..]),
            "paths-wrong" => format!("{byte}\n{}0\n", &path[..path.len() - 1]),
            "leaves-repeated" => format!("{byte}\n{path}\n").repeat(2),
            _ => format!("{byte}\n{path}\n"),
        };
    }
    file.into()
}

/// What `translate` writes in the answer that must get the diagnosis `id`.
fn translated(id: &str, input: &Input) -> Vec<u8> {
    let text = input.text();
    match (id, text) {
        ("leaves-not-noticed", _) => Vec::new(),
        ("first-symbol-dropped", [_, rest @ ..]) => rest.into(),
        ("last-symbol-wrong", [most @ .., last]) => [most, &[last ^ 1]].concat(),
        ("extra-output-at-start", [_, ..]) => [b"\0", text].concat(),
        ("message-reversed", _) => text.iter().rev().copied().collect(),
        ("symbols-repeated", _) => text.iter().flat_map(|&byte| [byte, byte]).collect(),
        ("symbols-skipped", _) => text.chunk_by(u8::eq).map(|same| same[0]).collect(),
        ("stops-early", _) => text[..text.len() / 2].into(),
        ("writes-for-every-bit", _) => input.bits().into(),
        ("restarts-at-every-bit", _) => leaf_for_each_bit(input, 1),
        ("bit-used-again", _) => leaf_for_each_bit(input, usize::MAX),
        _ => text.into(),
    }
}

/// The leaves that are reached when each bit is followed from the root for `most_steps` at most.
fn leaf_for_each_bit(input: &Input, most_steps: usize) -> Vec<u8> {
    let [left, right] = ['1', '0'].map(|other| {
        let mut leaves = input.code.iter();
        leaves.find(|(_, path)| path.len() <= most_steps && !path.contains(other))
    });
    let bits = input.bits().into_bytes().into_iter();
    Vec::from_iter(bits.filter_map(|bit| Some(if bit == b'0' { left?.0 } else { right?.0 })))
}

/// An answer that is right but for the one mistake that has this id.
struct Simulated(&'static str);

impl Runner for Simulated {
    fn run(&mut self, operation: Operation, input: &Input) -> Option<Outcome> {
        let (id, mut outcome) = (self.0, Outcome::default());
        if id == "printing-too-slow" {
            (outcome.printed, outcome.was_printing) = (b"here\n".into(), true);
        }
        for &method in operation.calls() {
            if let Some(ending) = failure(id, method, input) {
                outcome.ending = ending;
                return Some(outcome);
            }
            match method {
                FromCounts | Load => outcome.constructed = true,
                Save if id == "unusable-code" && operation == Operation::Build => {
                    outcome.ending = Crashed(CrashKind::MissingValue);
                    return Some(outcome);
                }
                Save if operation.saves_loaded_code() => {
                    outcome.earlier.push(saved(id, &input.code))
                }
                Save => outcome.earlier.push(saved(id, &built(id, input))),
                Translate => outcome.earlier.push(translated(id, input)),
            }
        }
        outcome.output = outcome.earlier.pop()?;
        Some(outcome)
    }
}

/// The visible cases of the built-in assignment. Those with no text of their own are not built.
fn cases() -> Vec<Arc<Input>> {
    let files = fs::read_dir(repo("testdata/cases/visible")).unwrap();
    let mut cases = Vec::new();
    for path in BTreeSet::from_iter(files.map(|file| file.unwrap().path())) {
        if path.extension().is_some_and(|ending| ending == "code") {
            let text = fs::read(path.with_extension("txt")).ok();
            let counts = text.as_deref().map(huffman::count).map(Box::new);
            let message = fs::read(path.with_extension("message")).ok().or(text);
            cases.push(Arc::new(Input::new(counts, &read(path), message)));
        }
    }
    cases
}

/// The ids of the faults that the judge finds in `answer`.
fn diagnoses_of(mut answer: Simulated, cases: &[Arc<Input>]) -> BTreeSet<&'static str> {
    let exact_ties = answer.0 == "ties-differ";
    let mut runs = Vec::new();
    for operation in [Operation::Build, Operation::Load, Operation::Translate] {
        for case in cases.iter().filter(|case| case.suits(operation)) {
            let outcome = answer.run(operation, case).unwrap();
            runs.push(Run::new(operation, case.clone(), outcome, exact_ties));
        }
    }
    let mut judge = Judge::new(exact_ties);
    judge.examine(&runs, &mut answer);
    let faults = judge.faults().iter();
    BTreeSet::from_iter(faults.map(|fault| fault.diagnosis.map_or("?", |found| found.id)))
}

#[test]
fn every_diagnosis_is_given_to_an_answer_in_a_table_or_to_a_simulated_one() {
    let (in_tables, cases) = (expected_diagnoses(), cases());
    let mut surprises = Vec::new();
    for id in BTreeSet::from_iter(DIAGNOSES.iter().map(|diagnosis| diagnosis.id)) {
        // An id that this file does not know gives a right answer, which gets no diagnosis.
        if !in_tables.contains(id) {
            let cases = match id {
                // Any `build` that passes refutes it, even its own probe. So it explains one case.
                "zero-counts-mishandled" => &[Arc::new(probes::two())],
                _ => &cases[..],
            };
            let found = diagnoses_of(Simulated(id), cases);
            if found != BTreeSet::from([id]) {
                surprises.push(format!("the answer for {id} gets {found:?}"));
            }
        }
    }
    assert!(surprises.is_empty(), "{}", surprises.join("\n"));
}
