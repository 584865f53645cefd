//! What a run changed, as text.

use super::screen::{BAD, Cell, FAINT, PLAIN, STRONG, Screen};
use crate::model::{Changes, Points, ScoreChange};
use crate::text::words;

/// How many students each list names.
const MOST_NAMED: usize = 40;

/// Whose score moved and why, who is new and who is gone. In colour, for staff.
pub fn changes(changes: &Changes) -> String {
    let Changes {
        other_assignment,
        moved,
        new,
        gone,
    } = changes;
    let mut screen = Screen::default();
    screen.heading("What changed");
    screen.indented(|screen| {
        if moved.is_empty() {
            screen.paragraph(PLAIN, "No score changed.");
        }
        screen.table(&moved.iter().take(MOST_NAMED).map(row).collect::<Vec<_>>());
        if moved.len() > MOST_NAMED {
            let more = words::count(moved.len() - MOST_NAMED, "more score");
            screen.paragraph(
                PLAIN,
                &format!("{more} changed. index.html lists them all."),
            );
        }
        for (label, ids) in [("New", new), ("Gone", gone)] {
            if !ids.is_empty() {
                let list = words::list(ids, MOST_NAMED);
                screen.paragraph(PLAIN, &format!("{label}: {list}"));
            }
        }
    });
    // Last, so that it stays on the screen, and never wrapped, so that its command can be copied.
    if let Some(warning) = other_assignment {
        screen.gap();
        for line in warning.lines() {
            screen.line(&[(BAD.bold(), line)]);
        }
    }
    screen.finish()
}

fn row(change: &ScoreChange) -> Vec<Cell> {
    let score = |score: Option<Points>| score.map_or("no grade".into(), |score| score.to_string());
    let automatic = if change.is_automatic {
        " (the automatic score)"
    } else {
        ""
    };
    vec![
        Cell::left(PLAIN, &change.id),
        Cell::right(PLAIN, &score(change.from)),
        Cell::left(FAINT, "->"),
        Cell::right(STRONG, &score(change.to)),
        Cell::left(PLAIN, &(change.reasons.join(", ") + automatic)),
    ]
}
