//! Shows what is wrong with a saved code.

use super::diff;
use super::judged_run::JudgedRun;
use super::listing::{self, Flaw, name};
use crate::model::{Evidence, Leaf, Operation, Trees};
use crate::text::escape;

/// The largest tree that can be read beside another.
const MOST_DRAWN_LEAVES: usize = 12;
const MOST_DRAWN_DEPTH: usize = 8;

/// Enough for every byte; what follows is cut before the diff.
const MOST_LINES: usize = 512;

pub fn of(run: &JudgedRun) -> Evidence {
    let saved = match listing::parse(&run.outcome.output) {
        Ok(saved) if saved.is_empty() => return said("`save` wrote nothing.".into()),
        Ok(saved) => saved,
        Err(summary) => {
            let [expected, actual] = [run.case.code.as_bytes(), &run.outcome.output].map(|file| {
                let lines = listing::lines(file).into_iter().take(MOST_LINES);
                Vec::from_iter(lines.map(|line| escape::shorten(&escape::bytes(line), 70)))
            });
            let diff = Some(diff::of(&expected, &actual));
            return Evidence {
                diff,
                ..said(summary)
            };
        }
    };
    let flaw = run.flaw();
    let summary = match (&flaw, run.operation) {
        (Some(flaw), _) => describe(flaw),
        (None, Operation::Build) => {
            "Your code is optimal, but this assignment asks for the golden \
                                     one exactly, and yours breaks ties another way."
                .into()
        }
        (None, _) => first_change(&run.golden, &saved),
    };
    let [expected, actual] = [&run.golden, &saved].map(|leaves| {
        let line = |(byte, path): &Leaf| format!("{:<12} {}", name(*byte), short(path));
        Vec::from_iter(leaves.iter().take(MOST_LINES).map(line))
    });
    Evidence {
        diff: Some(diff::of(&expected, &actual)),
        explanation: match flaw {
            Some(Flaw::Cost { actual, best }) => Some(costs(run, &saved, actual, best)),
            _ => None,
        },
        trees: (is_drawable(&run.golden) && is_drawable(&saved)).then(|| Trees {
            expected: run.golden.clone(),
            actual: saved,
        }),
        ..said(summary)
    }
}

fn said(summary: String) -> Evidence {
    Evidence {
        summary,
        ..Evidence::default()
    }
}

fn describe(flaw: &Flaw) -> String {
    match flaw {
        Flaw::Repeated(byte) => format!("Your code lists {} twice.", name(*byte)),
        Flaw::Symbols { missing, extra } if missing.is_empty() => {
            format!(
                "Your code has a leaf for {}, whose count is 0.",
                some(extra)
            )
        }
        Flaw::Symbols { missing, .. } => {
            format!(
                "Your code has no leaf for {}, whose count is above 0.",
                some(missing)
            )
        }
        Flaw::Prefix(first, second) => format!(
            "Your code is not a prefix code: the path of {} begins the path of {}.",
            leaf(first),
            leaf(second)
        ),
        Flaw::Order(first, second) => format!(
            "Your leaves are not listed from left to right: {} comes before {}.",
            leaf(first),
            leaf(second)
        ),
        Flaw::Cost { actual, best } => {
            format!(
                "Your code is valid, but needs {actual} bits where an optimal one needs {best}."
            )
        }
    }
}

fn first_change(golden: &[Leaf], saved: &[Leaf]) -> String {
    let same = golden.iter().zip(saved).take_while(|(a, b)| a == b).count();
    let [expected, actual] =
        [golden, saved].map(|leaves| leaves.get(same).map_or("the end".into(), leaf));
    let line = 2 * same + 1;
    format!(
        "The code that was loaded is not the one saved: at line {line}, {expected} became {actual}."
    )
}

/// Both costs, and the two symbols whose exchange would save the most.
fn costs(run: &JudgedRun, saved: &[Leaf], actual: u128, best: u128) -> String {
    let mut text = format!("your code:    {actual} bits\noptimal code: {best} bits");
    let pairs = saved
        .iter()
        .flat_map(|rare| saved.iter().map(move |common| (rare, common)));
    let saving = |&(rare, common): &(&Leaf, &Leaf)| {
        let counts = run.count(common.0).saturating_sub(run.count(rare.0));
        u128::from(counts) * common.1.len().saturating_sub(rare.1.len()) as u128
    };
    if let Some((rare, common)) = pairs.max_by_key(saving).filter(|pair| saving(pair) > 0) {
        let [rare, common] = [rare, common].map(|(byte, path)| {
            format!(
                "  {:<12} count {}, depth {}",
                name(*byte),
                run.count(*byte),
                path.len()
            )
        });
        text += &format!("\nThe rarer of these two is nearer the root:\n{rare}\n{common}");
    }
    text
}

fn is_drawable(leaves: &[Leaf]) -> bool {
    let is_repeated = |byte| leaves.iter().filter(|leaf| leaf.0 == byte).count() > 1;
    leaves.len() <= MOST_DRAWN_LEAVES
        && leaves
            .iter()
            .all(|(byte, path)| path.len() <= MOST_DRAWN_DEPTH && !is_repeated(*byte))
        && listing::clash(leaves).is_none()
}

fn leaf((byte, path): &Leaf) -> String {
    format!("{} at {}", name(*byte), short(path))
}

/// A long path keeps both ends and its length, so that two are unlikely to look alike.
fn short(path: &str) -> String {
    match path.len() {
        0 => "(an empty path)".into(),
        1..=72 => path.into(),
        length => format!("{}…{} ({length} bits)", &path[..24], &path[length - 24..]),
    }
}

fn some(bytes: &[u8]) -> String {
    let named: Vec<_> = bytes.iter().take(3).map(|&byte| name(byte)).collect();
    match bytes.len() - named.len() {
        0 => named.join(", "),
        more => format!("{} and {more} more", named.join(", ")),
    }
}
