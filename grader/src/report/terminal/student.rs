//! One student's result as text, for the student or for staff.

use super::marking::{write_decisions, write_marking};
use super::problem::{write_example, write_problems, write_remarks};
use super::screen::{self, BAD, Cell, FAINT, GOOD, NOTABLE, PLAIN, STRONG, Screen};
use crate::model::Verdict;
use crate::report::view::{StaffView, StudentView};

pub fn feedback(view: &StudentView) -> String {
    let mut screen = Screen::default();
    write_score(&mut screen, view);
    write_findings(&mut screen, view);
    screen.finish()
}

pub fn staff_view(view: &StaffView) -> String {
    let mut screen = Screen::default();
    write_score(&mut screen, &view.student);
    screen.heading("For staff only");
    screen.indented(|screen| {
        let fact = |(label, value): &(&str, String)| {
            vec![Cell::left(FAINT, label), Cell::left(PLAIN, value)]
        };
        screen.table(&view.facts.iter().map(fact).collect::<Vec<_>>());
        for concern in &view.concerns {
            let need = format!("Needs a person ({}): {}", concern.label, concern.detail);
            screen.paragraph(NOTABLE, &need);
        }
        for (sources, number) in view.choices.iter().zip(1..) {
            let origins: Vec<_> = sources.iter().map(|source| &*source.origin).collect();
            screen.paragraph(PLAIN, &format!("Answer {number}: {}", origins.join(", ")));
        }
    });
    write_log(&mut screen, view);
    write_findings(&mut screen, &view.student);

    // Debug printing alone is left to the staff page, where it can be folded away.
    let mut details: Vec<_> = view.details.iter().collect();
    details.retain(|detail| detail.verdict != Verdict::Pass || !detail.tags.is_empty());
    if !details.is_empty() {
        screen.heading("Each finding in full, for staff only");
    }
    for detail in details {
        screen.heading(&format!("{}: {}", detail.verdict.name(), detail.cases));
        screen.indented(|screen| {
            screen.paragraph(NOTABLE, &detail.tags.join(", "));
            if let Some(example) = &detail.example {
                write_example(screen, example);
            }
        });
    }
    for file in view.student.marking.other_files {
        if let Some(text) = &file.text {
            screen.heading(&file.name);
            screen.quotation(text.trim_end(), |_| PLAIN);
        }
    }
    screen.finish()
}

fn write_log(screen: &mut Screen, view: &StaffView) {
    if !view.marks.is_empty() {
        screen.heading("Every mark, for staff only");
    }
    screen.indented(|screen| {
        for mark in &view.marks {
            screen.paragraph(PLAIN, mark.effect);
            screen.indented(|screen| {
                screen.paragraph(PLAIN, mark.reason);
                screen.paragraph(FAINT, &mark.origin);
                screen.paragraph(NOTABLE, mark.warning.unwrap_or_default());
            });
        }
    });
}

fn write_score(screen: &mut Screen, view: &StudentView) {
    let name = view.name.as_ref().map(|name| format!(" ({name})"));
    let who = format!("{}: {}{}", view.title, view.id, name.unwrap_or_default());
    let style = (view.score).map_or(NOTABLE, |score| screen::for_marks(score, view.max_score));
    screen.line(&[(STRONG, &who)]);
    screen.line(&[(STRONG, "Score: "), (style.bold(), &view.score_in_words())]);
    screen.paragraph(PLAIN, view.scaled.as_deref().unwrap_or_default());
    for remark in [&view.awaiting, &view.late].into_iter().flatten() {
        screen.paragraph(NOTABLE, remark);
    }
}

fn write_findings(screen: &mut Screen, view: &StudentView) {
    write_decisions(screen, &view.marking);
    screen.gap();
    screen.paragraph(PLAIN, view.all_clear.unwrap_or_default());
    write_problems(screen, &view.problems);
    write_remarks(screen, &view.remarks);
    write_marking(screen, &view.marking);
    write_notes(screen, view);
    write_points(screen, view);
    if !view.files.is_empty() {
        screen.gap();
        screen.paragraph(FAINT, &format!("Graded: {}", view.files.join(", ")));
    }
}

fn write_notes(screen: &mut Screen, view: &StudentView) {
    if view.notes.is_empty() && view.printed.is_none() {
        return;
    }
    screen.heading("Good to know");
    screen.indented(|screen| {
        for note in &view.notes {
            screen.paragraph(PLAIN, note);
            screen.gap();
        }
        if let Some(printed) = &view.printed {
            screen.paragraph(PLAIN, StudentView::PRINTED);
            screen.quotation(printed, |_| PLAIN);
        }
    });
}

/// The points for each operation, then the verdicts on each input that fails somewhere.
fn write_points(screen: &mut Screen, view: &StudentView) {
    if view.subtotals.is_empty() {
        return;
    }
    let subtotals = view.subtotals.iter().map(|part| {
        let style = screen::for_marks(part.points, part.max_points);
        vec![
            Cell::left(PLAIN, &part.operation),
            Cell::right(style, &format!("{} / {}", part.points, part.max_points)),
            Cell::right(
                FAINT,
                &format!("{} of {} cases pass", part.passed, part.cases),
            ),
        ]
    });
    screen.heading("Points");
    screen.indented(|screen| screen.table(&subtotals.collect::<Vec<_>>()));

    let mut header = vec![Cell::left(FAINT, "input")];
    header.extend(
        view.subtotals
            .iter()
            .map(|part| Cell::left(FAINT, &part.operation)),
    );
    let mut rows = vec![header];
    for row in &view.grid {
        if row
            .cells
            .iter()
            .flatten()
            .all(|cell| cell.verdict == Verdict::Pass)
        {
            continue;
        }
        let hidden = if row.hidden { " (hidden)" } else { "" };
        let mut cells = vec![Cell::left(PLAIN, &format!("{}{hidden}", row.stem))];
        for cell in &row.cells {
            cells.push(match cell.as_ref().map(|cell| cell.verdict) {
                None => Cell::left(FAINT, "-"),
                Some(Verdict::Pass) => Cell::left(GOOD, "pass"),
                Some(verdict) => Cell::left(BAD, verdict.name()),
            });
        }
        rows.push(cells);
    }
    if rows.len() > 1 {
        screen.heading("Inputs with a failure");
        screen.indented(|screen| screen.table(&rows));
    }
}
