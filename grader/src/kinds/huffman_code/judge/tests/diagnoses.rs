//! The judge's probes, words and limits. Real answers are tested in tests/cli/feedback.

use std::collections::BTreeSet;
use std::sync::Arc;

use huffman_judge::{
    CrashKind, DIAGNOSES, Ending, Input, Judge, Method, Operation, Outcome, Run, Runner, probes,
};

use super::{Case, checks};

/// An answer that is right but for `change`, which is given each right outcome.
struct Simulated<F> {
    change: F,
    probes: usize,
}

impl<F: FnMut(Operation, &Input, &mut Outcome)> Runner for Simulated<F> {
    fn run(&mut self, operation: Operation, input: &Input) -> Option<Outcome> {
        self.probes += 1;
        let (code, text) = (input.code_file().into_bytes(), input.text().to_vec());
        let (earlier, output) = match operation {
            Operation::Build | Operation::Load => (Vec::new(), code),
            Operation::Translate => (Vec::new(), text),
            Operation::Reuse => (vec![code.clone(), text.clone(), text], code),
        };
        let mut outcome = Outcome {
            output,
            earlier,
            constructed: true,
            ..Outcome::default()
        };
        (self.change)(operation, input, &mut outcome);
        Some(outcome)
    }
}

/// The judge after the smaller built-in cases, and the number of its probes.
fn examined(change: impl FnMut(Operation, &Input, &mut Outcome)) -> (Judge, usize) {
    let mut assignment = crate::kinds::load(None, None).unwrap();
    assignment
        .cases
        .retain(|case| case.content::<Case>().size() < 1000);
    let mut answer = Simulated { change, probes: 0 };
    let mut judge = Judge::new(false);
    let checks = checks(&assignment);
    for checks in checks.chunk_by(|a, b| a.case.hidden == b.case.hidden) {
        let runs = checks.iter().map(|check| {
            let (operation, input) = (check.operation, Arc::new(check.case.input()));
            let outcome = answer.run(operation, &input).unwrap();
            Run::new(operation, input, outcome, false)
        });
        let runs: Vec<_> = runs.collect();
        match checks[0].case.hidden {
            false => judge.examine(&runs, &mut answer),
            true => judge.examine_hidden(&runs, &mut answer),
        }
    }
    (judge, answer.probes - checks.len())
}

fn headlines(judge: &Judge) -> Vec<String> {
    Vec::from_iter(
        judge
            .faults()
            .iter()
            .map(|fault| fault.headline(Method::name)),
    )
}

#[test]
fn a_right_answer_has_no_fault_and_pays_for_one_probe() {
    let (judge, probes) = examined(|_, _, _| {});
    assert_eq!((judge.faults().len(), probes), (0, 1));
}

#[test]
fn a_sign_that_a_probe_refutes_is_not_named() {
    // The last symbol is missing, but only from one message.
    let (judge, _) = examined(|operation, input, outcome| {
        if operation == Operation::Translate && input.text() == b"aba ab cabbb" {
            outcome.output.pop();
        }
    });
    assert_eq!(headlines(&judge), ["`translate`: The result is wrong"]);
}

#[test]
fn a_byte_that_only_a_hidden_case_holds_is_never_named() {
    let without = |marker: u8| {
        let (judge, _) = examined(|operation, _, outcome| {
            if operation == Operation::Translate {
                outcome.output.retain(|&byte| byte != marker);
            }
        });
        (
            headlines(&judge).join("\n"),
            judge.faults()[0].example.is_some(),
        )
    };
    let said = |words, has_example| {
        (
            format!("`translate`: It goes wrong on {words}"),
            has_example,
        )
    };
    assert_eq!(
        without(b' '),
        said("byte 32 (space), though it works on other bytes", true)
    );
    assert_eq!(
        without(b'\t'),
        said("certain bytes, though it works on others", false)
    );
}

#[test]
fn whatever_an_answer_does_each_failure_has_one_fault_and_the_probes_are_few() {
    let mut dice = fastrand::Rng::with_seed(1);
    for round in 0..16 {
        let (mut failures, rate) = (0, 1 + round % 4);
        let (judge, probes) = examined(|_, _, outcome| {
            failures += 1;
            let at = dice.usize(..=outcome.output.len());
            match dice.usize(..8 * rate) {
                0 => outcome.output.truncate(at),
                1 => drop(outcome.output.drain(..at)),
                2 => outcome.output.insert(at, b"01\n-\xe9"[dice.usize(..5)]),
                3 => outcome.output.retain(|byte| *byte != b'0'),
                4 => outcome.ending = Ending::Crashed(CrashKind::ReadPastEnd),
                5 => outcome.ending = Ending::Timeout,
                6 => (outcome.ending, outcome.constructed) = (Ending::OutOfMemory, false),
                7 => outcome.output.retain(|byte| *byte != b'1'),
                _ => failures -= 1,
            }
        });
        let explained = Vec::from_iter(judge.faults().iter().flat_map(|fault| &fault.runs));
        assert!((1..=failures).contains(&explained.len()));
        assert_eq!(BTreeSet::from_iter(&explained).len(), explained.len());
        assert!(probes <= 90, "{probes}");
    }
}

#[test]
fn the_code_of_every_probe_is_whole_and_optimal() {
    let triggers = huffman_judge::triggers().into_iter();
    let all = triggers.flat_map(|trigger| [trigger.controls, trigger.treated].concat());
    for probe in all.chain([probes::high_bytes(), probes::with_bytes(b"ce\0")]) {
        let code = huffman::HuffmanCode::load(&mut probe.code_file().as_bytes()).unwrap();
        assert_eq!(Case::given("", &code).code, probe.code_file());
        if let Some(counts) = &probe.counts {
            assert_eq!(
                code.cost(counts),
                huffman::HuffmanCode::from_counts(counts).cost(counts)
            );
        }
    }
}

#[test]
fn every_diagnosis_has_its_own_key_a_heading_of_the_handout_and_a_line_in_the_docs() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let [handout, docs] = ["specs/handout.md", "docs/staff/diagnoses.md"]
        .map(|path| std::fs::read_to_string(root.join(path)).unwrap());
    let keys = BTreeSet::from_iter(DIAGNOSES.iter().map(|diagnosis| diagnosis.key));
    assert_eq!(keys.len(), DIAGNOSES.len());
    let sections = DIAGNOSES
        .iter()
        .map(|diagnosis| diagnosis.general_section());
    for section in sections.chain(Method::ALL.map(Method::section)) {
        assert!(handout.contains(&format!("## {section}\n")), "{section}");
    }
    for diagnosis in DIAGNOSES {
        assert!(
            docs.contains(&format!("`{}`", diagnosis.id)),
            "{}",
            diagnosis.id
        );
    }
}
