//! Tests of the judge, on outcomes that are written out here. No code is run.

mod diagnoses;
mod evidence;
mod hangs;
mod traces;
mod verdicts;

use huffman::HuffmanCode;
use huffman_judge::{CrashKind, Ending, Operation};

use super::JudgedRun;
use crate::assignment::Assignment;
use crate::kinds::huffman_code::cases::{Case, Check, Message};
use crate::kinds::huffman_code::details::Observed;
use crate::model::Finding;

/// Its code is b=0, c=100, space=101, a=11.
const EXAMPLE: &[u8] = b"aba ab cabbb";

fn case(text: &[u8]) -> Case {
    Case::from_text(&text.escape_ascii().to_string(), text).unwrap()
}

/// A case on the code `leaves`, as [`file`] takes them.
fn given(leaves: &str, text: &[u8]) -> Case {
    let code = HuffmanCode::load(&mut &file(leaves)[..]).unwrap();
    Case {
        message: Some(Message::encode(&code, text).unwrap()),
        ..Case::given(leaves, &code)
    }
}

/// The `.code` file for leaves such as `a=0 b=10 _=11`, where `_` is the space and `#0` byte 0.
fn file(leaves: &str) -> Vec<u8> {
    let leaf = |leaf: &str| {
        let (symbol, path) = leaf.split_once('=').unwrap();
        let byte = match symbol.strip_prefix('#') {
            Some(number) => number.parse().unwrap(),
            None => symbol.replace('_', " ").as_bytes()[0],
        };
        format!("{byte}\n{path}\n").into_bytes()
    };
    leaves.split_whitespace().flat_map(leaf).collect()
}

/// `count` leaves down the left of a single spine, from `A` on.
fn spine(count: usize) -> String {
    let path = |depth: usize| "1".repeat(depth) + if depth + 1 < count { "0" } else { "" };
    (0..count)
        .map(|depth| format!("#{}={} ", 65 + depth, path(depth)))
        .collect()
}

fn wrote(output: impl AsRef<[u8]>) -> Observed {
    ended(Ending::Returned, output.as_ref())
}

fn ended(ending: Ending, output: &[u8]) -> Observed {
    let mut observed = Observed::ended(ending, "broke");
    (observed.outcome.output, observed.outcome.constructed) = (output.into(), true);
    observed
}

fn checks(assignment: &Assignment) -> Vec<Check<'_>> {
    Vec::from_iter(
        assignment
            .checks()
            .iter()
            .map(|check| Check::of(check).unwrap()),
    )
}

fn saved(leaves: &str) -> Observed {
    wrote(file(leaves))
}

fn before_construction(mut observed: Observed) -> Observed {
    observed.outcome.constructed = false;
    observed
}

type Run = (Operation, Case, Observed);

fn judged((operation, case, outcome): &Run, exact_ties: bool) -> JudgedRun {
    JudgedRun::new(*operation, case.input().into(), outcome.clone(), exact_ties)
}

fn findings(runs: &[Run], exact_ties: bool) -> Vec<Finding> {
    Vec::from_iter(runs.iter().map(|run| judged(run, exact_ties).finding(None)))
}

fn finding(operation: Operation, case: Case, outcome: Observed) -> Finding {
    findings(&[(operation, case, outcome)], false).remove(0)
}
