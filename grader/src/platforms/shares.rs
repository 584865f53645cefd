//! Shares a score among its cases in whole hundredths of a point, so that the parts add up.

use crate::model::Points;
use crate::report::view::StudentView;

/// One case's part.
pub struct Share {
    /// Before any penalty for lateness or for broken rules.
    pub earned: i64,
    /// After those.
    pub kept: i64,
    pub max: i64,
}

/// A share for each case. A passed case earns all of its maximum, and a failed one none.
pub fn of(view: &StudentView) -> Vec<Share> {
    let cases = view.cases.iter();
    let raw = Points::from(cases.clone().map(|case| case.points).sum::<f64>()).hundredths;
    let earned = divide(raw, cases.clone().map(|case| case.points));
    let lost = divide(
        (view.max_score.hundredths - raw).max(0),
        cases.map(|case| case.max_points - case.points),
    );
    let kept = divide(
        view.score.unwrap_or_default().hundredths,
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
fn divide(total: i64, weights: impl Iterator<Item = f64> + Clone) -> Vec<i64> {
    let whole: f64 = weights.clone().sum();
    let (mut weighed, mut given) = (0.0, 0);
    let part = |weight| {
        weighed += weight;
        // With no weight at all this is NaN, which converts to 0.
        let due = (total as f64 * weighed / whole).round() as i64;
        (due - std::mem::replace(&mut given, due)).max(0)
    };
    weights.map(part).collect()
}
