//! settings.toml: what the grades folder is made from.

use std::path::{self, Component, Path, PathBuf};
use std::{env, iter};

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::{GradesFolder, LockedFolder};
use crate::files;
use crate::text::encoding;

const SETTINGS: &str = "settings.toml";
const HEAD: &str = "\
# What `grader regrade` reads. Each path is relative to this file.
# An option changes its setting. To stop using a setting, delete its line.
";

/// What the grader makes again by itself, and so is not for git.
const IGNORED: &str = "\
# The grader makes these again with `grader regrade`. Share the rest.
/history/
/feedback/
/staff/
/results.json
/grades.csv
/gradebook.csv
/return.zip
/index.html
/.lock*
.grader-partial-*
";

/// On disk its paths are relative to the grades folder. In memory they can be opened as they are.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// The oldest first.
    pub downloads: Vec<PathBuf>,
    /// How many of them were named in one command, if more than one. Each of the rest came later.
    pub named_together: Option<usize>,
    /// None for the built-in assignment.
    pub assignment: Option<PathBuf>,
    pub roster: Option<PathBuf>,
    pub gradebook: Option<PathBuf>,
    pub platform: Option<String>,
    pub column: Option<String>,
    /// In place of the assignment's.
    pub seed: Option<u64>,
}

impl Settings {
    /// The downloads that were named first, and those that were added later.
    pub fn first_and_later(&self) -> (&[PathBuf], &[PathBuf]) {
        let first = self.named_together.unwrap_or(1).max(1);
        self.downloads.split_at(first.min(self.downloads.len()))
    }

    pub fn set_downloads(&mut self, paths: &[PathBuf]) {
        self.downloads = paths.into();
        self.named_together = Some(paths.len()).filter(|count| *count > 1);
    }

    /// Adds a later download, unless it is there already.
    pub fn add_download(&mut self, path: &Path) {
        let mut known = self.downloads.iter();
        if !known.any(|known| files::is_same(known, path)) {
            self.downloads.push(path.into());
        }
    }

    /// These, with the others' where these have none.
    pub fn or(self, others: Self) -> Self {
        let (downloads, named_together) = match self.downloads.is_empty() {
            true => (others.downloads, others.named_together),
            false => (self.downloads, self.named_together),
        };
        Self {
            downloads,
            named_together,
            assignment: self.assignment.or(others.assignment),
            roster: self.roster.or(others.roster),
            gradebook: self.gradebook.or(others.gradebook),
            platform: self.platform.or(others.platform),
            column: self.column.or(others.column),
            seed: self.seed.or(others.seed),
        }
    }

    /// Whether `folder` would store the same for both.
    pub fn is_same_in(&self, folder: &Path, other: &Self) -> bool {
        self.relative_to(folder) == other.relative_to(folder)
    }

    /// With the paths as they are stored in `folder`.
    pub(super) fn relative_to(&self, folder: &Path) -> Self {
        let folder = real(folder);
        self.with_paths(|path| {
            // Of the two spellings, the one that stays nearer is the one that moves with the course.
            let name = path.file_name().map(Path::new);
            let followed = match (path.parent(), name) {
                (Some(parent), Some(name)) => real(parent).join(name),
                _ => real(path),
            };
            let as_given = path::absolute(path).ok().filter(|path| steps_up(path) == 0);
            let ways = [followed]
                .into_iter()
                .chain(as_given)
                .map(|path| way(&folder, &path));
            let way = ways.min_by_key(|way| steps_up(way)).unwrap_or_default();
            way.to_string_lossy().into_owned().into()
        })
    }

    /// With the paths that are stored in `folder` as they are opened from here.
    pub(super) fn opened_from(&self, folder: &Path) -> Self {
        let here = env::current_dir().ok().filter(|_| folder.is_relative());
        let folder = real(folder);
        self.with_paths(|path| {
            let mut whole = folder.clone();
            for step in path.components() {
                match step {
                    Component::ParentDir => drop(whole.pop()),
                    Component::CurDir => {}
                    _ => whole.push(step),
                }
            }
            here.as_ref()
                .map_or(whole.clone(), |here| way(here, &whole))
        })
    }

    fn with_paths(&self, change: impl Fn(&Path) -> PathBuf) -> Self {
        Self {
            downloads: self.downloads.iter().map(|path| change(path)).collect(),
            assignment: self.assignment.as_deref().map(&change),
            roster: self.roster.as_deref().map(&change),
            gradebook: self.gradebook.as_deref().map(&change),
            ..self.clone()
        }
    }
}

impl GradesFolder {
    pub fn settings_file(&self) -> PathBuf {
        self.path.join(SETTINGS)
    }

    /// What settings.toml says, or else what the last class was graded with. None in a new folder.
    pub fn settings(&self) -> Result<Option<Settings>> {
        let parse = |text: &str| Ok(toml::from_str::<Settings>(text)?);
        match super::read_edited(&self.settings_file(), parse)? {
            Some(stored) => Ok(Some(stored.opened_from(&self.path))),
            None => self.history().settings_of_last_class(),
        }
    }
}

impl LockedFolder<'_> {
    /// Writes settings.toml if it says something else, and tells git what not to keep.
    pub fn save_settings(&self, settings: &Settings) -> Result<()> {
        let folder = self.folder;
        let (path, stored) = (folder.settings_file(), settings.relative_to(&folder.path));
        let old = files::read_text_if_present(&path)?;
        let old = old.as_deref().unwrap_or(HEAD);
        if toml::from_str(old).ok().as_ref() != Some(&stored) {
            let comments = old
                .lines()
                .filter(|line| line.trim_start().starts_with('#'));
            let comments = String::from_iter(comments.flat_map(|line| [line, "\n"]));
            files::replace_durably(&path, (comments + &toml::to_string(&stored)?).as_bytes())?;
        }

        let path = folder.path.join(".gitignore");
        match files::read_if_present(&path)? {
            None => files::replace(&path, IGNORED.as_bytes()),
            Some(own) if encoding::decode(&own).contains("/history/") => Ok(()),
            Some(own) => files::replace(&path, &[&own, &b"\n"[..], IGNORED.as_bytes()].concat()),
        }
    }
}

/// `path` from the root, with links followed as far as it exists.
fn real(path: &Path) -> PathBuf {
    let whole = path::absolute(Path::new(".").join(path)).unwrap_or(path.into());
    for above in whole.ancestors() {
        if let (Ok(real), Ok(rest)) = (above.canonicalize(), whole.strip_prefix(above)) {
            return real.components().chain(rest.components()).collect();
        }
    }
    whole
}

/// The relative path that leads `from` one absolute path `to` another.
fn way(from: &Path, to: &Path) -> PathBuf {
    let steps = from.components().zip(to.components());
    let shared = steps.take_while(|(a, b)| a == b).count();
    let up = iter::repeat_n(Component::ParentDir, from.components().count() - shared);
    let way = PathBuf::from_iter(up.chain(to.components().skip(shared)));
    if way.as_os_str().is_empty() {
        ".".into()
    } else {
        way
    }
}

fn steps_up(path: &Path) -> usize {
    path.components()
        .filter(|step| *step == Component::ParentDir)
        .count()
}
