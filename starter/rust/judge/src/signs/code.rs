//! The signs that mistakes leave in a saved code.
//!
//! The mistakes in its form are undone first, and then one mistake in its paths. What is left
//! shows the tree itself, so a mistake in building can be seen behind a mistake in saving.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::layout::{self, Entry};
use super::{Fit, Reading, is_subsequence};
use crate::diagnoses::{Diagnosis, any_method, building as b, saving as s};
use crate::input::Leaf;
use crate::listing::{self, Flaw, flipped, in_preorder, is_full_tree, with_paths};
use crate::run::{Run, Verdict};

/// As many as there are printable characters: more than any accident would list.
const MANY_SYMBOLS: usize = 95;

pub fn readings(run: &Run) -> Vec<Reading> {
    if run.verdict != Verdict::Wrong || run.outcome.output.is_empty() {
        return Vec::new();
    }
    let mut readings = Vec::new();
    for (form, entries) in layout::entries(&run.outcome.output) {
        let leaves = layout::leaves(&entries).unwrap_or_default();
        for (in_paths, leaves) in undone(leaves) {
            let Some(in_tree) = tree_mistakes(run, &leaves) else {
                continue;
            };
            for in_tree in in_tree {
                let mistakes = form.mistakes.iter().copied().chain(in_paths).chain(in_tree);
                let mistakes: Vec<_> = mistakes.collect();
                readings.push(Reading { mistakes, ..form });
            }
        }
    }
    // Only under `exact_ties` is an output wrong that needs no mistake to explain it.
    if readings.iter().any(|reading| reading.mistakes.is_empty()) {
        let is_mirrored = run.input.has_ties() || right_codes(run).pop() == run.saved();
        let mistakes = [
            is_mirrored.then_some(&any_method::SWAPPED),
            Some(&b::TIES_DIFFER),
        ];
        return Vec::from_iter(
            mistakes
                .into_iter()
                .flatten()
                .map(|m| Reading::of(m, Fit::Exact)),
        );
    }
    let entries = layout::on_lines(&run.outcome.output);
    for code in right_codes(run) {
        readings.extend(line_signs(run, &code));
        readings.extend(
            entries
                .iter()
                .flat_map(|entries| leaf_signs(run, &code, entries)),
        );
    }
    readings
}

/// The input's code and, for `build`, its mirror image, which is just as good.
fn right_codes(run: &Run) -> Vec<Vec<Leaf>> {
    let code = run.input.code.clone();
    let mirrored = in_preorder(&with_paths(&code, flipped));
    let mirrored = run.operation.saves_built_code().then_some(mirrored);
    [Some(code), mirrored].into_iter().flatten().collect()
}

pub(super) fn reversed(path: &str) -> String {
    path.chars().rev().collect()
}

/// The leaves as they are, and as they would be without each mistake in the paths.
fn undone(leaves: Vec<Leaf>) -> Vec<(Option<&'static Diagnosis>, Vec<Leaf>)> {
    let all = |test: &dyn Fn(&str, char) -> bool| {
        let has = |digit| leaves.iter().all(|leaf| test(&leaf.1, digit));
        has('0') || has('1')
    };
    let is_a_tree = is_full_tree(&in_preorder(&leaves));
    let mut undone = vec![
        (
            &any_method::SWAPPED,
            in_preorder(&with_paths(&leaves, flipped)),
        ),
        (&s::NOT_IN_PREORDER, in_preorder(&leaves)),
    ];
    if !is_a_tree {
        undone.push((&s::REVERSED, in_preorder(&with_paths(&leaves, reversed))));
    }
    if all(&|path, digit| path.starts_with(digit)) {
        undone.push((
            &s::EXTRA_FIRST_BIT,
            with_paths(&leaves, |path| path[1..].into()),
        ));
    }
    if all(&|path, digit| path.ends_with(digit)) {
        let without_last = |path: &str| path[..path.len() - 1].into();
        undone.push((&s::EXTRA_LAST_BIT, with_paths(&leaves, without_last)));
    }
    let undone = undone
        .into_iter()
        .map(|(mistake, leaves)| (Some(mistake), leaves));
    std::iter::once((None, leaves.clone()))
        .chain(undone)
        .collect()
}

/// The mistakes, any one of which would build the tree of `leaves`. A right tree gives `[None]`.
fn tree_mistakes(run: &Run, leaves: &[Leaf]) -> Option<Vec<Option<&'static Diagnosis>>> {
    if run.would_do(leaves) {
        return Some(vec![None]);
    }
    if run.operation.saves_loaded_code() || leaves.len() < 2 || !is_full_tree(leaves) {
        return None;
    }
    let is_counted = |leaf: &Leaf| run.input.count(leaf.0) > 0;
    let mistakes = match listing::flaw(leaves, &run.input)? {
        Flaw::Cost { .. } if is_heaviest_first(run, leaves) => vec![&b::HEAVIEST, &b::NOT_OPTIMAL],
        Flaw::Cost { .. } => vec![&b::NOT_OPTIMAL],
        Flaw::Extra(_) if leaves.len() >= MANY_SYMBOLS => vec![&b::UNUSED_SYMBOLS],
        Flaw::Missing(_) if leaves.len() >= MANY_SYMBOLS && !leaves.iter().all(is_counted) => {
            vec![&b::UNUSED_SYMBOLS]
        }
        Flaw::Missing(_) if leaves.iter().all(is_counted) => {
            vec![&b::SYMBOLS_MISSING, &b::LOST_IN_MERGING]
        }
        _ => return None,
    };
    Some(mistakes.into_iter().map(Some).collect())
}

/// Always merging the heaviest two gives a single spine, with the lightest leaf on top.
fn is_heaviest_first(run: &Run, leaves: &[Leaf]) -> bool {
    let depth_and_count = |(byte, path): &Leaf| (path.len(), run.input.count(*byte));
    let mut leaves: Vec<_> = leaves.iter().map(depth_and_count).collect();
    leaves.sort_by_key(|&leaf| Reverse(leaf));
    leaves[0].0 == leaves.len() - 1 && leaves.is_sorted_by(|a, b| a.1 >= b.1)
}

/// How `entries` differs from the right `code`, where the difference cannot be undone.
fn leaf_signs(run: &Run, code: &[Leaf], entries: &[Entry]) -> Vec<Reading> {
    // Each entry for a symbol of the code: its place in the code, and the path that it was given.
    let place = |symbol: Option<i64>| code.iter().position(|leaf| Some(leaf.0.into()) == symbol);
    let real = entries.iter();
    let real: Vec<_> = real
        .filter_map(|(s, path)| Some((place(*s)?, &**path)))
        .collect();
    let places: Vec<_> = real.iter().map(|entry| entry.0).collect();
    let has_repeats = BTreeSet::from_iter(&places).len() < places.len();
    let has_right_paths = real.iter().all(|&(at, path)| code[at].1 == path);
    let is_load = run.operation.saves_loaded_code();
    // Wrong paths make leaves collide in `load`. In `build`, a part of the tree has other paths.
    let has_enough = is_load || real.len() == code.len();
    let paths = |test: &dyn Fn(&str, &str) -> bool| {
        has_enough
            && !has_right_paths
            && !has_repeats
            && real.iter().all(|&(at, path)| test(&code[at].1, path))
    };
    // A placeholder node may be listed where a leaf is missing. All of those have one symbol.
    let mut others: Vec<_> = entries
        .iter()
        .filter(|e| place(e.0).is_none())
        .map(|e| e.0)
        .collect();
    others.dedup();
    let all = code.len();
    let lacks = has_right_paths && (1..all).contains(&real.len()) && others.len() <= 1;
    let is_root_only = matches!(entries, [(Some(_), path)] if path.is_empty());
    let is_a_path = |symbol: &Option<i64>| {
        *symbol > Some(1) && code.iter().any(|leaf| leaf.1.parse().ok() == *symbol)
    };
    let has_same_shape = entries
        .iter()
        .map(|e| &e.1)
        .eq(code.iter().map(|leaf| &leaf.1));
    let is_branch = |path: &str| {
        code.iter()
            .any(|leaf| leaf.1.len() > path.len() && leaf.1.starts_with(path))
    };
    let is_one_digit = |digit| paths(&|right, path| path == right.replace(['0', '1'], digit));

    let loose = [
        (&s::PATH_AS_SYMBOL, is_load && others.iter().any(is_a_path)),
        (&s::ROOT_ONLY, is_root_only),
        (
            &s::PATHS_EMPTY,
            real.len() == all && paths(&|_, path| path.is_empty()),
        ),
        (
            &s::REVERSED,
            real.len() > 1 && paths(&|right, path| path == reversed(right)),
        ),
        (
            &s::STEP_TWICE,
            [("00", "1"), ("0", "11"), ("00", "11")]
                .iter()
                .any(|(left, right)| {
                    paths(&|due, path| path == due.replace('0', left).replace('1', right))
                }),
        ),
        (&s::ONE_DIGIT, is_one_digit("0") || is_one_digit("1")),
        (
            &s::FIRST_BIT_LOST,
            paths(&|right, path| path == &right[1..]),
        ),
        (
            &s::LAST_BIT_LOST,
            paths(&|right, path| path == &right[..right.len() - 1]),
        ),
        (
            &s::ONE_STEP_ONLY,
            paths(&|right, path| path == &right[right.len() - 1..]),
        ),
        (&s::ONE_STEP_ONLY, paths(&|right, path| path == &right[..1])),
        (
            &s::LAST_BIT_WRONG,
            paths(&|right, path| {
                right.len() == path.len() && path.starts_with(&right[..right.len() - 1])
            }),
        ),
        (
            &s::PATHS_GROW,
            (is_load || others.is_empty())
                && real.iter().all(|&(at, path)| at > 0 || path == code[0].1)
                && paths(&|right, path| {
                    right == path || is_subsequence(right.as_bytes(), path.as_bytes())
                }),
        ),
        (
            &s::BRANCHES_ONLY,
            entries.len() == all - 1 && entries.iter().all(|entry| is_branch(&entry.1)),
        ),
        (
            &s::SYMBOLS_NOT_STORED,
            real.is_empty() && matches!(others[..], [Some(_)]),
        ),
        (&s::OTHER_SYMBOLS, has_same_shape && !lacks),
    ];
    let vague = [
        (
            &s::LEAVES_MISSING,
            lacks || (is_root_only && real.len() == 1),
        ),
        (&s::EXTRA_LEAVES, real.len() == all && !others.is_empty()),
        (&s::REPEATED, has_repeats),
        (
            &s::PATHS_WRONG,
            real.len() == all && entries.len() == all && !has_right_paths,
        ),
    ];
    let loose = loose.map(|(mistake, shows)| shows.then(|| Reading::of(mistake, Fit::Loose)));
    let vague = vague.map(|(mistake, shows)| shows.then(|| Reading::of(mistake, Fit::Vague)));
    let missing = lacks.then(|| missing_leaves(code, &places)).flatten();
    let missing = missing.map(|mistake| Reading::of(mistake, Fit::Loose));
    loose
        .into_iter()
        .chain([missing])
        .chain(vague)
        .flatten()
        .collect()
}

/// The pattern in which leaves are missing, if only those at `kept` in `code` are there.
pub fn missing_leaves(code: &[Leaf], kept: &[usize]) -> Option<&'static Diagnosis> {
    let (all, last) = (code.len(), code.len() - 1);
    let on_the_left = code.iter().filter(|leaf| leaf.1.starts_with('0')).count();
    let patterns = [
        (&s::LAST_LEAF_MISSING, Vec::from_iter(0..last)),
        (&s::FIRST_LEAF_MISSING, Vec::from_iter(1..all)),
        (&s::FIRST_LEAF_ONLY, vec![0]),
        (&s::LAST_LEAVES_ONLY, vec![last]),
        (
            &s::LAST_ON_EACH_SIDE,
            vec![on_the_left.saturating_sub(1), last],
        ),
        (&s::EVERY_OTHER_LEAF, Vec::from_iter((0..all).step_by(2))),
        (&s::EVERY_OTHER_LEAF, Vec::from_iter((1..all).step_by(2))),
    ];
    let found = patterns.into_iter().find(|pattern| pattern.1 == kept);
    found.map(|pattern| pattern.0)
}

/// The signs in an output that has no pairs of a symbol and a path.
fn line_signs(run: &Run, code: &[Leaf]) -> Vec<Reading> {
    let output = &run.outcome.output;
    let (lines, file) = (listing::lines(output), listing::file(code));
    let symbols: Vec<_> = code.iter().map(|leaf| leaf.0.to_string()).collect();
    let symbols = || symbols.iter().map(String::as_bytes);
    let paths = || code.iter().map(|leaf| leaf.1.as_bytes());
    let filled = || lines.iter().copied().filter(|line| !line.is_empty());
    let digits = |bytes: &[u8]| Vec::from_iter(bytes.iter().copied().filter(u8::is_ascii_digit));
    let is_unreadable = listing::parse(output).is_err();
    let has_odd_paths = is_unreadable
        && lines.len() == 2 * code.len()
        && lines.iter().copied().step_by(2).eq(symbols());
    let signs = [
        (&s::PATHS_EMPTY, filled().eq(symbols())),
        (&s::NO_SYMBOLS, filled().eq(paths())),
        (
            &s::EXTRA_LINES,
            is_unreadable && is_subsequence(&listing::lines(file.as_bytes()), &lines),
        ),
        (&s::PATHS_NOT_BITS, has_odd_paths),
        (
            &s::LAYOUT,
            is_unreadable && digits(output) == digits(file.as_bytes()),
        ),
    ];
    let shown = signs.into_iter().filter(|sign| sign.1);
    shown.map(|sign| Reading::of(sign.0, Fit::Loose)).collect()
}
