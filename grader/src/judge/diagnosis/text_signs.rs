//! The signs that a mistake leaves in a translation.

use std::collections::HashMap;

use super::is_usual;
use crate::judge::judged_run::JudgedRun;
use crate::judge::listing;
use crate::model::{CrashKind, Operation, Verdict};

/// The most that one stray symbol or line end comes to.
const STRAY_BYTES: usize = 3;

/// Enough of a text that debug printing would not begin with it by chance.
const TELLING_BYTES: usize = 4;

pub fn lacks_last_symbol(run: &JudgedRun) -> bool {
    match run.case.text() {
        [rest @ .., _] if !rest.is_empty() => run.translated() == Some(rest),
        _ => false,
    }
}

/// Losing one particular byte looks the same wherever that byte comes last, but passes elsewhere.
pub fn usually_lacks_last_symbol(runs: &[JudgedRun]) -> bool {
    let passed = runs
        .iter()
        .filter(|t| t.passed() && t.translated().is_some_and(|text| !text.is_empty()));
    is_usual(runs, lacks_last_symbol)
        && passed.count() <= runs.iter().filter(|t| lacks_last_symbol(t)).count()
}

/// Nothing was written, and what was printed begins as the answer does.
pub fn is_printed_instead(run: &JudgedRun) -> bool {
    let (outcome, printed) = (&run.outcome, run.outcome.printed.trim_ascii_end());
    let begins_alike = match run.operation {
        Operation::Translate => {
            let shared = printed
                .iter()
                .zip(run.case.text())
                .take_while(|(a, b)| a == b);
            shared.count() >= run.case.text().len().clamp(1, TELLING_BYTES)
        }
        _ => {
            let first_leaves: Vec<_> = listing::lines(printed).into_iter().take(4).collect();
            listing::parse(&first_leaves.join(&b'\n')).is_ok_and(|leaves| leaves.len() == 2)
        }
    };
    run.verdict == Verdict::Wrong && outcome.output.is_empty() && begins_alike
}

pub fn has_extra_at_end(run: &JudgedRun) -> bool {
    let extra = run
        .translated()
        .and_then(|actual| actual.strip_prefix(run.case.text()));
    extra.is_some_and(|extra| (1..=STRAY_BYTES).contains(&extra.len()))
}

pub fn reads_past_end(run: &JudgedRun) -> bool {
    run.crashed(CrashKind::ReadPastEnd)
}

/// Code that is lost in the tree also runs out of bits, or writes something odd at the
/// end. So those signs count only if what it writes is usually the text, as far as it goes.
pub fn is_otherwise_whole(runs: &[JudgedRun]) -> bool {
    let translations = runs.iter().filter(|t| t.operation.translates());
    let (whole, garbled): (Vec<_>, Vec<_>) = translations.partition(|run| {
        let (expected, actual) = (run.case.text(), &run.outcome.output);
        expected.starts_with(actual) || actual.starts_with(expected) || is_encoded_as_text(run)
    });
    whole.len() > 4 * garbled.len()
}

/// Each byte is there, but some above 127 in a form that a character would take.
pub fn is_encoded_as_text(run: &JudgedRun) -> bool {
    let expected = run.case.text();
    if !run.operation.translates() || expected.is_ascii() {
        return false;
    }
    let Some(actual) = run.translated() else {
        return run.crashed(CrashKind::NotText);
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

pub fn is_spelt_in_digits(run: &JudgedRun) -> bool {
    let (expected, Some(actual)) = (run.case.text(), run.translated()) else {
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
pub fn is_mirrored(run: &JudgedRun) -> bool {
    let actual = &run.outcome.output;
    if actual.is_empty() || (run.translated().is_none() && !reads_past_end(run)) {
        return false;
    }
    let bytes: HashMap<&str, u8> = run
        .golden
        .iter()
        .map(|(byte, path)| (&**path, *byte))
        .collect();
    let mut path = String::new();
    let mirrored = run.bits().filter_map(|bit| {
        path.push(if bit == '0' { '1' } else { '0' });
        let byte = *bytes.get(&*path)?;
        path.clear();
        Some(byte)
    });
    mirrored.eq(actual.iter().copied())
}
