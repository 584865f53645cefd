//! Shares a score among its cases in whole hundredths of a point, so that the parts add up.

use crate::report::view::StudentView;

/// One case's part.
pub struct Share {
    /// Before any late penalty.
    pub earned: u64,
    /// After it.
    pub kept: u64,
    pub max: u64,
}

pub fn of(points: f64) -> u64 {
    (points * 100.0).round() as u64
}

/// A share for each case. A passed case earns all of its maximum, and a failed one none.
pub fn shares(view: &StudentView) -> Vec<Share> {
    let raw = of(view.raw_score.unwrap_or_default());
    let cases = view.cases.iter();
    let earned = divide(raw, cases.clone().map(|case| case.points));
    let lost = divide(
        of(view.max_score).saturating_sub(raw),
        cases.map(|case| case.max_points - case.points),
    );
    let kept = divide(
        of(view.score.unwrap_or_default()),
        earned.iter().map(|&earned| earned as f64),
    );
    let share = |i: usize| Share {
        earned: earned[i],
        kept: kept[i],
        max: earned[i] + lost[i],
    };
    (0..earned.len()).map(share).collect()
}

/// Rounds the running total and not each part, so that no error gathers.
fn divide(total: u64, weights: impl Iterator<Item = f64> + Clone) -> Vec<u64> {
    let whole: f64 = weights.clone().sum();
    let (mut weighed, mut given) = (0.0, 0);
    let part = |weight| {
        weighed += weight;
        // With no weight at all this is NaN, which converts to 0.
        let due = (total as f64 * weighed / whole).round() as u64;
        due.saturating_sub(std::mem::replace(&mut given, due))
    };
    weights.map(part).collect()
}
