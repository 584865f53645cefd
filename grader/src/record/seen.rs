//! attempts.toml: every attempt that was seen, and when it was handed in.
//!
//! A worksheet or a roster has only the time of a student's latest upload, and a new download may
//! replace an old one. So this cannot be made again, and it is kept in git with the marks.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::{GradesFolder, LockedFolder, mark_file};
use crate::files;
use crate::model::Answer;

const HEAD: &str =
    "# Each attempt that the grader has seen, and its time. Keep this file with the marks.\n\n";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Seen {
    /// By the student's id, the oldest first.
    #[serde(rename = "attempt")]
    pub attempts: BTreeMap<String, Vec<SeenAttempt>>,
    /// Who is behind each id, where their next upload may have another.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub people: BTreeMap<String, BTreeSet<String>>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SeenAttempt {
    pub work: String,
    /// The platform's number for it.
    pub upload: Option<u64>,
    /// The first time that the platform gave for it.
    pub submitted_at: Option<String>,
    /// Each time that the roster gave while it was the latest attempt.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub roster_times: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_no_answer: bool,
    /// Its sources, where it may still count and no download has it any more.
    pub answer: Option<Answer>,
}

impl Seen {
    /// Adds the attempts of `other` that are not here yet.
    pub fn add(&mut self, other: Self) {
        for (id, attempts) in other.attempts {
            let own = self.attempts.entry(id).or_default();
            let known = own.clone();
            for mut new in attempts {
                // Elsewhere, an old worksheet may have given it the time of an attempt that is here.
                if known.iter().any(|old| old.submitted_at == new.submitted_at) {
                    new.submitted_at = None;
                }
                if known
                    .iter()
                    .all(|old| (&old.work, old.upload) != (&new.work, new.upload))
                {
                    own.push(new);
                }
            }
        }
        self.people.extend(other.people);
    }
}

impl GradesFolder {
    pub fn seen_file(&self) -> PathBuf {
        self.path.join("attempts.toml")
    }

    /// None if there is no such file.
    pub fn seen(&self) -> Result<Option<Seen>> {
        super::read_edited(&self.seen_file(), parse)
    }
}

impl LockedFolder<'_> {
    pub fn save_seen(&self, seen: &Seen) -> Result<()> {
        if self.folder.seen().ok().flatten().as_ref() == Some(seen) {
            return Ok(());
        }
        let text = format!("{HEAD}{}", toml::to_string(seen)?);
        files::replace_durably(&self.folder.seen_file(), text.as_bytes())
    }
}

fn parse(text: &str) -> Result<Seen> {
    let seen: Seen = toml::from_str(text)?;
    for attempt in seen.attempts.values().flatten() {
        attempt.answer.clone().map(mark_file::checked).transpose()?;
    }
    Ok(seen)
}
