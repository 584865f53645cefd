//! The files of an assignment, from a folder or from inside the grader.

use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use walkdir::WalkDir;

use super::rubric::Rubric;
use crate::files::{NewFile, embedded};
use crate::text::encoding;

const RUBRIC: &str = "assignment.toml";
const CASES: &str = "cases";

/// An assignment that is not yet parsed.
#[derive(Clone, Debug)]
pub struct AssignmentFiles {
    /// What to call the rubric in a message.
    pub name: String,
    pub rubric: String,
    /// Where `cases` is, for messages.
    pub folder: PathBuf,
    /// Each file, named from `folder`: `visible/gophers.txt`.
    pub cases: Vec<(PathBuf, Cow<'static, [u8]>)>,
    pub warnings: Vec<String>,
}

impl AssignmentFiles {
    /// The rubric and the folder of cases that the repository has at these paths.
    pub fn embedded(rubric: &str, cases: &str) -> Self {
        let cases = embedded::folder(cases);
        Self {
            name: "the built-in assignment".into(),
            rubric: embedded::text(rubric).into(),
            folder: CASES.into(),
            cases: cases
                .map(|(name, bytes)| (name.into(), bytes.into()))
                .collect(),
            warnings: Vec::new(),
        }
    }

    /// The rubric of the assignment at `path`, which is that file or its folder.
    pub fn rubric_file(path: &Path) -> PathBuf {
        if path.is_dir() {
            path.join(RUBRIC)
        } else {
            path.into()
        }
    }

    /// Reads a rubric, or a folder that holds one, and the cases beside it.
    pub fn read(path: &Path) -> Result<Self> {
        let file = Self::rubric_file(path);
        let name = file.display().to_string();
        let bytes = fs::read(&file).with_context(|| {
            format!("cannot read the assignment {name} (`grader init DIR` makes one)")
        })?;
        let mut warnings = Vec::new();
        if let Some(code_page) = encoding::guessed(&bytes) {
            warnings.push(format!(
                "{name} is not in UTF-8, so it was read as {code_page}; if its text looks wrong, save it as UTF-8"
            ));
        }
        let folder = file.with_file_name(CASES);
        let cases = if folder.exists() {
            read_cases(&folder)?
        } else {
            Vec::new()
        };
        Ok(Self {
            name,
            rubric: encoding::decode_lines(&bytes),
            folder,
            cases,
            warnings,
        })
    }

    /// How an error in it begins.
    pub fn not_valid(&self) -> String {
        format!("{} is not a valid assignment", self.name)
    }

    /// The files of a folder that [`AssignmentFiles::read`] reads as this.
    pub fn files(&self) -> Vec<NewFile> {
        let cases = self.cases.iter();
        let cases = cases.map(|(name, bytes)| NewFile::new(Path::new(CASES).join(name), &**bytes));
        let rubric = NewFile::new(RUBRIC, self.rubric.as_str());
        let attributes = "# These are compared byte for byte.\ncases/** -text\n";
        cases
            .chain([rubric, NewFile::new(".gitattributes", attributes)])
            .collect()
    }

    /// A built-in assignment with another seed, and its comments kept.
    pub fn with_seed(mut self, seed: u64) -> Self {
        let line = |seed| format!("\nseed = {seed}\n");
        self.rubric = self
            .rubric
            .replace(&line(Rubric::default().seed), &line(seed));
        self
    }

    /// Without the staff's seed, and without the late policy, which names other students.
    pub fn for_students(mut self) -> Result<Self> {
        let mut keys: toml::Table = self.rubric.parse()?;
        keys.remove("late");
        keys.insert("seed".into(), 0.into());
        self.rubric = keys.to_string();
        Ok(self)
    }

    /// Whether the case file `name` is a hidden one.
    pub fn is_hidden(&self, name: &Path) -> Result<bool> {
        match (name.starts_with("visible"), name.starts_with("hidden")) {
            (false, false) => bail!(
                "{} is neither visible nor hidden; move it into one of those two folders",
                self.folder.join(name).display()
            ),
            (_, hidden) => Ok(hidden),
        }
    }
}

fn read_cases(folder: &Path) -> Result<Vec<(PathBuf, Cow<'static, [u8]>)>> {
    let is_litter = |name: &str| name.starts_with('.') || name == "__MACOSX";
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name();
    let mut files = Vec::new();
    for entry in walk
        .into_iter()
        .filter_entry(|e| !is_litter(&e.file_name().to_string_lossy()))
    {
        let entry = entry.with_context(|| format!("cannot list {}", folder.display()))?;
        if entry.file_type().is_file() {
            let path = entry.path();
            let bytes =
                fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
            files.push((path.strip_prefix(folder)?.into(), bytes.into()));
        }
    }
    Ok(files)
}
