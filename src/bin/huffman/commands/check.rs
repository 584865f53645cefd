//! `huffman check`: puts the findings about a `.code` file into words.

use std::process::ExitCode;

use anyhow::Result;
use huffman::{Ambiguity, CodeCheck, HuffmanCode, Optimality, symbol_label};

use crate::args::CheckArgs;
use crate::files::Input;
use crate::terminal;

/// A check's answer, which is `Err` if the code fails it.
type Finding = Result<String, String>;

pub fn check(args: &CheckArgs) -> Result<ExitCode> {
    let file = Input::open(&args.code)?;
    let check = file.load(CodeCheck::read)?;
    let counts = args
        .text
        .as_ref()
        .map(|path| file.open_other(path)?.counts())
        .transpose()?;

    let given_a_code = |judge: &dyn Fn(&HuffmanCode) -> Finding| match &check.code {
        Some(code) => judge(code),
        None => Err("not checked, because the code is not prefix-free".into()),
    };
    let mut findings = vec![
        ("prefix-free", prefix_free(&check)),
        ("complete", given_a_code(&complete)),
        ("in preorder", in_preorder(&check)),
    ];
    if let Some(counts) = &counts {
        findings.push(("optimal", given_a_code(&|code| optimal(code, counts))));
    }

    let line = |(name, Ok(answer) | Err(answer)): &(&str, Finding)| {
        format!(
            "{name:13}{}\n",
            answer.replace('\n', &format!("\n{:13}", ""))
        )
    };
    let printed = terminal::print(findings.iter().map(line).collect::<String>());
    // A closed pipe must not turn a failed check into a success.
    match findings.iter().all(|(_, finding)| finding.is_ok()) {
        true => printed.map(|()| ExitCode::SUCCESS),
        false => Ok(ExitCode::FAILURE),
    }
}

fn prefix_free(check: &CodeCheck) -> Finding {
    let Some([(shorter, prefix), (longer, path)]) = &check.clash else {
        return Ok("yes".into());
    };
    let (shorter, longer) = (symbol_label(*shorter), symbol_label(*longer));
    let clash = match prefix == path {
        true => format!("{shorter} and {longer} both have the path {path}"),
        false => format!("{shorter} ({prefix}) is a prefix of {longer} ({path})"),
    };
    let consequence = match &check.ambiguity {
        Some(Ambiguity { bits, readings, .. }) => {
            let [one, other] = readings.each_ref().map(|reading| {
                let labels: Vec<_> = reading.iter().copied().map(symbol_label).collect();
                labels.join(" ")
            });
            format!("the bits {bits} have two readings: \"{one}\" and \"{other}\"")
        }
        None => format!(
            "no string of up to {} bits has two readings, but a decoder must look ahead",
            Ambiguity::MAX_BITS
        ),
    };
    Err(format!("no: {clash}\n{consequence}"))
}

fn complete(code: &HuffmanCode) -> Finding {
    match &code.paths()[..] {
        _ if code.is_complete() => Ok("yes".into()),
        [] => Ok("does not apply: the code is empty".into()),
        [(_, path)] if path.len() == 1 => Ok("does not apply: the code has only one symbol".into()),
        paths => Err(format!("no: no path begins with {}", unused_path(paths))),
    }
}

/// The shortest path that no symbol of an incomplete code begins with.
fn unused_path(paths: &[(u16, String)]) -> String {
    let siblings = paths.iter().flat_map(|(_, path)| {
        path.char_indices()
            .map(|(at, bit)| format!("{}{}", &path[..at], u8::from(bit == '0')))
    });
    let unused = siblings.filter(|turn| !paths.iter().any(|(_, path)| path.starts_with(turn)));
    unused.min_by_key(String::len).unwrap_or_default()
}

fn in_preorder(check: &CodeCheck) -> Finding {
    check.out_of_order.map_or(Ok("yes".into()), |symbol| {
        let label = symbol_label(symbol);
        Err(format!(
            "no: {label} belongs before the symbol above it, since 0 comes before 1"
        ))
    })
}

fn optimal(code: &HuffmanCode, counts: &[u64; 256]) -> Finding {
    let fault = match Optimality::of(code, counts) {
        Ok(fit) if fit.is_optimal() => return Ok(format!("yes: the text takes {} bits", fit.bits)),
        Ok(fit) => format!(
            "the text takes {} bits, but an optimal code needs only {}",
            fit.bits, fit.least_bits
        ),
        Err(error) => error.to_string(),
    };
    let mut fewer = *counts;
    fewer[usize::from(b'\n')] = counts[usize::from(b'\n')].saturating_sub(1);
    let note = match Optimality::of(code, &fewer) {
        Ok(fit) if fit.is_optimal() => {
            "\nit is optimal if one newline is not counted; CSE 123 does not count a final newline"
        }
        _ => "",
    };
    Err(format!("no: {fault}{note}"))
}
