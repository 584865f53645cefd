//! The signs that a mistake leaves in a saved code.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{fails_only_with, is_usual};
use crate::judge::judged_run::JudgedRun;
use crate::judge::listing::{self, Flaw};
use crate::model::{CrashKind, Leaf, Operation, Verdict};

/// As many as there are printable characters: more than any accident would list.
const MANY_SYMBOLS: usize = 95;

/// More bits than a signed 32-bit number holds.
const LONG_PATH: usize = 31;

fn with_paths(leaves: &[Leaf], change: fn(&str) -> String) -> Vec<Leaf> {
    leaves
        .iter()
        .map(|(byte, path)| (*byte, change(path)))
        .collect()
}

/// Every bit is flipped, whichever way round the leaves are then listed.
pub fn is_mirrored(run: &JudgedRun) -> bool {
    let flip = |path: &str| {
        path.chars()
            .map(|bit| if bit == '0' { '1' } else { '0' })
            .collect()
    };
    let flipped = run.saved.as_ref().map(|saved| with_paths(saved, flip));
    flipped.is_some_and(|flipped| listing::in_preorder(&flipped) == run.golden)
}

/// Right once each path is reversed. The leaves may have been sorted by the reversed paths.
pub fn has_reversed_paths(run: &JudgedRun) -> bool {
    run.saved.as_ref().is_some_and(|saved| {
        let reversed = with_paths(saved, |path| path.chars().rev().collect());
        let would_do_sorted = |leaves| run.would_do(&listing::in_preorder(leaves));
        reversed != *saved
            && (run.would_do(&reversed) || would_do_sorted(&reversed) && !would_do_sorted(saved))
    })
}

pub fn is_out_of_order(run: &JudgedRun) -> bool {
    run.saved.as_ref().is_some_and(|saved| {
        let sorted = listing::in_preorder(saved);
        sorted != *saved && run.would_do(&sorted)
    })
}

/// A mirrored `build` is an optimal code out of order too. Only `load` tells the two apart.
pub fn is_usually_out_of_order(runs: &[JudgedRun]) -> bool {
    let mut loads = runs
        .iter()
        .filter(|t| t.operation == Operation::Load)
        .peekable();
    let save_is_mirrored = loads.peek().is_some() && loads.all(is_mirrored);
    !save_is_mirrored && is_usual(runs, is_out_of_order)
}

pub fn differs_only_in_ties(run: &JudgedRun) -> bool {
    run.saved.as_ref().is_some_and(|saved| run.would_do(saved))
}

pub fn has_characters_for_numbers(run: &JudgedRun) -> bool {
    if run.operation.translates() || run.verdict != Verdict::Wrong {
        return false;
    }
    let output = String::from_utf8_lossy(&run.outcome.output).replace("\r\n", "\n");
    let output = format!("\n{output}");
    let mut letters = run
        .golden
        .iter()
        .filter(|leaf| leaf.0.is_ascii_alphabetic())
        .peekable();
    letters.peek().is_some()
        && letters.all(|&(byte, _)| output.contains(&format!("\n{}\n", char::from(byte))))
}

/// A byte above 127 is listed as a signed byte would hold it.
pub fn has_negative_symbols(run: &JudgedRun) -> bool {
    let lines = listing::lines(&run.outcome.output);
    let mut high = run.golden.iter().filter(|leaf| !leaf.0.is_ascii());
    !run.operation.translates()
        && high.any(|leaf| lines.contains(&leaf.0.cast_signed().to_string().as_bytes()))
}

pub fn has_unused_symbols(run: &JudgedRun) -> bool {
    matches!(run.flaw(), Some(Flaw::Symbols { missing, extra })
        if missing.is_empty() && run.golden.len() + extra.len() >= MANY_SYMBOLS)
}

/// A whole tree, but over too few symbols: the rest never got into the queue.
pub fn lacks_symbols(run: &JudgedRun) -> bool {
    !missing(run).is_empty() && run.saved.as_deref().is_some_and(listing::is_full_tree)
}

/// A wrong range always loses the same bytes; a lost subtree does not.
pub fn lacks_the_same_symbols(runs: &[JudgedRun]) -> bool {
    let lost: BTreeSet<u8> = runs.iter().flat_map(missing).collect();
    let builds = runs.iter().filter(|run| run.operation.builds());
    let mut kept = builds.flat_map(|run| run.saved.iter().flatten());
    !kept.any(|(byte, _)| lost.contains(byte))
}

fn missing(run: &JudgedRun) -> Vec<u8> {
    match run.flaw() {
        Some(Flaw::Symbols { missing, extra }) if extra.is_empty() => missing,
        _ => Vec::new(),
    }
}

/// Always merging the heaviest two gives a single spine, with the lightest leaf on top.
pub fn is_heaviest_first(run: &JudgedRun) -> bool {
    let (true, Some(saved)) = (costs_too_much(run), &run.saved) else {
        return false;
    };
    let mut leaves: Vec<_> = saved
        .iter()
        .map(|(byte, path)| (path.len(), run.count(*byte)))
        .collect();
    leaves.sort_by_key(|&leaf| Reverse(leaf));
    leaves[0].0 == leaves.len() - 1 && leaves.is_sorted_by(|a, b| a.1 >= b.1)
}

/// Too long a code, or a weight that outgrew its type.
pub fn is_not_optimal(run: &JudgedRun) -> bool {
    let is_building = run.operation.builds() && !run.outcome.constructed;
    let total: u64 = run.golden.iter().map(|leaf| run.count(leaf.0)).sum();
    // With small counts, what overflowed may be an index or a counter.
    let is_heavy = i16::try_from(total).is_err();
    costs_too_much(run) || (is_building && is_heavy && run.crashed(CrashKind::Overflow))
}

/// An overflow is taken for a narrow weight only if some `build` gets by without one.
pub fn fails_only_in_cost(runs: &[JudgedRun]) -> bool {
    let mut builds = runs.iter().filter(|run| run.operation.builds());
    builds.any(|run| run.passed() || costs_too_much(run))
}

fn costs_too_much(run: &JudgedRun) -> bool {
    matches!(run.flaw(), Some(Flaw::Cost { .. }))
}

pub fn has_zero_byte(run: &JudgedRun) -> bool {
    run.golden.iter().any(|leaf| leaf.0 == 0)
        && (!run.operation.translates() || run.case.text().contains(&0))
}

/// Most cases with byte 0 have high bytes too, so one without them must fail as well.
pub fn fails_only_with_zero_byte(runs: &[JudgedRun]) -> bool {
    let is_plain = |run: &JudgedRun| run.golden.iter().all(|leaf| leaf.0.is_ascii());
    fails_only_with(runs, has_zero_byte)
        && runs
            .iter()
            .any(|t| !t.passed() && has_zero_byte(t) && is_plain(t))
}

pub fn has_long_paths(run: &JudgedRun) -> bool {
    run.golden.iter().any(|leaf| leaf.1.len() > LONG_PATH)
}
