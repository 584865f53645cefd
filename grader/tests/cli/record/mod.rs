//! The grades folder through a term: history, marks and what changed.

mod folder;
#[cfg(target_os = "linux")]
mod killed;
mod marks;
mod model;
mod random_terms;
mod settings;
mod students;
mod term;

use crate::fake::{broken, right};
use crate::support::Desk;

const GRADE: &str = "class -a hw";

/// student01 has 100 and student02 has 0, in `grades/`.
fn graded_class(rubric: &str) -> Desk {
    let desk = Desk::new();
    desk.fake_assignment(rubric)
        .submit("student01", &right())
        .submit("student02", &broken());
    desk.grade(GRADE);
    desk
}

/// Such as `student01=100 student02=0`.
fn scores(desk: &Desk, folder: &str) -> String {
    let grades = desk.grades(folder);
    let score = |row: crate::support::Row| {
        format!(
            "{}={}",
            row.id(),
            row.score().map_or("-".into(), |score| score.to_string())
        )
    };
    Vec::from_iter(grades.rows().map(score)).join(" ")
}
