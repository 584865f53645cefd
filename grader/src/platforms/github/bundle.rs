//! The files that a student's repository needs for GitHub Actions.

use std::path::PathBuf;

use anyhow::Result;

use crate::assignment::Assignment;
use crate::files::{self, NewFile};
use crate::platforms::bundle::{render, within};

pub fn write(
    out: Option<PathBuf>,
    mut files: Vec<NewFile>,
    assignment: Assignment,
) -> Result<String> {
    let out = out.unwrap_or("autograder".into());
    let for_students = assignment.files.for_students()?;
    files.extend(within("assignment", for_students.files()));
    let mut files: Vec<_> = within(".github/grader", files).collect();
    let workflow = render("github/grade.yml", &assignment.rubric)?;
    files.push(NewFile::new(".github/workflows/grade.yml", workflow));
    files::create_folder(&out, &files)?;
    Ok(format!(
        "Created {}. Copy it into the students' template repository.\n\
         Cases in a student's repository are not secret, the hidden ones included. What \
         resists\nmemorising there is the generated cases, which get a new seed on every run.\n",
        out.join(".github").display()
    ))
}
