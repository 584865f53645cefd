//! The small files in `history/` that belong to no one state.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{ClassMarks, GradesFolder, LockedFolder, RESULTS};
use crate::files;

const RENDERED: &str = "rendered.txt";
const GRADES: &str = "grades-written.json";

impl GradesFolder {
    /// Whether the reports were rendered, to their end, from this state and these marks.
    pub fn is_rendered(&self, state: u32, marks: &ClassMarks) -> Result<bool> {
        let stamp = stamp(state, marks)?;
        Ok(self.path.join(RESULTS).exists()
            && fs::read(self.note(RENDERED)).is_ok_and(|read| read == stamp))
    }

    fn note(&self, name: &str) -> PathBuf {
        self.history().folder.join(name)
    }
}

impl LockedFolder<'_> {
    /// Runs `render`, and notes what it rendered only once it has finished.
    pub fn rendering<T>(
        &self,
        state: u32,
        marks: &ClassMarks,
        render: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let path = self.folder.note(RENDERED);
        files::replace(&path, b"")?;
        let rendered = render()?;
        files::replace(&path, &stamp(state, marks)?)?;
        Ok(rendered)
    }

    /// Every grade that we ever wrote into a gradebook. A restore does not roll it back, since
    /// those grades may be on the platform by now.
    pub fn written_grades<T: DeserializeOwned + Default>(&self) -> Result<T> {
        let path = self.folder.note(GRADES);
        let Some(bytes) = files::read_if_present(&path)? else {
            return Ok(T::default());
        };
        serde_json::from_slice(&bytes).with_context(|| {
            format!(
                "{} is damaged; remove it, and every grade in your export will be taken for one that a person entered",
                path.display()
            )
        })
    }

    pub fn save_written_grades(&self, grades: &impl Serialize) -> Result<()> {
        files::replace_durably(&self.folder.note(GRADES), &serde_json::to_vec(grades)?)
    }
}

fn stamp(state: u32, marks: &ClassMarks) -> Result<Vec<u8>> {
    let inputs = serde_json::to_vec(&(env!("GRADER_FINGERPRINT"), state, marks))?;
    Ok(format!("{}\n", blake3::hash(&inputs)).into())
}
