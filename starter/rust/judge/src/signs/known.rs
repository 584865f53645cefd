//! The exact outputs that common mistakes give on the fixed probes, for a checker in another
//! language that can only run a probe and compare.

use std::sync::Arc;

use super::code::reversed;
use super::{readings, text};
use crate::diagnoses::Diagnosis;
use crate::input::{Input, Leaf};
use crate::listing::{file, flipped, in_preorder, with_paths};
use crate::method::Operation;
use crate::outcome::Outcome;
use crate::probes;
use crate::run::Run;

/// An operation, a probe, a wrong output, and the mistake that the judge reads in it.
///
/// The outputs for `load` hold for `build` too, if the first tree removed goes on the left.
pub fn known_outputs() -> Vec<(Operation, Input, Vec<u8>, &'static Diagnosis)> {
    let (plain, high) = (probes::plain(), probes::high_bytes());
    let as_text = String::from_iter(high.text().iter().map(|&byte| char::from(byte)));
    let signed = listed(&high.code, |byte, path| format!("{}\n{path}\n", byte as i8));
    let mut outputs = vec![
        (Operation::Translate, &high, as_text.into_bytes()),
        (Operation::Load, &high, signed.into_bytes()),
    ];
    let texts = wrong_texts(&plain).into_iter();
    outputs.extend(texts.map(|output| (Operation::Translate, &plain, output)));
    let codes = wrong_codes(&plain.code).into_iter();
    outputs.extend(codes.map(|output| (Operation::Load, &plain, output.into_bytes())));

    let judged = |(operation, input, output): (Operation, &Input, Vec<u8>)| {
        let outcome = Outcome {
            output,
            ..Outcome::default()
        };
        let run = Run::new(operation, Arc::new(input.clone()), outcome, false);
        let mistake = readings(&run).first()?.mistakes[0];
        Some((operation, input.clone(), run.outcome.output, mistake))
    };
    outputs.into_iter().filter_map(judged).collect()
}

fn wrong_texts(input: &Input) -> Vec<Vec<u8>> {
    let text = input.text();
    let each = |form: fn(u8) -> String| String::from_iter(text.iter().map(|&b| form(b))).into();
    let mut outputs = vec![
        Vec::new(),
        [text, b"\n"].concat(),
        input.bits().into(),
        each(|byte| byte.to_string()),
        each(|byte| format!("{byte}\n")),
        each(|byte| format!("{}\n", char::from(byte))),
        each(|byte| format!("{} ", char::from(byte))),
    ];
    outputs.extend(text::choices(text).into_iter().map(|choice| choice.1));
    outputs.extend(text::misreadings(input).into_iter().map(|(_, said)| said));
    outputs
}

fn wrong_codes(code: &[Leaf]) -> Vec<String> {
    let changes: [fn(&str) -> String; 9] = [
        flipped,
        reversed,
        |path| format!("0{path}"),
        |path| format!("{path}0"),
        |path| format!("{path}1"),
        |path| path[1..].into(),
        |path| "0".repeat(path.len()),
        |path| "1".repeat(path.len()),
        |_| String::new(),
    ];
    let forms: [fn(u8, &str) -> String; 5] = [
        |byte, path| format!("{byte} {path}\n"),
        |byte, path| format!("{byte}{path}\n"),
        |byte, path| format!("{path}\n{byte}\n"),
        |byte, path| format!("{}\n{path}\n", char::from(byte)),
        |byte, path| format!("{}{path}\n", char::from(byte)),
    ];
    let mut by_symbol = code.to_vec();
    by_symbol.sort();
    let mut codes = vec![
        Vec::new(),
        by_symbol,
        code.iter().rev().cloned().collect(),
        in_preorder(&with_paths(code, flipped)),
        code[..1].into(),
        code[1..].into(),
        code[..code.len() - 1].into(),
    ];
    codes.extend(changes.map(|change| with_paths(code, change)));
    let files = codes.iter().map(|code| file(code));
    files.chain(forms.map(|form| listed(code, form))).collect()
}

fn listed(code: &[Leaf], form: fn(u8, &str) -> String) -> String {
    code.iter().map(|(byte, path)| form(*byte, path)).collect()
}
