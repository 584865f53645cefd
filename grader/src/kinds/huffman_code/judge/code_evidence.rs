//! Shows a wrong saved code beside the expected one.

use huffman_judge::listing::{self, Flaw, path_name};
use huffman_judge::{Input, Run, byte_name};

use crate::model::{Evidence, Leaf, Trees};
use crate::text::{diff, escape};

/// The largest tree that can be read beside another.
const MOST_DRAWN_LEAVES: usize = 12;
const MOST_DRAWN_DEPTH: usize = 8;

/// Enough for every byte. What follows is cut before the diff.
const MOST_LINES: usize = 512;

pub fn add(evidence: &mut Evidence, run: &Run) {
    let input = &run.input;
    let Some(saved) = run.saved() else {
        let [expected, actual] = [input.code_file().as_bytes(), &run.outcome.output].map(|file| {
            let lines = listing::lines(file).into_iter().take(MOST_LINES);
            Vec::from_iter(lines.map(|line| escape::shorten(&escape::bytes(line), 70)))
        });
        evidence.diff = Some(diff::of(&expected, &actual));
        return;
    };
    if saved.is_empty() {
        return;
    }
    let [expected, actual] = [&input.code, &saved].map(|leaves| {
        let line = |(byte, path): &Leaf| format!("{:<12} {}", byte_name(*byte), path_name(path));
        Vec::from_iter(leaves.iter().take(MOST_LINES).map(line))
    });
    evidence.diff = Some(diff::of(&expected, &actual));
    if run.operation.saves_built_code()
        && let Some(Flaw::Cost { actual, best }) = listing::flaw(&saved, input)
    {
        evidence.explanation = Some(costs(input, &saved, actual, best));
    }
    evidence.trees = (is_drawable(&input.code) && is_drawable(&saved)).then(|| Trees {
        expected: input.code.clone(),
        actual: saved,
    });
}

/// Both costs, and the two symbols whose exchange would save the most.
fn costs(input: &Input, saved: &[Leaf], actual: u128, best: u128) -> String {
    let mut text = format!("your code:    {actual} bits\noptimal code: {best} bits");
    let pairs = (saved.iter()).flat_map(|rare| saved.iter().map(move |common| (rare, common)));
    let saving = |&(rare, common): &(&Leaf, &Leaf)| {
        let counts = input.count(common.0).saturating_sub(input.count(rare.0));
        u128::from(counts) * common.1.len().saturating_sub(rare.1.len()) as u128
    };
    if let Some((rare, common)) = pairs.max_by_key(saving).filter(|pair| saving(pair) > 0) {
        let [rare, common] = [rare, common].map(|(byte, path)| {
            let (name, count) = (byte_name(*byte), input.count(*byte));
            format!("  {name:<12} count {count}, depth {}", path.len())
        });
        text += &format!("\nThe rarer of these two is nearer the root:\n{rare}\n{common}");
    }
    text
}

fn is_drawable(leaves: &[Leaf]) -> bool {
    let is_repeated = |byte| leaves.iter().filter(|leaf| leaf.0 == byte).count() > 1;
    leaves.len() <= MOST_DRAWN_LEAVES
        && (leaves.iter()).all(|(byte, path)| path.len() <= MOST_DRAWN_DEPTH && !is_repeated(*byte))
        && listing::clash(leaves).is_none()
}
