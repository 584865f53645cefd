//! The class as a table, with who needs a person and a tally.

use std::collections::BTreeMap;

use super::sheet::{self, BAD, Cell, FAINT, NOTABLE, PLAIN, STRONG, Sheet};
use crate::report::view::{ClassView, StudentRow};
use crate::report::words;
use crate::results::Status;
use crate::visible;

pub fn class_table(class: &ClassView) -> String {
    let mut sheet = Sheet::default();
    let heading = |text, wanted: fn(&StudentRow) -> bool| {
        if class.students.iter().any(wanted) {
            text
        } else {
            ""
        }
    };
    let mut rows = vec![vec![
        Cell::left(STRONG, "Student"),
        Cell::left(STRONG, heading("Name", |row| row.name.is_some())),
        Cell::right(STRONG, "Score"),
        Cell::right(STRONG, heading("Late", |row| row.penalty.is_some())),
        Cell::left(STRONG, "Status"),
        Cell::left(STRONG, heading("Fix first", |row| row.fix_first.is_some())),
    ]];
    rows.extend(class.students.iter().map(student_cells));
    sheet.table(&rows);
    write_concerns(&mut sheet, class);
    write_tally(&mut sheet, class);
    sheet.finish()
}

fn student_cells(row: &StudentRow) -> Vec<Cell> {
    let brief = |text: &Option<String>, most| visible::shorten(text.as_deref().unwrap_or(""), most);
    let max_score = row.submission.max_score;
    let penalty = row.penalty.map(|penalty| words::number(-penalty));
    let status = if row.status == Status::Graded {
        PLAIN
    } else {
        BAD
    };
    vec![
        // Never shortened: `grader show` needs all of it.
        Cell::left(PLAIN, &row.id),
        Cell::left(PLAIN, &brief(&row.name, 24)),
        match row.score {
            Some(score) => Cell::right(sheet::for_marks(score, max_score), &words::number(score)),
            None => Cell::right(BAD, "-"),
        },
        Cell::right(NOTABLE, &penalty.unwrap_or_default()),
        Cell::left(status, words::status(row.status)),
        Cell::left(PLAIN, &brief(&row.fix_first, 64)),
    ]
}

fn write_concerns(sheet: &mut Sheet, class: &ClassView) {
    let mut rows = Vec::new();
    for student in class.attention.iter().map(|&index| &class.students[index]) {
        rows.extend(student.concerns.iter().map(|concern| {
            // Our own error is the one thing that must be read to its end.
            let most = if student.status == Status::GraderError {
                400
            } else {
                100
            };
            vec![
                Cell::left(PLAIN, &student.id),
                Cell::left(NOTABLE, concern.label),
                Cell::left(PLAIN, &visible::shorten(&concern.detail, most)),
            ]
        }));
    }
    if !rows.is_empty() {
        sheet.heading("Needs a person");
        sheet.indented(|sheet| sheet.table(&rows));
    }
}

fn write_tally(sheet: &mut Sheet, class: &ClassView) {
    let mut statuses: BTreeMap<Status, usize> = BTreeMap::new();
    for student in &class.students {
        *statuses.entry(student.status).or_default() += 1;
    }
    let tally = |(status, count)| format!("{count} {}", words::status(status));
    let tally: Vec<_> = statuses.into_iter().map(tally).collect();
    let total = words::count(class.students.len(), "submission");
    sheet.heading(&format!("{total}: {}", tally.join(", ")));
    if let Some(scores) = &class.scores {
        let spread = format!(
            "Median {}, mean {}, out of {}; {} with full marks",
            words::number(scores.median),
            words::number(scores.mean),
            words::number(class.results.assignment.max_score),
            scores.full_marks
        );
        sheet.line(&[(PLAIN, &spread)]);
    }
    if let Some(mistake) = class.mistakes.first().filter(|m| m.made_by.len() > 1) {
        let makers = words::count(mistake.made_by.len(), "student");
        sheet.line(&[(
            FAINT,
            &format!("Commonest mistake: {} ({makers})", mistake.id),
        )]);
    }
    for warning in &class.warnings {
        sheet.paragraph(NOTABLE, warning);
    }
}
