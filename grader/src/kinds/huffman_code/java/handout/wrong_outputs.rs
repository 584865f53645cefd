//! Outputs that a wrong answer might give on a probe. The judge decides what each one means.

use std::collections::BTreeSet;

use huffman_judge::{Input, Leaf, Operation, known_outputs};

/// The symbols that answers commonly keep in a branch.
const PLACEHOLDERS: [i32; 6] = [-1, 0, 32, 42, 256, 65535];

pub fn of(operation: Operation, probe: &Input) -> BTreeSet<Vec<u8>> {
    let (known_from, mut outputs) = match operation {
        Operation::Build | Operation::Load | Operation::Reuse => (Operation::Load, codes(probe)),
        Operation::Translate => (Operation::Translate, texts(probe.text())),
    };
    let known = known_outputs().into_iter();
    let known = known.filter(|known| known.0 == known_from && known.1 == *probe);
    outputs.extend(known.map(|known| known.2));
    outputs
}

fn texts(text: &[u8]) -> BTreeSet<Vec<u8>> {
    let forms: [fn(u8) -> Vec<u8>; 7] = [
        |byte| vec![byte],
        |byte| char::from(byte).to_string().into(),
        |byte| String::from_utf16_lossy(&[byte.cast_signed() as u16]).into(),
        |byte| String::from_utf8_lossy(&[byte]).as_bytes().into(),
        |byte| vec![if byte.is_ascii() { byte } else { b'?' }],
        |byte| byte.to_string().into(),
        |byte| format!("{}\n", char::from(byte)).into(),
    ];
    let mut texts = BTreeSet::new();
    let (most, last) = text.split_at(text.len().saturating_sub(1));
    for form in forms {
        let written = |symbols: &[u8]| Vec::from_iter(symbols.iter().flat_map(|&byte| form(byte)));
        texts.extend([written(text), written(most)]);
        texts.extend([
            [most, &written(last)].concat(),
            [&written(most), last].concat(),
        ]);
        for stray in PLACEHOLDERS
            .map(|symbol| symbol as u8)
            .into_iter()
            .chain(*b"\n")
        {
            texts.extend([
                [written(text), form(stray)].concat(),
                [form(stray), written(text)].concat(),
            ]);
        }
    }
    texts.extend([
        [text, last].concat(),
        [text, "\u{ffff}".as_bytes()].concat(),
    ]);
    if text.is_ascii() {
        for at in 0..text.len() {
            texts.extend([text[..at].to_vec(), text[at..].to_vec()]);
        }
        // Code that never goes back to the root writes its first symbol for each bit.
        texts.extend((2..50).map(|times| text[..text.len().min(1)].repeat(times)));
    }
    texts
}

fn codes(probe: &Input) -> BTreeSet<Vec<u8>> {
    let flip = |path: &str| path.replace('0', "x").replace('1', "0").replace('x', "1");
    let mirrored = probe
        .code
        .iter()
        .rev()
        .map(|(byte, path)| (*byte, flip(path)));
    let mut codes = BTreeSet::new();
    for code in [probe.code.clone(), mirrored.collect()] {
        let signed = |(byte, path): &Leaf| (i32::from(byte.cast_signed()), path.clone());
        let leaves = Vec::from_iter(code.iter().map(signed));
        let mut listings = vec![leaves.clone()];
        if probe.text().is_ascii() {
            listings.extend(with_other_paths(&leaves));
            listings.extend(with_placeholders(&leaves));
            listings.extend(spines(probe));
        }
        codes.extend(listings.iter().map(|entries| file(entries)));
        let as_character = |(byte, path): &Leaf| format!("{}\n{path}\n", char::from(*byte));
        codes.insert(String::from_iter(code.iter().map(as_character)).into());
    }
    codes
}

/// A symbol, which need not be a byte, and its path.
type Line = (i32, String);

fn file(entries: &[Line]) -> Vec<u8> {
    let lines = entries
        .iter()
        .map(|(symbol, path)| format!("{symbol}\n{path}\n"));
    String::from_iter(lines).into()
}

/// Some leaves are left out, or all have paths that are changed in one way.
fn with_other_paths(leaves: &[Line]) -> Vec<Vec<Line>> {
    let changes: [fn(&str) -> String; 7] = [
        |path| path.chars().rev().collect(),
        |path| format!("0{path}"),
        |path| format!("1{path}"),
        |path| path[..path.len() - 1].into(),
        |path| path[..1].into(),
        |path| path[path.len() - 1..].into(),
        |path| u8::from_str_radix(path, 2).map_or(String::new(), |number| format!("{number:b}")),
    ];
    let changed = |change: fn(&str) -> String| {
        Vec::from_iter(leaves.iter().map(|(symbol, path)| (*symbol, change(path))))
    };
    let subset = |chosen: usize| {
        let kept = leaves
            .iter()
            .enumerate()
            .filter(|(at, _)| chosen >> at & 1 == 1);
        Vec::from_iter(kept.map(|(_, leaf)| leaf.clone()))
    };
    let mut listings = Vec::from(changes.map(changed));
    // A step that is never taken off again stays in every later path.
    let (mut grown, mut before) = (String::new(), "");
    listings.push(Vec::from_iter(leaves.iter().map(|(symbol, path)| {
        let same = path.bytes().zip(before.bytes()).take_while(|(a, b)| a == b);
        grown += &path[same.count()..];
        before = path;
        (*symbol, grown.clone())
    })));
    listings.extend((0..1 << leaves.len()).map(subset));
    listings
}

/// Branches are listed too, or alone, or leaves have lost their symbols.
fn with_placeholders(leaves: &[Line]) -> Vec<Vec<Line>> {
    let above = leaves
        .iter()
        .flat_map(|(_, path)| (0..path.len()).map(|depth| &path[..depth]));
    let branches = BTreeSet::from_iter(above);
    let mut listings = Vec::from_iter(leaves.iter().map(|leaf| vec![(leaf.0, String::new())]));
    let as_symbol = |(_, path): &Line| Some(vec![(path.parse().ok()?, String::new())]);
    listings.extend(leaves.iter().filter_map(as_symbol));
    for symbol in PLACEHOLDERS {
        let mut all = Vec::from_iter(branches.iter().map(|&path| (symbol, path.to_owned())));
        listings.extend([all[..1].to_vec(), all.clone()]);
        listings.push(Vec::from_iter(
            leaves.iter().map(|leaf| (symbol, leaf.1.clone())),
        ));
        all.extend_from_slice(leaves);
        // A branch is listed before, between or after its children.
        for mark in ["", "0~", "~"] {
            all.sort_by_key(|(_, path)| format!("{path}{mark}"));
            listings.push(all.clone());
        }
    }
    listings
}

/// Trees in which every branch has a leaf as one child, with the lightest leaf on top.
fn spines(probe: &Input) -> Vec<Vec<Line>> {
    let mut bytes = Vec::from_iter(probe.code.iter().map(|leaf| leaf.0));
    bytes.sort_by_key(|&byte| probe.count(byte));
    let spine = |(trunk, swaps_the_last): ((&str, &str), bool)| {
        let (down, aside) = trunk;
        let mut paths = Vec::from_iter((1..bytes.len()).map(|at| down.repeat(at - 1) + aside));
        paths.push(down.repeat(bytes.len() - 1));
        if swaps_the_last {
            paths.swap(bytes.len() - 2, bytes.len() - 1);
        }
        let mut leaves = Vec::from_iter(bytes.iter().map(|&byte| i32::from(byte)).zip(paths));
        leaves.sort_by(|a: &Line, b| a.1.cmp(&b.1));
        leaves
    };
    let trunks = [("0", "1"), ("1", "0")].into_iter();
    trunks
        .flat_map(|trunk| [(trunk, false), (trunk, true)])
        .map(spine)
        .collect()
}
