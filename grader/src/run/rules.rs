//! Checks the rubric's rules on an answer's source.

use anyhow::Result;

use crate::assignment::examiner::Examiner;
use crate::model::{BrokenRule, Location, Rules, SourceFile};

/// More places than this for one rule teach nothing new.
const MOST_PLACES: usize = 10;

/// Where `sources`, which compile, break `rules`.
pub fn broken(
    examiner: &dyn Examiner,
    sources: &[SourceFile],
    rules: &Rules,
) -> Result<Vec<BrokenRule>> {
    let mut all = Vec::new();
    if !rules.require.is_empty() || !rules.forbid.is_empty() {
        all = examiner.broken_rules(sources, rules)?;
    }
    if let Some(most) = rules.max_line_length {
        // A manifest or an included text is not code.
        let ending = |source: &SourceFile| source.path.rsplit('.').next().map(str::to_owned);
        let code = sources
            .iter()
            .filter(|source| ending(source) == ending(&sources[0]));
        all.extend(code.flat_map(|source| long_lines(source, most)));
    }
    let mut kept: Vec<BrokenRule> = Vec::new();
    for broken in all {
        if kept
            .iter()
            .filter(|other| other.rule == broken.rule)
            .count()
            < MOST_PLACES
        {
            kept.push(broken);
        }
    }
    Ok(kept)
}

fn long_lines(source: &SourceFile, most: usize) -> impl Iterator<Item = BrokenRule> {
    (1..)
        .zip(source.text.lines())
        .filter_map(move |(line, text)| {
            let length = text.trim_end().chars().count();
            (length > most).then(|| BrokenRule {
                rule: "max_line_length".into(),
                location: Location {
                    file: source.path.clone(),
                    line,
                },
                message: format!("This line has {length} characters, and the limit is {most}."),
            })
        })
}
