//! The roster and the gradebook's export that a folder's settings name.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::assignment::LatePolicy;
use crate::files;
use crate::gradebook::{Export, LatestUpload, Listing, Roster};
use crate::model::Student;
use crate::platforms;
use crate::record::{GradesFolder, Settings, Setup};

pub struct Sheets {
    roster: Option<Roster>,
    pub gradebook: Option<Export>,
    /// For messages.
    roster_name: String,
}

/// Reads each sheet that the settings name and that `setup` does not hold yet.
pub fn read_sheets(setup: &mut Setup, folder: &GradesFolder) -> Result<()> {
    let settings = &setup.settings;
    if let Some(path) = &settings.gradebook {
        let filled = folder.path.join("gradebook.csv");
        ensure!(
            !files::is_same(path, &filled),
            "{} is where the filled-in copy goes; move your export elsewhere",
            path.display()
        );
    }
    ensure!(
        settings.column.is_none() || settings.gradebook.is_some(),
        "a column is named, but no export; give --gradebook too"
    );
    for (bytes, path, key) in [
        (&mut setup.roster, &settings.roster, "roster"),
        (&mut setup.export, &settings.gradebook, "gradebook"),
    ] {
        if let (None, Some(path)) = (&bytes, path) {
            *bytes = Some(fs::read(path).with_context(|| cannot_read(path, key, folder))?);
        }
    }
    Ok(())
}

/// An earlier release kept the export itself, so staff may have deleted their file. This makes the
/// kept one a file that `settings` can name.
pub fn save_old_export(settings: &mut Settings, folder: &GradesFolder) -> Result<()> {
    let mut history = folder.history();
    if let Some(path) = &settings.gradebook
        && !path.exists()
        && !folder.settings_file().exists()
        && let Some(latest) = history.latest()?
        && let Some(bytes) = history.setup(latest.number)?.export
    {
        let path = folder.path.join("earlier-export.csv");
        files::replace(&path, &bytes)?;
        settings.gradebook = Some(path);
    }
    Ok(())
}

fn cannot_read(path: &Path, key: &str, folder: &GradesFolder) -> String {
    let settings = folder.settings_file();
    let advice = match settings.exists() {
        true => format!(
            "put it back, give --{key} another, or delete its line from {}",
            settings.display()
        ),
        false => format!("put it back, or give --{key} the right path"),
    };
    format!("cannot read the {key} {}; {advice}", path.display())
}

impl Sheets {
    /// `title` is the assignment's.
    pub fn of(setup: &Setup, title: &str) -> Result<Self> {
        let settings = &setup.settings;
        let name = |path: &Option<PathBuf>| path.clone().unwrap_or_default().display().to_string();
        let roster_name = name(&settings.roster);
        let roster = setup.roster.as_deref().map(Roster::parse).transpose();
        let gradebook = setup
            .export
            .as_ref()
            .map(|bytes| platforms::gradebook(bytes, settings.column.as_deref(), title));
        Ok(Self {
            roster: roster.with_context(|| format!("cannot use the roster {roster_name}"))?,
            gradebook: (gradebook.transpose()).with_context(|| {
                format!("cannot use the gradebook {}", name(&settings.gradebook))
            })?,
            roster_name,
        })
    }

    /// Every name and id in the sheets.
    pub fn identifiers(&self) -> Vec<String> {
        let mut all = Vec::from_iter(self.roster.iter().flat_map(Roster::identifiers));
        for person in self.gradebook.iter().flat_map(|book| &book.people) {
            all.extend(person.member.name_and_identifiers());
            all.extend(person.other_sid.iter().chain([&person.number]).cloned());
        }
        all
    }

    /// A warning, if the platform gave the whole class longer than the policy does.
    pub fn later_due_date(&self, policy: Option<&LatePolicy>) -> Option<String> {
        let date = self.gradebook.as_ref()?.usual_due_date()?;
        policy?.compare_with_deadline(date)?.is_gt().then(|| format!(
            "most rows of the worksheet are due at {date}, which is after the deadline in assignment.toml, and counts in its place; check that deadline and platform_time_zone"
        ))
    }

    /// Adds what the sheets say to each of `class`, and returns what they say beside that. Fails
    /// where an identifier fits two students.
    pub fn complete(
        &self,
        class: &mut [Student],
        policy: Option<&LatePolicy>,
    ) -> Result<(Listing, Vec<LatestUpload>)> {
        // The roster comes first, since it may be what leads to a row of the gradebook.
        let listing = match &self.roster {
            Some(roster) => (roster.complete(class, policy))
                .with_context(|| format!("cannot use the roster {}", self.roster_name))?,
            None => Listing::default(),
        };
        let uploads = match &self.gradebook {
            Some(gradebook) => gradebook.complete(class, policy)?,
            None => Vec::new(),
        };
        if let Some(policy) = policy {
            policy.check_names(class)?;
        }
        Ok((listing, uploads))
    }
}
