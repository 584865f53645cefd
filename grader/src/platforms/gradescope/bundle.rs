//! The zip that Gradescope takes as an autograder.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::report;
use crate::assignment::Assignment;
use crate::files::{self, NewFile};
use crate::platforms::bundle::{render, within};
use crate::platforms::zipped;

const STOPPED: &str = "The grader was stopped before it had a result; see the autograder's output.";

pub fn write(
    out: Option<PathBuf>,
    mut files: Vec<NewFile>,
    assignment: Assignment,
) -> Result<String> {
    let out = out.unwrap_or("autograder.zip".into());
    let shown = out.display();
    ensure!(
        !out.exists(),
        "{shown} already exists; remove it, or give another --out"
    );
    files.extend(within("assignment", assignment.files.files()));
    for name in ["setup.sh", "run_autograder"] {
        let script = render(&format!("gradescope/{name}"), &assignment.rubric)?;
        files.push(NewFile::new(name, script));
    }
    files.push(NewFile::new("failed.json", report::failure(STOPPED)));
    files::replace(&out, &zipped(&files, 0o755)?)?;
    let points = assignment.rubric.points.total();
    Ok(format!(
        "Created {shown}. Upload it under Configure Autograder, for {points} points.\n"
    ))
}
