//! The class as a table, with who needs a person and a tally.

use std::collections::BTreeMap;

use super::screen::{self, BAD, Cell, FAINT, NOTABLE, PLAIN, STRONG, Screen};
use crate::model::Status;
use crate::report::view::{ClassView, Scores, StudentRow, with_name};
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
        Cell::left(STRONG, heading("Letter", |row| row.letter.is_some())),
        Cell::right(STRONG, heading("Automatic", |row| !row.sections.is_empty())),
        Cell::right(STRONG, heading("Late", |row| row.penalty.is_some())),
        Cell::left(STRONG, "Status"),
        Cell::left(STRONG, heading("Fix first", |row| row.fix_first.is_some())),
    ]];
    rows.extend(class.students.iter().map(student_cells));
    screen.table(&rows);
    write_concerns(&mut screen, class);
    write_unmarked(&mut screen, class);
    write_tally(&mut screen, class);
    screen.finish()
}

fn brief(text: &Option<String>, most: usize) -> String {
    escape::shorten(text.as_deref().unwrap_or(""), most)
}

fn student_cells(row: &StudentRow) -> Vec<Cell> {
    let max_score = row.submission.max_score;
    let penalty = row.penalty.map(|penalty| format!("-{penalty}"));
    let automatic = row.auto_score.filter(|_| !row.sections.is_empty());
    let mut status = vec![row.status.name()];
    status.extend(row.tags.iter().map(String::as_str));
    let style = match row.status {
        Status::Graded if row.tags.is_empty() => PLAIN,
        Status::Graded => NOTABLE,
        _ => BAD,
    };
    vec![
        // Never shortened: `grader show` needs all of it.
        Cell::left(PLAIN, &row.id),
        Cell::left(PLAIN, &brief(&row.name, 24)),
        match row.score {
            Some(score) => Cell::right(screen::for_marks(score, max_score), &score.to_string()),
            None => Cell::right(style, "-"),
        },
        Cell::left(PLAIN, row.letter.unwrap_or_default()),
        Cell::right(PLAIN, &automatic.map_or(String::new(), |a| a.to_string())),
        Cell::right(NOTABLE, &penalty.unwrap_or_default()),
        Cell::left(style, &status.join(", ")),
        Cell::left(PLAIN, &brief(&row.fix_first, 64)),
    ]
}

fn write_concerns(screen: &mut Screen, class: &ClassView) {
    let mut rows = Vec::new();
    for student in class.attention.iter().map(|&index| &class.students[index]) {
        // Our own error is the one thing that must be read to its end.
        let is_ours = student.status == Status::GraderError;
        let most = if is_ours { 400 } else { 140 };
        for concern in &student.concerns {
            rows.push(vec![
                Cell::left(PLAIN, &student.id),
                Cell::left(PLAIN, &brief(&student.name, 24)),
                Cell::left(NOTABLE, &concern.label),
                Cell::left(PLAIN, &escape::shorten(&concern.detail, most)),
            ]);
        }
    }
    if !rows.is_empty() {
        screen.heading("Needs a person");
        screen.indented(|screen| screen.table(&rows));
    }
}

fn write_unmarked(screen: &mut Screen, class: &ClassView) {
    if class.unmarked.is_empty() {
        return;
    }
    let student = |&index: &usize| with_name(&class.students[index].submission.student);
    let students: Vec<_> = class.unmarked.iter().map(student).collect();
    let count = words::count(students.len(), "student");
    screen.heading(&format!("No final grade yet: {count}"));
    screen.indented(|screen| {
        screen.paragraph(PLAIN, &words::list(&students, 20));
        screen.paragraph(PLAIN, "Run `grader review` to mark their sections by hand.");
    });
}

fn spread(scores: &Scores) -> String {
    format!(
        "{}, mean {}, out of {}; {} with a full score",
        scores.median, scores.mean, scores.max, scores.full_marks
    )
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
        screen.line(&[(PLAIN, "Median "), (PLAIN, &spread(scores))]);
    }
    if let Some(scores) = &class.automatic_scores {
        screen.line(&[
            (PLAIN, "The automatic part: median "),
            (PLAIN, &spread(scores)),
        ]);
    }
    screen.paragraph(FAINT, class.not_counted.as_deref().unwrap_or_default());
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
