//! The words that every report spells alike.

/// `1 case`, `2 cases`.
pub fn count(how_many: usize, noun: &str) -> String {
    format!("{how_many} {noun}{}", if how_many == 1 { "" } else { "s" })
}

/// `a, b and c`, or `a, b and 7 more` where there are over `most`.
pub fn list(items: impl IntoIterator<Item = impl ToString>, most: usize) -> String {
    let mut items = items.into_iter().map(|item| item.to_string());
    let mut named: Vec<_> = items.by_ref().take(most).collect();
    let last = match items.count() {
        0 => named.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if named.is_empty() {
        return last;
    }
    format!("{} and {last}", named.join(", "))
}

/// What stands above the problem at this index in the feedback.
pub fn turn(index: usize) -> &'static str {
    if index == 0 { "Fix this first" } else { "Then" }
}
