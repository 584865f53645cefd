//! The small files in `history/` that belong to no one state.

use std::fs;

use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{ClassMarks, GradesFolder, LockedFolder, RESULTS};
use crate::files;

const RENDERED: &str = "rendered.txt";
const COPIES: &str = "fixed-copies.json";
const GRADES: &str = "grades-written.json";

impl GradesFolder {
    /// Whether the reports were rendered, to their end, from this state and these marks.
    pub fn is_rendered(&self, state: u32, marks: &ClassMarks) -> Result<bool> {
        let stamp = stamp(state, marks)?;
        Ok(self.path.join(RESULTS).exists()
            && fs::read(self.in_history(RENDERED)).is_ok_and(|read| read == stamp))
    }

    /// The number of the state that the reports were last rendered from.
    pub(super) fn rendered_state(&self) -> Option<u32> {
        let stamp = fs::read_to_string(self.in_history(RENDERED)).ok()?;
        stamp.split_whitespace().nth(1)?.parse().ok()
    }

    /// What ran for the sources that marks name. It only saves running them again.
    pub fn graded_copies<T: DeserializeOwned>(&self) -> Option<T> {
        serde_json::from_slice(&fs::read(self.in_history(COPIES)).ok()?).ok()
    }
}

impl LockedFolder<'_> {
    /// Notes that the reports may not agree with the record.
    pub fn unsettle(&self) -> Result<()> {
        files::replace(&self.folder.in_history(RENDERED), b"")
    }

    pub fn save_graded_copies(&self, copies: &impl Serialize) -> Result<()> {
        let path = self.folder.in_history(COPIES);
        files::replace(&path, &serde_json::to_vec(copies)?)
    }

    /// Runs `render`, and notes what it rendered only once it has finished.
    pub fn rendering(
        &self,
        state: u32,
        marks: &ClassMarks,
        render: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        self.unsettle()?;
        render()?;
        files::replace(&self.folder.in_history(RENDERED), &stamp(state, marks)?)
    }

    /// The grades that we wrote into a gradebook. A restore does not roll it back, since
    /// those grades may be on the platform by now.
    pub fn written_grades<T: DeserializeOwned + Default>(&self) -> Result<T> {
        let path = self.folder.in_history(GRADES);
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
        let path = self.folder.in_history(GRADES);
        files::replace_durably(&path, &serde_json::to_vec(grades)?)
    }
}

fn stamp(state: u32, marks: &ClassMarks) -> Result<Vec<u8>> {
    let inputs = serde_json::to_vec(&(env!("GRADER_FINGERPRINT"), state, marks))?;
    Ok(format!("{} {state}\n", blake3::hash(&inputs)).into())
}
