//! `huffman explain`: prints an explanation as a report or as JSON, and draws its tree.

use std::io::Write;

use anyhow::{Result, bail};
use huffman::{Amount, Explanation, Weights};
use serde_json::{Value, json};

use crate::args::ExplainArgs;
use crate::files::{Input, Output, names};
use crate::terminal;

pub fn explain(args: ExplainArgs) -> Result<()> {
    let prints_picture = args.svg.as_deref().is_some_and(names::is_standard_stream);
    if prints_picture && (args.json || args.steps) {
        bail!("--svg - cannot be used with --json or --steps; name a file for the picture");
    }
    let input = args.input.as_deref().map(Input::open).transpose()?;
    let create = |path| Output::create(path, args.force, input.as_ref().as_slice());
    let picture = args.svg.as_deref().map(create).transpose()?;

    let weights = match (args.weights, &input) {
        (Some(weights), _) => weights,
        (_, Some(input)) => Weights::from_counts(&input.counts()?),
        _ => Weights::from_counts(&huffman::count(args.text.unwrap_or_default().as_bytes())),
    };
    let explanation = match args.two_queues {
        true => Explanation::with_two_queues(weights),
        false => Explanation::new(weights),
    };
    if let Some(picture) = picture {
        picture.fill(|out| out.write_all(explanation.to_svg().as_bytes()))?;
    }
    let steps = args.steps.then(|| explanation.steps());
    match steps {
        _ if prints_picture => Ok(()),
        _ if args.json => terminal::print(format!("{:#}\n", to_json(&explanation, steps))),
        Some(steps) => terminal::print(format!("{steps}\n{explanation}")),
        None => terminal::print(explanation.to_string()),
    }
}

fn to_json(explanation: &Explanation, steps: Option<String>) -> Value {
    let symbols = explanation.symbols.iter().map(|row| {
        json!({
            "symbol": row.label,
            "weight": number(row.weight),
            "code": row.path,
            "shannon_fano_code": row.shannon_fano_path,
        })
    });
    let original_bytes = explanation.total_weight.whole();
    let formats = explanation.formats.iter().map(|(format, size)| {
        json!({
            "format": format.name(),
            "header_bits": integer(size.header_bits),
            "file_bytes": integer(size.file_bytes),
            "code_file_bytes": integer(size.code_file_bytes),
            "pays": Some(size.total_bytes()) < original_bytes,
        })
    });
    let mut figures = json!({
        "symbols": Value::from_iter(symbols),
        "total_weight": number(explanation.total_weight),
        "huffman_bits": number(explanation.huffman_bits),
        "shannon_fano_bits": number(explanation.shannon_fano_bits),
        "fixed_bits": number(explanation.fixed_bits),
        "ascii_bits": number(explanation.ascii_bits),
        "average_length": explanation.average_length,
        "entropy": explanation.entropy,
        "formats": Value::from_iter(formats),
    });
    if let Some(steps) = steps {
        figures["steps"] = steps.lines().collect();
    }
    figures
}

fn number(amount: Amount) -> Value {
    amount.whole().map_or(amount.to_f64().into(), integer)
}

/// serde_json's integers stop at 64 bits.
fn integer(value: u128) -> Value {
    u64::try_from(value).map_or((value as f64).into(), Value::from)
}
