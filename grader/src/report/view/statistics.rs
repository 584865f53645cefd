//! The figures about a class. An excluded student is in none of them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::class::StudentRow;
use super::grid::{self, GridRow};
use super::standing;
use crate::model::{Advice, Points, Results, Status, Verdict};
use crate::text::words;

/// The spread of some scores.
#[derive(Serialize)]
pub struct Scores {
    pub max: Points,
    pub mean: Points,
    pub median: Points,
    pub full_marks: usize,
    /// How many are in each tenth of the maximum; the last is those with a full score.
    pub bins: [usize; 11],
}

/// One diagnosis, and who has it.
#[derive(Serialize)]
pub struct CommonMistake<'a> {
    pub id: &'a str,
    pub advice: &'a Advice,
    /// Indices of the class's students.
    pub made_by: Vec<usize>,
}

/// How one case went for those whose code compiled.
#[derive(Default, Serialize)]
pub struct PassRate {
    passed: usize,
    tried: usize,
}

impl Scores {
    /// None if nobody has a final score.
    pub fn of_final(results: &Results) -> Option<Self> {
        let counted = (results.submissions.iter())
            .filter(|submission| standing::why_not_counted(submission).is_none());
        let scores = counted.filter_map(|submission| submission.score);
        Self::new(scores, results.assignment.max_score)
    }

    /// What the code earned. None unless the rubric also has sections that a person marks.
    pub fn of_automatic_part(results: &Results) -> Option<Self> {
        let with_sections = (results.submissions.iter()).find(|one| !one.sections.is_empty())?;
        let counted = (results.submissions.iter())
            .filter(|one| !one.excluded && one.status != Status::Ambiguous);
        let scores = counted.filter_map(|submission| submission.auto_score);
        Self::new(scores, standing::automatic_max(with_sections))
    }

    fn new(scores: impl Iterator<Item = Points>, max: Points) -> Option<Self> {
        let mut scores: Vec<_> = scores.map(Points::get).collect();
        scores.sort_by(f64::total_cmp);
        let last = scores.len().checked_sub(1)?;
        let mut bins = [0; 11];
        for score in &scores {
            let tenth = if *score >= max.get() {
                10
            } else {
                ((score * 10.0 / max.get()) as usize).min(9)
            };
            bins[tenth] += 1;
        }
        Some(Self {
            max,
            mean: (scores.iter().sum::<f64>() / scores.len() as f64).into(),
            median: scores[last / 2].midpoint(scores[last.div_ceil(2)]).into(),
            full_marks: bins[10],
            bins,
        })
    }
}

/// Who is left out of the final scores' figures, in a sentence.
pub fn not_counted(results: &Results) -> Option<String> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for reason in (results.submissions.iter()).filter_map(standing::why_not_counted) {
        *counts.entry(reason).or_default() += 1;
    }
    let parts: Vec<_> = counts.iter().map(|(why, n)| format!("{n} {why}")).collect();
    let parts = words::list(&parts, parts.len());
    (!counts.is_empty()).then(|| format!("Not counted in the final scores: {parts}."))
}

/// The commonest first.
pub fn mistakes<'a>(results: &'a Results, students: &[StudentRow<'a>]) -> Vec<CommonMistake<'a>> {
    let mut makers: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, student) in students.iter().enumerate() {
        if !student.submission.excluded {
            for id in &student.diagnoses {
                makers.entry(id).or_default().push(index);
            }
        }
    }
    let mut mistakes = Vec::new();
    for (id, made_by) in makers {
        if let Some(advice) = results.diagnoses.get(id) {
            mistakes.push(CommonMistake {
                id,
                advice,
                made_by,
            });
        }
    }
    mistakes.sort_by_key(|mistake| Reverse(mistake.made_by.len()));
    mistakes
}

pub fn pass_rates(results: &Results) -> Vec<GridRow<'_, PassRate>> {
    let mut rows: Vec<GridRow<PassRate>> = Vec::new();
    let operations = results.assignment.kind().graded();
    let graded = (results.submissions.iter()).filter(|s| s.status == Status::Graded && !s.excluded);
    for case in graded.flat_map(|submission| &submission.cases) {
        let cell = grid::cell(
            &mut rows,
            &operations,
            &case.name,
            &case.operation,
            case.hidden,
        );
        let Some(cell) = cell else { continue };
        let rate = cell.get_or_insert_default();
        rate.tried += 1;
        rate.passed += usize::from(case.finding.verdict == Verdict::Pass);
    }
    rows
}
