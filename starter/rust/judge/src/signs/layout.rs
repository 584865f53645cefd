//! Finds the symbols and paths in a saved code whose lines may be in the wrong form.

use std::collections::BTreeSet;

use super::{Fit, Reading};
use crate::diagnoses::{Diagnosis, saving as s};
use crate::input::Leaf;
use crate::listing;

/// More than any tree over bytes has, branches included.
const MOST_ENTRIES: usize = 1100;

/// A symbol, which may be outside 0 to 255 or no number at all, and its path.
pub type Entry = (Option<i64>, String);

/// Each way to find entries in `output`, with the mistakes of form that it assumes.
pub fn entries(output: &[u8]) -> Vec<(Reading, Vec<Entry>)> {
    let text = String::from_utf8_lossy(output);
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '-');
    let numbers: Vec<_> = words.filter(|word| word.parse::<f64>().is_ok()).collect();
    let reading = |mistakes: &[&'static Diagnosis], fit| {
        let mistakes = mistakes.to_vec();
        Reading { mistakes, fit }
    };
    let mut found = vec![(reading(&[], Fit::Exact), on_lines(output))];
    if listing::parse(output).is_err() {
        found.extend([
            (
                reading(&[&s::PATH_FIRST], Fit::Exact),
                pairs(&numbers, true),
            ),
            (reading(&[&s::LAYOUT], Fit::Exact), pairs(&numbers, false)),
            (reading(&[&s::CHARACTERS], Fit::Loose), characters(output)),
        ]);
    }
    let found = found.into_iter();
    let found = found.filter_map(|(reading, entries)| Some(cleaned(reading, entries?)));
    found.collect()
}

/// The entries as they stand, one line for the symbol and one for the path.
pub fn on_lines(output: &[u8]) -> Option<Vec<Entry>> {
    let text = String::from_utf8_lossy(output);
    pairs(
        &Vec::from_iter(text.trim_end().lines().map(str::trim_end)),
        false,
    )
}

/// The entries as leaves, if every symbol is a byte.
pub fn leaves(entries: &[Entry]) -> Option<Vec<Leaf>> {
    let leaf = |(symbol, path): &Entry| Some((u8::try_from((*symbol)?).ok()?, path.clone()));
    entries.iter().map(leaf).collect()
}

fn pairs(items: &[&str], path_is_first: bool) -> Option<Vec<Entry>> {
    let entry = |pair: &[&str]| {
        let (first, second) = (pair[0], pair.get(1).copied().unwrap_or_default());
        let (symbol, path) = if path_is_first {
            (second, first)
        } else {
            (first, second)
        };
        listing::is_path(path).then(|| (symbol.parse().ok(), path.to_owned()))
    };
    let is_bounded = (1..=2 * MOST_ENTRIES).contains(&items.len());
    is_bounded.then(|| items.chunks(2).map(entry).collect())?
}

/// Entries whose symbols are written as characters, with or without a line of their own.
fn characters(output: &[u8]) -> Option<Vec<Entry>> {
    let text: String = match std::str::from_utf8(output) {
        Ok(text) => text.into(),
        Err(_) => output.iter().map(|&byte| char::from(byte)).collect(),
    };
    let mut rest = text.as_str();
    let mut entries = Vec::new();
    while let Some(symbol) = rest.chars().next().filter(|_| entries.len() < MOST_ENTRIES) {
        rest = rest[symbol.len_utf8()..].trim_start();
        let (path, after) = rest.split_once('\n').unwrap_or((rest, ""));
        let path = Some(path.trim_end()).filter(|path| listing::is_path(path))?;
        entries.push((Some(i64::from(u32::from(symbol))), path.into()));
        rest = after;
    }
    Some(entries)
}

/// Takes out repeats, branches and signs, and adds a mistake to `reading` for each.
fn cleaned(mut reading: Reading, mut entries: Vec<Entry>) -> (Reading, Vec<Entry>) {
    let (mut seen, listed) = (BTreeSet::new(), entries.len());
    entries.retain(|entry| seen.insert(entry.clone()));
    if entries.len() < listed {
        reading.mistakes.push(&s::REPEATED);
    }

    // Listed branches leave a whole tree behind when they are taken out. Wrong paths do not.
    let paths: BTreeSet<_> = entries.iter().map(|entry| entry.1.clone()).collect();
    let is_branch = |path: &str| {
        ["0", "1"].iter().all(|bit| {
            let child = format!("{path}{bit}");
            paths
                .range(child.clone()..)
                .next()
                .is_some_and(|next| next.starts_with(&child))
        })
    };
    let rest: Vec<_> = entries
        .iter()
        .filter(|entry| !is_branch(&entry.1))
        .cloned()
        .collect();
    let shape = Vec::from_iter(rest.iter().map(|entry| (0, entry.1.clone())));
    if rest.len() < entries.len() && listing::is_full_tree(&listing::in_preorder(&shape)) {
        reading.mistakes.push(&s::BRANCHES_LISTED);
        entries = rest;
    }

    let mut is_signed = false;
    for (symbol, _) in &mut entries {
        if let Some(negative @ -128..0) = symbol {
            (*negative, is_signed) = (*negative + 256, true);
        }
    }
    let has_high_bytes = entries.len() > 1 && is_signed;
    reading
        .mistakes
        .extend(has_high_bytes.then_some(&s::NEGATIVE));
    (reading, entries)
}
