//! Prints what an update of the grades folder has to say.

use std::path::Path;

use super::console::{note, warn};
use crate::gradebook::{Filled, HandGrade};
use crate::text::words;
use crate::update::{Messages, shell};

impl Messages {
    pub fn print(&self) {
        warn(self.unused_edit.as_slice());
        warn(&self.of_class);
        warn(&self.warnings);
        if let Some((filled, out)) = &self.gradebook {
            announce(filled, out);
        }
        self.notes.iter().for_each(|message| note(message));
    }

    /// Prints what is about this command, and one line for all that is about the class in `out`.
    pub fn print_briefly(&self, out: &Path) {
        warn(self.unused_edit.as_slice());
        warn(&self.warnings);
        let mut count = self.of_class.len();
        if let Some((filled, _)) = &self.gradebook {
            count += filled.warnings.len();
        }
        if count > 0 {
            note(&format!(
                "The class has {}. Before you import, see `grader report {}`.",
                words::count(count, "warning"),
                shell::word(&out.to_string_lossy())
            ));
        }
    }
}

/// Tells staff about the gradebook.csv that was written into the folder `out`.
fn announce(filled: &Filled, out: &Path) {
    warn(&filled.warnings);
    for (may_be_automatic, heading) in [
        (
            false,
            "To make a grade that a person entered the student's score here too, run:",
        ),
        (
            true,
            "Only where you have seen that a person entered it, and not the platform's late policy, run:",
        ),
    ] {
        let grades = filled.hand_grades.iter();
        let grades = grades.filter(|grade| grade.may_be_automatic == may_be_automatic);
        let commands = Vec::from_iter(grades.map(|grade| adoption(grade, out)));
        if !commands.is_empty() {
            note(heading);
            note(&commands.join("\n"));
        }
    }
    let path = out.join("gradebook.csv");
    let path = path.display();
    match (filled.rows_filled, filled.rows_matched) {
        (0, 0) => warn(&[format!(
            "do not import {path}: no submission matches a row, for the reasons above"
        )]),
        (0, _) => warn(&[format!(
            "do not import {path}: no row got a grade, for the reasons above"
        )]),
        (count, _) => note(&format!(
            "{path} is ready to import, with {}.",
            words::count(count, "grade")
        )),
    }
}

/// The command that makes a hand-entered grade the submission's score.
fn adoption(grade: &HandGrade, out: &Path) -> String {
    let HandGrade { id, score, .. } = grade;
    let flags = format!("--score {score} --reason 'Entered in the gradebook'");
    let flags = shell::with_out(&flags, out);
    let comment = if grade.rows > 1 {
        "    # for the whole group"
    } else {
        ""
    };
    match id.starts_with('-') {
        true => format!("  grader mark {flags} -- {}{comment}", shell::word(id)),
        false => format!("  grader mark {} {flags}{comment}", shell::word(id)),
    }
}
