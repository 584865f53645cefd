//! Staff's marks, broken rules and other files, as text.

use super::problem::write_place;
use super::screen::{self, BAD, FAINT, GOOD, NOTABLE, PLAIN, STRONG, Screen};
use crate::report::view::{Marking, Note};

/// All of it, apart from the rest of the feedback.
pub fn marking(marking: &Marking) -> String {
    let mut screen = Screen::default();
    write_decisions(&mut screen, marking);
    write_marking(&mut screen, marking);
    screen.finish()
}

/// These come before the problems, since they explain the score.
pub fn write_decisions(screen: &mut Screen, marking: &Marking) {
    if marking.decisions.is_empty() {
        return;
    }
    screen.heading("Changes by the course staff");
    screen.indented(|screen| {
        for decision in &marking.decisions {
            screen.paragraph(PLAIN, decision.effect);
            if !decision.reason.is_empty() {
                screen.paragraph(PLAIN, &format!("Reason: {}", decision.reason));
            }
            if let Some(diff) = decision.diff {
                screen.line(&[(
                    FAINT,
                    "The changes (- what you handed in, + what was graded)",
                )]);
                screen.quotation(diff, |line| match line.chars().next() {
                    Some('-') => BAD,
                    Some('+') => GOOD,
                    _ => PLAIN,
                });
            }
            screen.gap();
        }
    });
}

pub fn write_marking(screen: &mut Screen, marking: &Marking) {
    if !marking.rules.is_empty() {
        screen.heading("Rules that your code breaks");
        screen.indented(|screen| {
            write_notes(screen, &marking.rules);
            screen.paragraph(NOTABLE, &marking.rules_cost);
        });
    }
    for section in &marking.sections {
        let style = (section.points).map_or(NOTABLE, |p| screen::for_marks(p, section.max_points));
        screen.gap();
        screen.line(&[
            (STRONG, &format!("{}: ", section.name)),
            (style, &section.points_in_words()),
        ]);
        screen.indented(|screen| {
            for item in &section.items {
                screen.paragraph(PLAIN, &format!("{}  {}", item.points, item.text));
                screen.indented(|screen| write_notes(screen, &item.notes));
            }
        });
    }
    if !marking.comments.is_empty() {
        screen.heading("Comments from the course staff");
        screen.indented(|screen| write_notes(screen, &marking.comments));
    }
    if !marking.other_files.is_empty() {
        screen.heading("Other files");
        screen.indented(|screen| {
            for file in marking.other_files {
                match &file.problem {
                    Some(problem) => screen.paragraph(NOTABLE, problem),
                    None => screen.paragraph(PLAIN, &format!("`{}` was received.", file.name)),
                }
            }
        });
    }
}

fn write_notes(screen: &mut Screen, notes: &[Note]) {
    for note in notes {
        if let Some(place) = &note.place {
            write_place(screen, "At ", place);
        }
        screen.paragraph(PLAIN, note.text);
        screen.gap();
    }
}
