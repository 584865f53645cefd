//! Writes a folder for each student, with clean sources and everything else that they handed in.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::slice;

use anyhow::Result;

use super::handin::Handin;
use super::limits::{Allowance, FOLDER_DEPTH, Obstacle};
use super::names::{self, quoted};
use super::{Expected, Intake, Node, UploadedFile, Wanted};
use crate::files::{self, NewFile, file_names};
use crate::model::{Answer, SourceFile};
use crate::text::encoding;

/// Beside an answer, the other files go here. Neither the grader nor a copying check looks in a
/// folder whose name begins with a dot.
const NOT_GRADED: &str = ".not-graded";

/// Creates `dir`, and returns who is in it.
pub fn unpack(
    paths: &[PathBuf],
    dir: &Path,
    wanted: &Wanted,
    expected: &Expected,
) -> Result<Intake> {
    let mut warnings = Vec::new();
    let (attempts, single) = super::find_attempts(paths, wanted, expected, &mut warnings)?;
    let class = super::one_each(attempts, &mut warnings)?;
    let clean = class.iter().flat_map(|found| clean_files(&found.handin));
    files::create_folder(dir, &Vec::from_iter(clean))?;
    // The rest may be large, so it is copied one file at a time.
    for found in &class {
        let home = dir.join(folder_of(&found.handin));
        let (place, answers) = match &found.handin.answer {
            Ok(answer) => (NOT_GRADED, slice::from_ref(answer)),
            Err(_) => ("", &found.handin.choices[..]),
        };
        let sources = answers.iter().flat_map(|answer| &answer.sources);
        let mut copier = Copier {
            written: sources.collect(),
            left: Allowance::SUBMISSION,
            not_copied: Vec::new(),
        };
        copier.copy_all(&found.upload.parts, &home.join(place));
        copier.written.clear();
        for (number, parts) in (1..).zip(&found.other_attempts) {
            let name = format!("other-attempt-{number}");
            copier.copy_all(parts, &home.join(NOT_GRADED).join(name));
        }
        if !copier.not_copied.is_empty() {
            warnings.push(format!(
                "these files of {} could not be copied, so take them from the download: {}",
                quoted(&found.handin.student.id),
                names::list(&copier.not_copied)
            ));
        }
    }
    Ok(Intake::new(class, single, warnings))
}

fn folder_of(handin: &Handin) -> PathBuf {
    file_names::for_id(&handin.student.id).into()
}

/// The sources as they are compiled, or else a note that says why there is no one answer.
pub fn clean_files(handin: &Handin) -> Vec<NewFile> {
    let home = folder_of(handin);
    let why = match &handin.answer {
        Ok(answer) => return sources_in(&home, answer),
        Err(why) => format!("{}\n", why.message()),
    };
    let mut all = Vec::new();
    for (number, answer) in (1..).zip(&handin.choices) {
        all.extend(sources_in(&home.join(format!("answer-{number}")), answer));
    }
    all.push(NewFile::new(home.join("NO-ANSWER.txt"), why));
    all
}

fn sources_in(folder: &Path, answer: &Answer) -> Vec<NewFile> {
    let file = |source: &SourceFile| NewFile::new(folder.join(&source.path), source.contents());
    answer.sources.iter().map(file).collect()
}

/// Copies one student's files as they are. It does not open their archives.
struct Copier<'a> {
    /// The clean sources, which need no second copy.
    written: Vec<&'a SourceFile>,
    left: Allowance,
    not_copied: Vec<String>,
}

impl Copier<'_> {
    fn copy_all(&mut self, parts: &[UploadedFile], to: &Path) {
        for part in parts {
            self.copy(&part.node, &part.name, to);
        }
    }

    fn copy(&mut self, node: &Node, origin: &str, to: &Path) {
        let is_tools =
            names::is_system_file(&node.name) || matches!(&*node.name, "target" | "node_modules");
        // Two uploads may have one name.
        let is_this = |source: &&SourceFile| {
            source.origin == origin
                && node
                    .bytes()
                    .is_ok_and(|bytes| encoding::decode_lines(&bytes) == source.text)
        };
        if self.written.iter().any(is_this) || (is_tools && !origin.is_empty()) {
            return;
        }
        if self.try_copy(node, origin, to).is_err() {
            let name = if origin.is_empty() {
                &node.name
            } else {
                origin
            };
            self.not_copied.push(name.into());
        }
    }

    fn try_copy(&mut self, node: &Node, origin: &str, to: &Path) -> Result<(), Obstacle> {
        self.left.spend(1, 0)?;
        if origin.matches('/').count() as u64 > FOLDER_DEPTH {
            return Err(Obstacle::past("nesting", FOLDER_DEPTH, "folders"));
        }
        if node.is_folder() {
            for child in node.children()? {
                let path = format!("{origin}/{}", child.name);
                self.copy(&child, path.trim_start_matches('/'), to);
            }
            return Ok(());
        }
        let steps = origin
            .split(['/', '\\'])
            .filter(|step| !matches!(*step, "" | "." | ".."));
        let path: PathBuf = steps.collect();
        let path = to.join(if path.as_os_str().is_empty() {
            Path::new(&node.name)
        } else {
            &path
        });
        let most = self.left.bytes + 1;
        let size = node.read(|file| io::copy(&mut file.take(most), &mut create_new(&path)?))?;
        self.left.spend(0, size.ok_or_else(Obstacle::damaged)?)
    }
}

/// Creates `path`, or `2-name` and so on where an earlier upload has taken the name.
fn create_new(path: &Path) -> io::Result<File> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let name = path.file_name().unwrap_or_default().display();
    let mut numbered = (2..).map(|number| path.with_file_name(format!("{number}-{name}")));
    match path.exists() {
        true => File::create_new(numbered.find(|path| !path.exists()).unwrap_or_default()),
        false => File::create_new(path),
    }
}
