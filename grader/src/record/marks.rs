//! Staff's marks on disk: `marks/`, with one file for each student.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use super::GradesFolder;
use super::mark_file::MarkFile;
use crate::files::{self, file_names};
use crate::model::{GraderError, Mark};

/// Has a hash of each mark that was taken from another folder.
const MERGED: &str = "merged.txt";

/// Each student's marks, by id, the oldest first.
pub type ClassMarks = BTreeMap<String, Vec<Mark>>;

/// The name of whoever is marking.
pub fn author() -> String {
    let named = ["GRADER_AUTHOR", "USER", "LOGNAME"].into_iter();
    let found = named
        .filter_map(|name| env::var(name).ok())
        .find(|name| !name.is_empty());
    found.unwrap_or("staff".into())
}

impl GradesFolder {
    pub fn marks_file(&self, id: &str) -> PathBuf {
        self.marks_folder()
            .join(format!("{}.toml", file_names::for_id(id)))
    }

    pub fn marks(&self, id: &str) -> Result<Vec<Mark>> {
        Ok(read(&self.marks_file(id))?.marks)
    }

    pub fn all_marks(&self) -> Result<ClassMarks> {
        let mut all = ClassMarks::new();
        for path in files::list(&self.marks_folder())? {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            // Editors leave hidden files beside the one that is open.
            let Some(stem) = name
                .strip_suffix(".toml")
                .filter(|_| !name.starts_with('.'))
            else {
                continue;
            };
            let file = read(&path)?;
            if !file.marks.is_empty() {
                all.insert(file.student.unwrap_or(stem.into()), file.marks);
            }
        }
        Ok(all)
    }

    /// Lets `edit` change the marks of `id`, and returns them once they are on the disk. It has a
    /// lock of its own, so it does not wait for a regrade.
    pub fn edit_marks(
        &self,
        id: &str,
        edit: impl FnOnce(&mut Vec<Mark>) -> Result<()>,
    ) -> Result<Vec<Mark>> {
        let _lock = self.lock_marks()?;
        let path = self.marks_file(id);
        let file = read(&path)?;
        let mut marks = file.marks.clone();
        edit(&mut marks)?;
        if marks != file.marks {
            files::replace_durably(&path, file.with(id, &marks)?.as_bytes())
                .map_err(GraderError::from)?;
        }
        Ok(marks)
    }

    /// Moves the file of `id` into the history, even if it is not valid. Returns where it went.
    pub fn clear_marks(&self, id: &str) -> Result<Option<PathBuf>, GraderError> {
        let _lock = self.lock_marks()?;
        let path = self.marks_file(id);
        let Some(bytes) = files::read_if_present(&path)? else {
            return Ok(None);
        };
        let (folder, stem) = (self.in_history("cleared-marks"), file_names::for_id(id));
        let mut copies = (1..).map(|number| folder.join(format!("{stem}.{number}.toml")));
        let copy = copies.find(|copy| !copy.exists()).unwrap_or_default();
        files::replace_durably(&copy, &bytes)?;
        fs::remove_file(&path)
            .with_context(|| format!("cannot remove {}; check its permissions", path.display()))?;
        Ok(Some(copy))
    }

    /// Adds the marks of another folder. Each is taken only once, so one that was removed here does
    /// not come back. Returns how many were added.
    pub fn take_marks(&self, theirs: &ClassMarks) -> Result<usize> {
        let path = self.marks_folder().join(MERGED);
        let list = files::read_text_if_present(&path)?.unwrap_or_default();
        let (mut taken, mut count) = (String::new(), 0);
        for (id, marks) in theirs {
            let mut new = Vec::new();
            for mark in marks {
                let hash = blake3::hash(&serde_json::to_vec(&(id, mark))?).to_hex();
                if !list.contains(&hash[..32]) {
                    taken += &format!("{}\n", &hash[..32]);
                    new.push(mark.clone());
                }
            }
            self.edit_marks(id, |own| {
                new.retain(|mark| !own.contains(mark));
                count += new.len();
                let is_merge = !own.is_empty() && !new.is_empty();
                own.extend(new);
                // The later of two marks counts. One that was written by hand may have only its place.
                if is_merge && own.iter().all(|mark| mark.time.is_some()) {
                    own.sort_by_key(|mark| mark.time);
                }
                Ok(())
            })?;
        }
        if !taken.is_empty() {
            files::replace_durably(&path, (list + &taken).as_bytes())?;
        }
        Ok(count)
    }

    fn lock_marks(&self) -> Result<File, GraderError> {
        Ok(files::lock(&self.path.join(".lock-marks"))?)
    }

    fn marks_folder(&self) -> PathBuf {
        self.path.join("marks")
    }
}

fn read(path: &Path) -> Result<MarkFile> {
    let Some(text) = files::read_text_if_present(path)? else {
        return Ok(MarkFile::default());
    };
    let shown = path.display();
    let file = MarkFile::parse(text).with_context(|| {
        format!("{shown} is not a valid mark file; correct it and run the command again")
    })?;
    // A copied file must not give one student's marks to another.
    if let Some(student) = &file.student {
        let stem = file_names::for_id(student);
        ensure!(
            path.file_stem() == Some(stem.as_ref()),
            "{shown} has `student = {student:?}`, whose marks belong in {stem}.toml; correct that line or the file's name"
        );
    }
    Ok(file)
}
