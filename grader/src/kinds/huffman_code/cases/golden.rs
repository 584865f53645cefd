//! Makes cases of golden files, deriving those that are absent and checking the rest.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use huffman::{BitInputStream, HuffmanCode};

use super::{Case, Counts, Message};
use crate::assignment::AssignmentFiles;
use crate::kinds::huffman_code::options::{GoldenFormat, Options};
use crate::text::encoding;

const ENDINGS: [&str; 5] = ["txt", "counts", "message", "code", "short"];

/// The files that share a stem, by ending.
type Set<'a> = BTreeMap<&'static str, &'a [u8]>;

pub fn cases(
    source: &AssignmentFiles,
    options: Options,
    warnings: &mut Vec<String>,
) -> Result<Vec<Case>> {
    let mut sets = BTreeMap::<(PathBuf, bool), Set>::new();
    for (name, bytes) in &source.cases {
        let path = source.folder.join(name);
        let ending = name.extension().unwrap_or_default();
        let Some(ending) = ENDINGS
            .into_iter()
            .find(|known| ending.eq_ignore_ascii_case(known))
        else {
            let (path, endings) = (path.display(), ENDINGS.join(", ."));
            warnings.push(format!(
                "{path} is not used: a case's files end in .{endings}"
            ));
            continue;
        };
        let set = sets.entry((path.with_extension(""), source.is_hidden(name)?));
        let is_first = set.or_default().insert(ending, bytes).is_none();
        ensure!(
            is_first,
            "{} is there twice, in different letter case; remove one",
            path.display()
        );
    }

    let mut cases = Vec::new();
    for ((stem, hidden), set) in sets {
        let name = stem.file_name().unwrap_or_default().to_string_lossy();
        let stem = stem.display();
        match case(&name, &set, options)
            .with_context(|| format!("the case {stem} cannot be used"))?
        {
            Some(case) => cases.push(Case { hidden, ..case }),
            None => warnings.push(format!(
                "the case {stem} is left out: fewer than two different bytes are never graded"
            )),
        }
    }
    Ok(cases)
}

/// What was counted and what was encoded.
struct Reading<'a> {
    counts: Option<Counts>,
    text: Option<&'a [u8]>,
}

/// None for a case with fewer than two symbols.
fn case(name: &str, set: &Set, options: Options) -> Result<Option<Case>> {
    let golden = set
        .get("code")
        .map(|&(mut bytes)| HuffmanCode::load(&mut bytes));
    let golden = golden
        .transpose()
        .with_context(|| format!("{name}.code is not valid"))?;
    let mut with_other_ties = None;
    let mut first_objection = None;
    for reading in readings(name, set)? {
        let built = reading.counts.as_ref().map(HuffmanCode::from_counts);
        let Some(code) = golden.as_ref().or(built.as_ref()) else {
            bail!("{name}.message needs a {name}.code to be encoded with; add it");
        };
        if [Some(code), built.as_ref()]
            .into_iter()
            .flatten()
            .any(|c| c.paths().len() < 2)
        {
            continue;
        }
        let is_course_order = built
            .as_ref()
            .is_none_or(|built| built.paths() == code.paths());
        match reconcile(
            name,
            code,
            &reading,
            set.get("short").copied(),
            options.format,
        ) {
            Ok(case) if is_course_order => return Ok(Some(case)),
            Ok(case) => with_other_ties = with_other_ties.or(Some(case)),
            Err(objection) => first_objection = first_objection.or(Some(objection)),
        }
    }
    match (with_other_ties, first_objection) {
        (Some(_), _) if options.exact_ties => bail!(
            "exact_ties is on, but {name}.code does not break ties as the provided queue does; \
             turn it off, or keep only the text and let the goldens be derived"
        ),
        (Some(case), _) => Ok(Some(case)),
        (None, Some(objection)) => Err(objection),
        (None, None) => Ok(None),
    }
}

/// The ways to read a set, the likeliest first. One course does not count a text's final
/// newline, and encodes it only if the code has one.
fn readings<'a>(name: &str, set: &Set<'a>) -> Result<Vec<Reading<'a>>> {
    let reading = |counts, text| Reading { counts, text };
    let file = |ending| set.get(ending).copied();
    Ok(match (file("txt"), file("counts"), file("message")) {
        (Some(text), None, None) => {
            let mut readings = vec![reading(Some(huffman::count(text)), Some(text))];
            let line = text.strip_suffix(b"\n");
            let shorter = line.into_iter().chain(text.strip_suffix(b"\r\n"));
            for shorter in shorter.filter(|_| set.len() > 1) {
                let counts = Some(huffman::count(shorter));
                readings.extend([text, shorter].map(|text| reading(counts, Some(text))));
            }
            readings
        }
        // As a handout has them, where the counts are not simply those of the text.
        (text, Some(counts), None) => {
            let counts = parse_counts(&encoding::decode_lines(counts));
            vec![reading(
                Some(counts.with_context(|| format!("{name}.counts is not valid"))?),
                text,
            )]
        }
        (None, None, Some(text)) => vec![reading(None, Some(text))],
        (None, None, None) => bail!("it has no text; add {name}.txt"),
        _ => bail!("{name}.message cannot go with a .txt or .counts file; remove one"),
    })
}

/// Checks that the code, the counts, the text and the bits agree.
fn reconcile(
    name: &str,
    code: &HuffmanCode,
    reading: &Reading,
    short: Option<&[u8]>,
    format: GoldenFormat,
) -> Result<Case> {
    const ADVICE: &str = "check that no editor or git changed a line end, \
                          or keep only the text and let the goldens be derived";
    ensure!(
        code.paths().iter().all(|&(symbol, _)| symbol < 256),
        "{name}.code has an end-of-file symbol, but the assignment's formats have none"
    );
    ensure!(
        code.is_complete(),
        "{name}.code has a branch with one child; {ADVICE}"
    );
    if let Some(counts) = &reading.counts {
        let best = HuffmanCode::from_counts(counts);
        ensure!(
            code.cost(counts) == best.cost(counts) && code.paths().len() == best.paths().len(),
            "{name}.code is not an optimal code for the bytes counted; {ADVICE}"
        );
    }
    let message = reading
        .text
        .map(|text| Message::encode(code, text))
        .transpose();
    let message = message.with_context(|| format!("{name}.code does not fit the text"))?;
    if let Some(short) = short {
        let text = reading
            .text
            .with_context(|| format!("{name}.short has no text; add {name}.txt"))?;
        let reads_as = |format| decode(code, short, format).as_deref() == Some(text);
        let advice = match format {
            _ if reads_as(format) => None,
            _ if reads_as(GoldenFormat::P3Msb) => Some("set format = \"p3-msb\", in which it does"),
            _ if reads_as(GoldenFormat::P3) => Some("set format = \"p3\", in which it does"),
            _ => Some(ADVICE),
        };
        if let Some(advice) = advice {
            bail!("{name}.short does not decode to the text; {advice}");
        }
    }
    Ok(Case {
        counts: reading.counts.map(Box::new),
        message,
        ..Case::given(name, code)
    })
}

fn decode(code: &HuffmanCode, short: &[u8], format: GoldenFormat) -> Option<Vec<u8>> {
    let mut short = short.to_vec();
    if format == GoldenFormat::P3Msb {
        short
            .iter_mut()
            .skip(1)
            .for_each(|byte| *byte = byte.reverse_bits());
    }
    let mut text = Vec::new();
    code.translate(&mut BitInputStream::new(short).ok()?, &mut text)
        .ok()?;
    Some(text)
}

/// Reads lines of `byte count`. A `#` begins a comment.
fn parse_counts(text: &str) -> Result<Counts> {
    let mut counts = [0; 256];
    let mut total = 0_u64;
    for (number, line) in (1..).zip(text.lines()) {
        let mut words = line
            .split('#')
            .next()
            .unwrap_or_default()
            .split_whitespace();
        let Some(first) = words.next() else { continue };
        let (Ok(byte), Some(Ok(count)), None) = (
            first.parse::<u8>(),
            words.next().map(str::parse::<u64>),
            words.next(),
        ) else {
            bail!("line {number}: write a byte from 0 to 255 and its count, as in `97 1000`");
        };
        ensure!(
            counts[usize::from(byte)] == 0,
            "line {number}: byte {byte} is counted twice"
        );
        total = total.saturating_add(count);
        ensure!(
            total < 1 << 63,
            "line {number}: the counts must add up to less than 2^63"
        );
        counts[usize::from(byte)] = count;
    }
    Ok(counts)
}
