//! The signs that a mistake leaves in a saved code.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{fails_only_with, is_usual};
use crate::judge::listing::{self, Flaw};
use crate::judge::trial::Trial;
use crate::outcome::CrashKind;
use crate::results::{Leaf, Verdict};
use crate::terms::Operation;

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
pub fn is_mirrored(trial: &Trial) -> bool {
    let flip = |path: &str| {
        path.chars()
            .map(|bit| if bit == '0' { '1' } else { '0' })
            .collect()
    };
    let flipped = trial.saved.as_ref().map(|saved| with_paths(saved, flip));
    flipped.is_some_and(|flipped| listing::in_preorder(&flipped) == trial.golden)
}

/// Right once each path is reversed. The leaves may have been sorted by the reversed paths.
pub fn has_reversed_paths(trial: &Trial) -> bool {
    trial.saved.as_ref().is_some_and(|saved| {
        let reversed = with_paths(saved, |path| path.chars().rev().collect());
        let would_do_sorted = |leaves| trial.would_do(&listing::in_preorder(leaves));
        reversed != *saved
            && (trial.would_do(&reversed) || would_do_sorted(&reversed) && !would_do_sorted(saved))
    })
}

pub fn is_out_of_order(trial: &Trial) -> bool {
    trial.saved.as_ref().is_some_and(|saved| {
        let sorted = listing::in_preorder(saved);
        sorted != *saved && trial.would_do(&sorted)
    })
}

/// A mirrored `build` is an optimal code out of order too. Only `load` tells the two apart.
pub fn is_usually_out_of_order(trials: &[Trial]) -> bool {
    let mut loads = trials
        .iter()
        .filter(|t| t.operation == Operation::Load)
        .peekable();
    let save_is_mirrored = loads.peek().is_some() && loads.all(is_mirrored);
    !save_is_mirrored && is_usual(trials, is_out_of_order)
}

pub fn differs_only_in_ties(trial: &Trial) -> bool {
    trial
        .saved
        .as_ref()
        .is_some_and(|saved| trial.would_do(saved))
}

pub fn has_characters_for_numbers(trial: &Trial) -> bool {
    if trial.operation == Operation::Translate || trial.verdict != Verdict::Wrong {
        return false;
    }
    let output = String::from_utf8_lossy(&trial.outcome.output).replace("\r\n", "\n");
    let output = format!("\n{output}");
    let mut letters = trial
        .golden
        .iter()
        .filter(|leaf| leaf.0.is_ascii_alphabetic())
        .peekable();
    letters.peek().is_some()
        && letters.all(|&(byte, _)| output.contains(&format!("\n{}\n", char::from(byte))))
}

/// A byte above 127 is listed as a signed byte would hold it.
pub fn has_negative_symbols(trial: &Trial) -> bool {
    let lines = listing::lines(&trial.outcome.output);
    let mut high = trial.golden.iter().filter(|leaf| !leaf.0.is_ascii());
    trial.operation != Operation::Translate
        && high.any(|leaf| lines.contains(&leaf.0.cast_signed().to_string().as_bytes()))
}

pub fn has_unused_symbols(trial: &Trial) -> bool {
    matches!(trial.flaw(), Some(Flaw::Symbols { missing, extra })
        if missing.is_empty() && trial.golden.len() + extra.len() >= MANY_SYMBOLS)
}

/// A whole tree, but over too few symbols: the rest never got into the queue.
pub fn lacks_symbols(trial: &Trial) -> bool {
    !missing(trial).is_empty() && trial.saved.as_deref().is_some_and(listing::is_full_tree)
}

/// A wrong range always loses the same bytes; a lost subtree does not.
pub fn lacks_the_same_symbols(trials: &[Trial]) -> bool {
    let lost: BTreeSet<u8> = trials.iter().flat_map(missing).collect();
    let builds = trials
        .iter()
        .filter(|trial| trial.operation == Operation::Build);
    let mut kept = builds.flat_map(|trial| trial.saved.iter().flatten());
    !kept.any(|(byte, _)| lost.contains(byte))
}

fn missing(trial: &Trial) -> Vec<u8> {
    match trial.flaw() {
        Some(Flaw::Symbols { missing, extra }) if extra.is_empty() => missing,
        _ => Vec::new(),
    }
}

/// Always merging the heaviest two gives a single spine, with the lightest leaf on top.
pub fn is_heaviest_first(trial: &Trial) -> bool {
    let (true, Some(saved)) = (costs_too_much(trial), &trial.saved) else {
        return false;
    };
    let mut leaves: Vec<_> = saved
        .iter()
        .map(|(byte, path)| (path.len(), trial.count(*byte)))
        .collect();
    leaves.sort_by_key(|&leaf| Reverse(leaf));
    leaves[0].0 == leaves.len() - 1 && leaves.is_sorted_by(|a, b| a.1 >= b.1)
}

/// Too long a code, or a weight that outgrew its type.
pub fn is_not_optimal(trial: &Trial) -> bool {
    let is_building = trial.operation == Operation::Build && !trial.outcome.constructed;
    let total: u64 = trial.golden.iter().map(|leaf| trial.count(leaf.0)).sum();
    // With small counts, what overflowed may be an index or a counter.
    let is_heavy = i16::try_from(total).is_err();
    costs_too_much(trial) || (is_building && is_heavy && trial.crashed(CrashKind::Overflow))
}

/// An overflow is taken for a narrow weight only if some `build` gets by without one.
pub fn fails_only_in_cost(trials: &[Trial]) -> bool {
    let mut builds = trials
        .iter()
        .filter(|trial| trial.operation == Operation::Build);
    builds.any(|trial| trial.passed() || costs_too_much(trial))
}

fn costs_too_much(trial: &Trial) -> bool {
    matches!(trial.flaw(), Some(Flaw::Cost { .. }))
}

pub fn has_zero_byte(trial: &Trial) -> bool {
    trial.golden.iter().any(|leaf| leaf.0 == 0)
        && (trial.operation != Operation::Translate || trial.case.text().contains(&0))
}

/// Most cases with byte 0 have high bytes too, so one without them must fail as well.
pub fn fails_only_with_zero_byte(trials: &[Trial]) -> bool {
    let is_plain = |trial: &Trial| trial.golden.iter().all(|leaf| leaf.0.is_ascii());
    fails_only_with(trials, has_zero_byte)
        && trials
            .iter()
            .any(|t| !t.passed() && has_zero_byte(t) && is_plain(t))
}

pub fn has_long_paths(trial: &Trial) -> bool {
    trial.golden.iter().any(|leaf| leaf.1.len() > LONG_PATH)
}
