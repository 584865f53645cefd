//! One student's result as text, for the student or for staff.

use super::sheet::{self, BAD, Cell, FAINT, GOOD, NOTABLE, PLAIN, STRONG, Sheet};
use crate::report::view::{Example, Problem, StaffView, StudentView};
use crate::report::words;
use crate::results::Verdict;
use crate::terms::Operation;

pub fn feedback(view: &StudentView) -> String {
    let mut sheet = Sheet::default();
    write_score(&mut sheet, view);
    write_findings(&mut sheet, view);
    sheet.finish()
}

/// One problem on its own.
pub fn problem(problem: &Problem) -> String {
    let mut sheet = Sheet::default();
    sheet.heading(&problem.title);
    write_problem(&mut sheet, problem);
    sheet.finish()
}

pub fn staff_view(view: &StaffView) -> String {
    let mut sheet = Sheet::default();
    write_score(&mut sheet, &view.student);
    sheet.heading("For staff only");
    sheet.indented(|sheet| {
        let fact = |(label, value): &(&str, String)| {
            vec![Cell::left(FAINT, label), Cell::left(PLAIN, value)]
        };
        sheet.table(&view.facts.iter().map(fact).collect::<Vec<_>>());
        for concern in &view.concerns {
            let need = format!("Needs a person ({}): {}", concern.label, concern.detail);
            sheet.paragraph(NOTABLE, &need);
        }
    });
    write_findings(&mut sheet, &view.student);

    // Debug printing alone is left to the staff page, where it can be folded away.
    let mut details: Vec<_> = view.details.iter().collect();
    details.retain(|detail| detail.verdict != Verdict::Pass || !detail.tags.is_empty());
    if !details.is_empty() {
        sheet.heading("Each finding in full, for staff only");
    }
    for detail in details {
        sheet.heading(&format!(
            "{}: {}",
            words::verdict(detail.verdict),
            detail.cases
        ));
        sheet.indented(|sheet| {
            sheet.paragraph(NOTABLE, &detail.tags.join(", "));
            if let Some(example) = &detail.example {
                write_example(sheet, example);
            }
        });
    }
    sheet.finish()
}

fn write_score(sheet: &mut Sheet, view: &StudentView) {
    let name = view.name.as_ref().map(|name| format!(" ({name})"));
    let who = format!("{}: {}{}", view.title, view.id, name.unwrap_or_default());
    let style = (view.score).map_or(NOTABLE, |score| sheet::for_marks(score, view.max_score));
    sheet.line(&[(STRONG, &who)]);
    sheet.line(&[(STRONG, "Score: "), (style.bold(), &view.score_in_words())]);
    sheet.paragraph(NOTABLE, view.late.as_deref().unwrap_or_default());
}

fn write_findings(sheet: &mut Sheet, view: &StudentView) {
    sheet.gap();
    sheet.paragraph(PLAIN, view.all_clear.unwrap_or_default());
    for (index, problem) in view.problems.iter().enumerate() {
        let cost = format!(" (worth {})", words::points(problem.lost));
        sheet.gap();
        sheet.line(&[(BAD.bold(), words::turn(index)), (FAINT, &cost)]);
        sheet.indented(|sheet| {
            sheet.paragraph(STRONG, &problem.title);
            write_problem(sheet, problem);
        });
    }
    write_notes(sheet, view);
    write_marks(sheet, view);
    if !view.files.is_empty() {
        sheet.gap();
        sheet.paragraph(FAINT, &format!("Graded: {}", view.files.join(", ")));
    }
}

fn write_problem(sheet: &mut Sheet, problem: &Problem) {
    if let Some(advice) = problem.advice {
        sheet.paragraph(PLAIN, &advice.hint);
        sheet.paragraph(
            PLAIN,
            &format!("In the handout, see \"{}\".", advice.section),
        );
        sheet.gap();
    }
    for remark in &problem.remarks {
        sheet.paragraph(PLAIN, remark);
    }
    if let Some(example) = &problem.example {
        sheet.heading(&example.caption);
        sheet.indented(|sheet| write_example(sheet, example));
    }
    if let Some(test) = &problem.test {
        sheet.heading("Try it yourself");
        sheet.indented(|sheet| {
            sheet.paragraph(PLAIN, test.instructions);
            sheet.gap();
            // With no bar, so that it can be pasted.
            test.code
                .lines()
                .for_each(|line| sheet.line(&[(PLAIN, line)]));
        });
    }
}

fn write_example(sheet: &mut Sheet, example: &Example) {
    sheet.paragraph(PLAIN, example.summary);
    if let Some(place) = &example.place {
        sheet.gap();
        sheet.line(&[
            (FAINT, "At "),
            (PLAIN, &format!("{}:{}", place.file, place.line)),
        ]);
        if let Some(code) = &place.code {
            sheet.quotation(code, |_| PLAIN);
        }
    }
    for exhibit in &example.exhibits {
        sheet.gap();
        sheet.line(&[(FAINT, exhibit.label)]);
        sheet.quotation(exhibit.text, |line| match line.chars().next() {
            Some('-') if exhibit.is_diff => GOOD,
            Some('+') if exhibit.is_diff => BAD,
            _ => PLAIN,
        });
    }
}

fn write_notes(sheet: &mut Sheet, view: &StudentView) {
    if view.notes.is_empty() && view.printed.is_none() {
        return;
    }
    sheet.heading("Good to know");
    sheet.indented(|sheet| {
        for note in &view.notes {
            sheet.paragraph(PLAIN, note);
            sheet.gap();
        }
        if let Some(printed) = &view.printed {
            sheet.paragraph(PLAIN, StudentView::PRINTED);
            sheet.quotation(printed, |_| PLAIN);
        }
    });
}

/// The points for each operation, then the verdicts on each input that fails somewhere.
fn write_marks(sheet: &mut Sheet, view: &StudentView) {
    if view.subtotals.is_empty() {
        return;
    }
    let subtotals = view.subtotals.iter().map(|part| {
        let style = sheet::for_marks(part.points, part.max_points);
        vec![
            Cell::left(PLAIN, &part.operation.to_string()),
            Cell::right(style, &words::out_of(part.points, part.max_points)),
            Cell::right(
                FAINT,
                &format!("{} of {} cases pass", part.passed, part.cases),
            ),
        ]
    });
    sheet.heading("Points");
    sheet.indented(|sheet| sheet.table(&subtotals.collect::<Vec<_>>()));

    let mut header = vec![Cell::left(FAINT, "input")];
    header.extend(Operation::ALL.map(|operation| Cell::left(FAINT, &operation.to_string())));
    let mut rows = vec![header];
    for row in &view.grid {
        if row
            .cells
            .iter()
            .flatten()
            .any(|cell| cell.verdict != Verdict::Pass)
        {
            let hidden = if row.hidden { " (hidden)" } else { "" };
            let mut cells = vec![Cell::left(PLAIN, &format!("{}{hidden}", row.stem))];
            cells.extend(
                row.cells
                    .iter()
                    .map(|cell| match cell.as_ref().map(|c| c.verdict) {
                        None => Cell::left(FAINT, "-"),
                        Some(Verdict::Pass) => Cell::left(GOOD, "pass"),
                        Some(verdict) => Cell::left(BAD, words::verdict(verdict)),
                    }),
            );
            rows.push(cells);
        }
    }
    if rows.len() > 1 {
        sheet.heading("Inputs with a failure");
        sheet.indented(|sheet| sheet.table(&rows));
    }
}
