//! The formats that other programs read. All but JSON are safe for a student to see.

use std::collections::BTreeMap;
use std::env;
use std::hash::{BuildHasher, RandomState};

use anyhow::{Result, bail};
use jiff::Timestamp;

use super::classroom50::report as classroom50;
use super::github::report as github;
use super::gradescope::report as gradescope;
use crate::model::Results;
use crate::report::junit;
use crate::report::view::StudentView;
use crate::scoring::Scope;
use crate::text::words;

/// What to print in place of the usual text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Format {
    /// Everything, as in results.json. For staff only
    Json,
    /// JUnit XML, for GitLab and Jenkins
    Junit,
    /// One student's log and annotations for GitHub Actions
    Github,
    /// One student's results.json for Gradescope
    Gradescope,
    /// One student's result.json for Classroom 50
    #[value(name = "classroom50")]
    Classroom50,
}

impl Format {
    /// Fails if this format is for one student and `size` is not one.
    pub fn check_class_size(self, size: usize) -> Result<()> {
        let is_for_one = match self {
            Self::Json | Self::Junit => false,
            Self::Github | Self::Gradescope | Self::Classroom50 => true,
        };
        if is_for_one && size != 1 {
            bail!(
                "--format {} reports on one student, but there are {}; name one submission's \
                 folder, choose one with --only ID, or use --format junit or json",
                self,
                words::count(size, "submission")
            );
        }
        Ok(())
    }
}

/// What a format needs from outside the results.
#[derive(Clone, Debug)]
pub struct Context {
    /// Those of [`classroom50::VARIABLES`] that are set.
    pub(crate) variables: BTreeMap<&'static str, String>,
    /// A word that no student could have printed.
    pub(crate) token: String,
    pub(crate) now: Timestamp,
}

impl Context {
    pub fn from_env() -> Self {
        let variable = |name| Some((name, env::var(name).ok()?));
        Self {
            variables: classroom50::VARIABLES
                .into_iter()
                .filter_map(variable)
                .collect(),
            token: format!("end-{:016x}", RandomState::new().hash_one(0)),
            now: Timestamp::now(),
        }
    }
}

/// The text for standard output.
///
/// Fails if a format for one student is given a class, and for a grader error in Classroom 50,
/// which has no way to say "no score" but the exit status.
pub fn render(
    format: Format,
    in_scope: impl Fn(Scope) -> Results,
    context: &Context,
) -> Result<String> {
    let results = &in_scope(match format {
        Format::Json => Scope::All,
        _ => Scope::Automatic,
    });
    format.check_class_size(results.submissions.len())?;
    match format {
        Format::Json => Ok(serde_json::to_string_pretty(results)? + "\n"),
        Format::Junit => junit::render(results),
        Format::Github => Ok(github::log(&only_student(results), &context.token)),
        Format::Gradescope => {
            let (whole, visible) = (&results.submissions[0], in_scope(Scope::Visible));
            Ok(gradescope::render(results, whole, &visible.submissions[0]))
        }
        Format::Classroom50 => classroom50::render(&only_student(results), context),
    }
}

/// Markdown for `$GITHUB_STEP_SUMMARY`.
pub fn github_summary(results: &Results) -> String {
    github::summary(&only_student(results))
}

/// Markdown for Classroom 50's release-body.md.
pub fn classroom50_feedback(results: &Results) -> String {
    classroom50::feedback(&only_student(results))
}

/// `results` must have passed [`Format::check_class_size`].
fn only_student(results: &Results) -> StudentView<'_> {
    StudentView::new(results, &results.submissions[0])
}
