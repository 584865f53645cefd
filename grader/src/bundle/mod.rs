//! Packages the grader and an assignment to run on a hosted service.

mod program;

use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::assignment::{Rubric, Source};
use crate::files::{self, NewFile};
use crate::report;
use crate::terms::LanguageId;

const STOPPED: &str = "The grader was stopped before it had a result; see the autograder's output.";

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Platform {
    /// The zip to upload under "Configure Autograder"
    Gradescope,
    /// The files that a student's repository needs for GitHub Actions
    Github,
}

/// Writes the bundle, and returns what to do with it.
pub fn write(
    platform: Platform,
    out: Option<PathBuf>,
    source: Source,
    rubric: &Rubric,
    binary: Option<&Path>,
) -> Result<String> {
    let mut files = program::files(binary)?;
    match platform {
        Platform::Gradescope => {
            let out = out.unwrap_or("autograder.zip".into());
            let shown = out.display();
            ensure!(
                !out.exists(),
                "{shown} already exists; remove it, or give another --out"
            );
            files.extend(within("assignment", source.files()));
            files.extend([
                NewFile::new(
                    "setup.sh",
                    render(include_str!("templates/setup.sh"), rubric)?,
                ),
                NewFile::new("run_autograder", include_str!("templates/run_autograder")),
                NewFile::new("failed.json", report::gradescope_failure(STOPPED)),
            ]);
            files::replace(&out, &zip(&files)?)?;
            let points = rubric.points.total();
            Ok(format!(
                "Created {shown}. Upload it under Configure Autograder, for {points} points.\n"
            ))
        }
        Platform::Github => {
            let out = out.unwrap_or("autograder".into());
            files.extend(within("assignment", source.for_students()?.files()));
            let mut files: Vec<_> = within(".github/grader", files).collect();
            let workflow = render(include_str!("templates/grade.yml"), rubric)?;
            files.push(NewFile::new(".github/workflows/grade.yml", workflow));
            files::create_folder(&out, &files)?;
            Ok(format!(
                "Created {}. Copy it into the students' template repository.\n\
                 Cases in a student's repository are not secret, the hidden ones included. What \
                 resists\nmemorising there is the generated cases, which get a new seed on every run.\n",
                out.join(".github").display()
            ))
        }
    }
}

fn within(folder: &str, files: Vec<NewFile>) -> impl Iterator<Item = NewFile> {
    files
        .into_iter()
        .map(move |file| NewFile::new(Path::new(folder).join(file.path), file.bytes))
}

fn render(template: &str, rubric: &Rubric) -> Result<String> {
    let mut templates = minijinja::Environment::new();
    templates.set_trim_blocks(true);
    templates.set_keep_trailing_newline(true);
    let context = minijinja::context! {
        rust => rubric.languages.contains(&LanguageId::Rust),
        java => rubric.languages.contains(&LanguageId::Java),
        rust_version => env!("CARGO_PKG_RUST_VERSION"),
    };
    Ok(templates.render_str(template, context)?)
}

fn zip(files: &[NewFile]) -> io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default()
        .unix_permissions(0o755)
        .compression_level(Some(1));
    for file in files {
        zip.start_file(file.path.to_string_lossy(), options)?;
        zip.write_all(&file.bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}
