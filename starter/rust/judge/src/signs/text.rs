//! The signs that mistakes leave in a translation.
//!
//! A translation can go wrong in three steps: in which bits it follows, in which of the symbols
//! it writes, and in the form that it writes them in. A reading has at most one mistake of each.

use std::collections::BTreeMap;

use super::{Fit, Reading, is_subsequence};
use crate::diagnoses::{Diagnosis, any_method, translating as t};
use crate::input::{Input, spell};
use crate::listing::flipped;
use crate::outcome::CrashKind;
use crate::run::{Run, Verdict};

type Mistake = Option<&'static Diagnosis>;

/// The most that one stray symbol or line end comes to.
const STRAY_BYTES: usize = 3;

/// Of a longer message, only this many symbols are tried with each way of misreading the bits.
const MOST_SYMBOLS: usize = 300;

pub fn readings(run: &Run) -> Vec<Reading> {
    let (text, output) = (run.input.text(), &run.outcome.output[..]);
    if run.crashed(CrashKind::NotText) && !text.is_ascii() {
        return vec![Reading::of(&t::AS_TEXT, Fit::Exact)];
    }
    let ran_out = run.crashed(CrashKind::ReadPastEnd);
    if run.verdict != Verdict::Wrong && !ran_out {
        return Vec::new();
    }
    let mut readings = Vec::new();
    let mut add = |mistakes: [Mistake; 3], fit| {
        let mistakes: Vec<_> = mistakes.into_iter().flatten().collect();
        if !mistakes.is_empty() {
            readings.push(Reading { mistakes, fit });
        }
    };
    if ran_out {
        if let Some(form) = form_of(text, output) {
            add([None, Some(&t::READ_PAST_END), form], Fit::Exact);
        }
    } else {
        for (choice, symbols, stray) in choices(text) {
            let lengths = stray.filter_map(|stray| output.len().checked_sub(stray));
            for form in lengths.filter_map(|length| form_of(&symbols, &output[..length])) {
                add([None, choice, form], Fit::Exact);
            }
        }
    }
    for (mistake, symbols) in misreadings(&run.input) {
        // What a crash has cut short, or what is cut here, can only be compared as far as it goes.
        if ran_out || text.len() > MOST_SYMBOLS {
            let shared = output.len().min(symbols.len().saturating_sub(1));
            if output[..shared] == symbols[..shared] && (ran_out || shared > 0) {
                add([Some(mistake), None, None], Fit::Loose);
            }
        } else if let Some(form) = form_of(&symbols, output).filter(|_| !output.is_empty()) {
            add([Some(mistake), None, form], Fit::Loose);
        } else if let [most @ .., _] = &symbols[..] {
            // The loop that loses a bit at each leaf also writes each symbol one turn late.
            let late = Some(&t::LAST_DROPPED).filter(|_| *mistake == any_method::SWAPPED);
            if let Some(form) = form_of(most, output).filter(|_| !output.is_empty()) {
                add([Some(mistake), late, form], Fit::Loose);
            }
        }
    }
    if !ran_out && !output.is_empty() {
        readings.extend(general_signs(run));
    } else if !ran_out {
        readings.push(Reading::of(&t::STOPS_EARLY, Fit::Vague));
    }
    readings
}

/// Whether the output shows that the right leaves were reached, however they were written.
pub fn follows_the_code(run: &Run) -> bool {
    const TELLING_SYMBOLS: usize = 4;
    let is_exact = |reading: &Reading| reading.fit == Fit::Exact && !reading.has(&t::FIRST_ONLY);
    run.outcome.output.len() >= TELLING_SYMBOLS && readings(run).iter().any(is_exact)
}

/// Which symbols each mistake writes, and how many stray bytes may follow them.
pub(super) fn choices(text: &[u8]) -> Vec<(Mistake, Vec<u8>, std::ops::RangeInclusive<usize>)> {
    let stray = || 1..=STRAY_BYTES;
    let mut choices = vec![
        (None, text.to_vec(), 0..=0),
        (Some(&t::EXTRA_AT_END), text.to_vec(), stray()),
    ];
    let ([first, rest @ ..], [most @ .., _]) = (text, text) else {
        return choices;
    };
    let mut without_repeats = text.to_vec();
    without_repeats.dedup();
    let twice = text.iter().flat_map(|&byte| [byte, byte]);
    let exact = [
        (&t::LAST_DROPPED, most.to_vec()),
        (&t::FIRST_DROPPED, rest.to_vec()),
        (&t::FIRST_ONLY, vec![*first]),
        (&t::BACKWARDS, text.iter().rev().copied().collect()),
        (&t::TWICE, twice.collect()),
        (&t::REPEATS_DROPPED, without_repeats),
    ];
    choices.extend(exact.map(|(mistake, symbols)| (Some(mistake), symbols, 0..=0)));
    choices.push((Some(&t::LAST_WRONG), most.to_vec(), stray()));
    choices
}

/// The symbols that the bits stand for when they are misread in each way.
pub(super) fn misreadings(input: &Input) -> Vec<(&'static Diagnosis, Vec<u8>)> {
    let text = &input.text()[..input.text().len().min(MOST_SYMBOLS)];
    let bits = spell(&input.code, text).unwrap_or_default();
    let every_other = |from| bits.chars().skip(from).step_by(2).collect::<String>();
    // A second bit is read whenever the first one is not `digit`.
    let read_again_unless = |digit: char| {
        let (mut rest, mut kept) = (bits.chars(), String::new());
        while let Some(bit) = rest.next() {
            let is_step = bit == digit || rest.next().is_some_and(|second| second != digit);
            kept.extend(is_step.then_some(bit));
        }
        kept
    };
    let said = |bits: &str| cut_into_paths(input, bits, 0);
    let one_bit_each = bits.chars().flat_map(|bit| said(&bit.to_string()));
    let kept_all_the_way = bits.chars().filter_map(|bit| {
        let mut leaves = input.code.iter();
        leaves.find(|leaf| leaf.1.chars().all(|step| step == bit))
    });
    vec![
        (&any_method::SWAPPED, said(&flipped(&bits))),
        (&t::ONE_WAY, said(&"0".repeat(bits.len()))),
        (&t::ONE_WAY, said(&"1".repeat(bits.len()))),
        (&t::BIT_LOST_AT_LEAF, cut_into_paths(input, &bits, 1)),
        (&t::FIRST_BIT_LOST, said(bits.get(1..).unwrap_or_default())),
        (&t::READS_TWICE, said(&every_other(0))),
        (&t::READS_TWICE, said(&every_other(1))),
        (&t::READS_TWICE, said(&read_again_unless('0'))),
        (&t::READS_TWICE, said(&read_again_unless('1'))),
        (&t::RESTARTS, one_bit_each.collect()),
        (&t::BIT_KEPT, kept_all_the_way.map(|leaf| leaf.0).collect()),
    ]
}

/// The bytes of the listed paths that `bits` is made of, with `gap` bits between each two.
fn cut_into_paths(input: &Input, mut bits: &str, gap: usize) -> Vec<u8> {
    let next = || {
        // The list is sorted, so only the last path that is not after `bits` can begin it.
        let at = input.code.partition_point(|leaf| *leaf.1 <= *bits);
        let (byte, path) = input.code[..at].last().filter(|leaf| !leaf.1.is_empty())?;
        bits = bits.strip_prefix(&**path)?.get(gap..).unwrap_or_default();
        Some(*byte)
    };
    std::iter::from_fn(next).collect()
}

/// Some if `output` is `symbols` in some form, with the mistake if that is not the right form.
fn form_of(symbols: &[u8], output: &[u8]) -> Option<Mistake> {
    if symbols == output {
        Some(None)
    } else if symbols.is_empty() || output.is_empty() {
        None
    } else if is_encoded_as_text(symbols, output) {
        Some(Some(&t::AS_TEXT))
    } else if is_spelt_in_digits(symbols, output) {
        Some(Some(&t::AS_NUMBERS))
    } else {
        is_separated(symbols, output).then_some(Some(&t::SEPARATED))
    }
}

/// Each byte is there, but some above 127 are in a form that a character would take.
fn is_encoded_as_text(symbols: &[u8], output: &[u8]) -> bool {
    if symbols.is_ascii() {
        return false;
    }
    // Every place in `output` that the symbols so far can have led to.
    let mut places = vec![0];
    for &byte in symbols {
        let forms = forms_of(byte);
        let after = |&at: &usize| {
            let fitting = forms.iter().filter(move |f| output[at..].starts_with(f));
            fitting.map(move |form| at + form.len())
        };
        places = places.iter().flat_map(after).collect();
        places.sort_unstable();
        places.dedup();
        places.truncate(8);
        if places.is_empty() {
            break;
        }
    }
    places.contains(&output.len()) || output == String::from_utf8_lossy(symbols).as_bytes()
}

/// The byte itself; as Latin-1; widened with its sign, as Java's `byte` is; and replaced.
fn forms_of(byte: u8) -> Vec<Vec<u8>> {
    let mut forms = vec![vec![byte]];
    if !byte.is_ascii() {
        let widened = char::from_u32(0xff00 | u32::from(byte)).unwrap_or('?');
        let characters = [char::from(byte), widened, char::REPLACEMENT_CHARACTER, '?'];
        forms.extend(characters.map(|character| character.to_string().into_bytes()));
    }
    forms
}

fn is_spelt_in_digits(symbols: &[u8], output: &[u8]) -> bool {
    let digits = || output.iter().copied().filter(|b| !b" ,\r\n[]".contains(b));
    let spelt = |number: fn(&u8) -> String| {
        let spelling = symbols.iter().flat_map(|byte| number(byte).into_bytes());
        digits().eq(spelling)
    };
    spelt(u8::to_string) || spelt(|&byte| (byte as i8).to_string())
}

/// The same one to three bytes stand before every symbol, or after every symbol, or between them.
fn is_separated(symbols: &[u8], output: &[u8]) -> bool {
    let has_gaps = |gap: usize, output: &[u8]| {
        let (pieces, between) = (output.chunks(1 + gap), output.get(1..=gap));
        pieces.len() == symbols.len()
            && (pieces.zip(symbols)).all(|(piece, symbol)| {
                piece[0] == *symbol && (piece.len() == 1 || Some(&piece[1..]) == between)
            })
    };
    let fits = |gap| has_gaps(gap, output) || has_gaps(gap, output.get(gap..).unwrap_or_default());
    symbols.len() > 1 && (1..=STRAY_BYTES).any(fits)
}

/// What can be said of an output that no one mistake predicts.
fn general_signs(run: &Run) -> Vec<Reading> {
    let (text, output) = (run.input.text(), &run.outcome.output[..]);
    let start = &text[..text.len().min(MOST_SYMBOLS)];
    let bits = spell(&run.input.code, start).map_or(0, |bits| bits.len());
    let mut written_as = BTreeMap::new();
    let is_renamed = text.len() == output.len()
        && (text.iter().zip(output)).all(|(a, b)| *written_as.entry(a).or_insert(b) == b);
    let growing = (1..=start.len()).flat_map(|length| &start[..length]);
    let is_stuck = output.iter().all(|byte| Some(byte) == text.first());
    let extra_at_start = output.strip_suffix(text).map(<[u8]>::len);

    let loose = [
        (
            &t::EXTRA_AT_START,
            matches!(extra_at_start, Some(1..=STRAY_BYTES)),
        ),
        (&t::FIRST_ONLY, is_stuck && text.len() != output.len()),
        (&t::REWRITTEN, growing.eq(output)),
        (
            &t::EVERY_BIT,
            [bits, bits + text.len()].contains(&output.len()),
        ),
        (&t::STOPS_EARLY, text.starts_with(output)),
        (&t::ONLY_THE_END, text.ends_with(output)),
        (&t::MUCH_EXTRA_AT_END, output.starts_with(text)),
        (&t::OTHER_SYMBOLS, is_renamed),
    ];
    let vague = [
        (&t::SYMBOLS_SKIPPED, is_subsequence(output, text)),
        (&t::SYMBOLS_ADDED, is_subsequence(text, output)),
    ];
    let loose = loose.map(|(mistake, shows)| shows.then(|| Reading::of(mistake, Fit::Loose)));
    let vague = vague.map(|(mistake, shows)| shows.then(|| Reading::of(mistake, Fit::Vague)));
    loose.into_iter().chain(vague).flatten().collect()
}
