//! The signs that a mistake leaves in a translation.

use std::collections::HashMap;

use super::is_usual;
use crate::judge::listing;
use crate::judge::trial::Trial;
use crate::outcome::CrashKind;
use crate::results::Verdict;
use crate::terms::Operation;

/// The most that one stray symbol or line end comes to.
const STRAY_BYTES: usize = 3;

/// Enough of a text that debug printing would not begin with it by chance.
const TELLING_BYTES: usize = 4;

pub fn lacks_last_symbol(trial: &Trial) -> bool {
    match trial.case.text() {
        [rest @ .., _] if !rest.is_empty() => trial.translated() == Some(rest),
        _ => false,
    }
}

/// Losing one particular byte looks the same wherever that byte comes last, but passes elsewhere.
pub fn usually_lacks_last_symbol(trials: &[Trial]) -> bool {
    let passed = trials
        .iter()
        .filter(|t| t.passed() && t.translated().is_some_and(|text| !text.is_empty()));
    is_usual(trials, lacks_last_symbol)
        && passed.count() <= trials.iter().filter(|t| lacks_last_symbol(t)).count()
}

/// Nothing was written, and what was printed begins as the answer does.
pub fn is_printed_instead(trial: &Trial) -> bool {
    let (outcome, printed) = (&trial.outcome, trial.outcome.printed.trim_ascii_end());
    let begins_alike = match trial.operation {
        Operation::Translate => {
            let shared = printed
                .iter()
                .zip(trial.case.text())
                .take_while(|(a, b)| a == b);
            shared.count() >= trial.case.text().len().clamp(1, TELLING_BYTES)
        }
        _ => {
            let first_leaves: Vec<_> = listing::lines(printed).into_iter().take(4).collect();
            listing::parse(&first_leaves.join(&b'\n')).is_ok_and(|leaves| leaves.len() == 2)
        }
    };
    trial.verdict == Verdict::Wrong && outcome.output.is_empty() && begins_alike
}

pub fn has_extra_at_end(trial: &Trial) -> bool {
    let extra = trial
        .translated()
        .and_then(|actual| actual.strip_prefix(trial.case.text()));
    extra.is_some_and(|extra| (1..=STRAY_BYTES).contains(&extra.len()))
}

pub fn reads_past_end(trial: &Trial) -> bool {
    trial.crashed(CrashKind::ReadPastEnd)
}

/// Code that is lost in the tree also runs out of bits, or writes something odd at the
/// end. So those signs count only if what it writes is usually the text, as far as it goes.
pub fn is_otherwise_whole(trials: &[Trial]) -> bool {
    let translations = trials
        .iter()
        .filter(|t| t.operation == Operation::Translate);
    let (whole, garbled): (Vec<_>, Vec<_>) = translations.partition(|trial| {
        let (expected, actual) = (trial.case.text(), &trial.outcome.output);
        expected.starts_with(actual) || actual.starts_with(expected) || is_encoded_as_text(trial)
    });
    whole.len() > 4 * garbled.len()
}

/// Each byte is there, but some above 127 in a form that a character would take.
pub fn is_encoded_as_text(trial: &Trial) -> bool {
    let expected = trial.case.text();
    if trial.operation != Operation::Translate || expected.is_ascii() {
        return false;
    }
    let Some(actual) = trial.translated() else {
        return trial.crashed(CrashKind::NotText);
    };
    // Every place in `actual` that the bytes so far can have led to.
    let mut places = vec![0];
    for &byte in expected {
        let forms = forms_of(byte);
        let after = |&at: &usize| {
            let fitting = forms
                .iter()
                .filter(move |form| actual[at..].starts_with(form));
            fitting.map(move |form| at + form.len())
        };
        places = places.iter().flat_map(after).collect();
        places.sort_unstable();
        places.dedup();
        places.truncate(8);
    }
    places.contains(&actual.len()) || actual == String::from_utf8_lossy(expected).as_bytes()
}

/// The byte itself; as Latin-1; widened with its sign, as Java's `byte` is; and replaced.
fn forms_of(byte: u8) -> Vec<Vec<u8>> {
    let mut forms = vec![vec![byte]];
    if !byte.is_ascii() {
        let characters = [
            u32::from(byte),
            0xff00 | u32::from(byte),
            0xfffd,
            u32::from(b'?'),
        ];
        forms.extend(
            characters
                .into_iter()
                .filter_map(char::from_u32)
                .map(|c| c.to_string().into()),
        );
    }
    forms
}

pub fn is_spelt_in_digits(trial: &Trial) -> bool {
    let (expected, Some(actual)) = (trial.case.text(), trial.translated()) else {
        return false;
    };
    let digits = || {
        actual
            .iter()
            .copied()
            .filter(|byte| !b" ,\r\n[]".contains(byte))
    };
    let unsigned = expected
        .iter()
        .flat_map(|byte| byte.to_string().into_bytes());
    let signed = expected
        .iter()
        .flat_map(|byte| byte.cast_signed().to_string().into_bytes());
    !expected.is_empty() && (digits().eq(unsigned) || digits().eq(signed))
}

/// It is what the bits say when each is flipped. They may then end inside a path.
pub fn is_mirrored(trial: &Trial) -> bool {
    let actual = &trial.outcome.output;
    if actual.is_empty() || (trial.translated().is_none() && !reads_past_end(trial)) {
        return false;
    }
    let bytes: HashMap<&str, u8> = trial
        .golden
        .iter()
        .map(|(byte, path)| (&**path, *byte))
        .collect();
    let mut path = String::new();
    let mirrored = trial.bits().filter_map(|bit| {
        path.push(if bit == '0' { '1' } else { '0' });
        let byte = *bytes.get(&*path)?;
        path.clear();
        Some(byte)
    });
    mirrored.eq(actual.iter().copied())
}
