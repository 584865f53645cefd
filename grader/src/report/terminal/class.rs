//! The class as a table, with who needs a person and a tally.

use std::collections::BTreeMap;

use super::screen::{self, BAD, Cell, FAINT, NOTABLE, PLAIN, STRONG, Screen};
use crate::model::Status;
use crate::report::view::{ClassView, StudentRow};
use crate::text::{escape, words};

pub fn class_table(class: &ClassView) -> String {
    let mut screen = Screen::default();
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
    screen.table(&rows);
    write_concerns(&mut screen, class);
    write_tally(&mut screen, class);
    screen.finish()
}

fn student_cells(row: &StudentRow) -> Vec<Cell> {
    let brief = |text: &Option<String>, most| escape::shorten(text.as_deref().unwrap_or(""), most);
    let max_score = row.submission.max_score;
    let penalty = row.penalty.map(|penalty| format!("-{penalty}"));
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
            Some(score) => Cell::right(screen::for_marks(score, max_score), &score.to_string()),
            None => Cell::right(BAD, "-"),
        },
        Cell::right(NOTABLE, &penalty.unwrap_or_default()),
        Cell::left(status, row.status.name()),
        Cell::left(PLAIN, &brief(&row.fix_first, 64)),
    ]
}

fn write_concerns(screen: &mut Screen, class: &ClassView) {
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
                Cell::left(PLAIN, &escape::shorten(&concern.detail, most)),
            ]
        }));
    }
    if !rows.is_empty() {
        screen.heading("Needs a person");
        screen.indented(|screen| screen.table(&rows));
    }
}

fn write_tally(screen: &mut Screen, class: &ClassView) {
    let mut statuses: BTreeMap<Status, usize> = BTreeMap::new();
    for student in &class.students {
        *statuses.entry(student.status).or_default() += 1;
    }
    let tally = |(status, count): (Status, _)| format!("{count} {}", status.name());
    let tally: Vec<_> = statuses.into_iter().map(tally).collect();
    let total = words::count(class.students.len(), "submission");
    screen.heading(&format!("{total}: {}", tally.join(", ")));
    if let Some(scores) = &class.scores {
        let spread = format!(
            "Median {}, mean {}, out of {}; {} with full marks",
            scores.median.to_string(),
            scores.mean.to_string(),
            class.results.assignment.max_score.to_string(),
            scores.full_marks
        );
        screen.line(&[(PLAIN, &spread)]);
    }
    if let Some(mistake) = class.mistakes.first().filter(|m| m.made_by.len() > 1) {
        let makers = words::count(mistake.made_by.len(), "student");
        screen.line(&[(
            FAINT,
            &format!("Commonest mistake: {} ({makers})", mistake.id),
        )]);
    }
    for warning in &class.warnings {
        screen.paragraph(NOTABLE, warning);
    }
}
