//! The words and numbers that every report spells alike.

use crate::results::{Status, Verdict};

/// A plain number with at most two decimals: `87.5`, `100`.
pub fn number(value: f64) -> String {
    // Adding zero turns the -0 of an empty sum into 0.
    ((value * 100.0).round() / 100.0 + 0.0).to_string()
}

/// `87.5 / 100`.
pub fn out_of(points: f64, max_points: f64) -> String {
    format!("{} / {}", number(points), number(max_points))
}

/// `1 point`, `2.5 points`.
pub fn points(value: f64) -> String {
    with_noun(&number(value), "point")
}

/// `1 case`, `2 cases`.
pub fn count(how_many: usize, noun: &str) -> String {
    with_noun(&how_many.to_string(), noun)
}

fn with_noun(amount: &str, noun: &str) -> String {
    let ending = if amount == "1" { "" } else { "s" };
    format!("{amount} {noun}{ending}")
}

/// `a, b and c`, or `a, b and 7 more` where there are over `most`.
pub fn list<'a>(items: impl IntoIterator<Item = &'a str>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut named: Vec<_> = items.by_ref().take(most).collect();
    let last = match items.count() {
        0 => named.pop().unwrap_or_default().to_owned(),
        more => format!("{more} more"),
    };
    if named.is_empty() {
        return last;
    }
    format!("{} and {last}", named.join(", "))
}

/// As results.json spells it.
pub fn verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Pass => "pass",
        Verdict::Wrong => "wrong",
        Verdict::Crash => "crash",
        Verdict::Timeout => "timeout",
        Verdict::Memory => "memory",
        Verdict::OutputLimit => "output-limit",
        Verdict::Skipped => "skipped",
    }
}

/// As results.json spells it.
pub fn status(status: Status) -> &'static str {
    match status {
        Status::Graded => "graded",
        Status::BuildFailed => "build-failed",
        Status::Missing => "missing",
        Status::Ambiguous => "ambiguous",
        Status::Refused => "refused",
        Status::GraderError => "grader-error",
    }
}

/// What stands above the problem at this index in the feedback.
pub fn turn(index: usize) -> &'static str {
    if index == 0 { "Fix this first" } else { "Then" }
}
