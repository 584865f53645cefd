//! Generates the file that tells the Rust starter's tests about one assignment.

use anyhow::Result;
use minijinja::context;

use crate::assignment::{Case, Rubric};
use crate::files::{NewFile, embedded};
use crate::model::Operation;

/// The tests find the cases in their folder, so they need no list of them.
pub fn test_settings(rubric: &Rubric, _: &[Case], cases_folder: &str) -> Result<Vec<NewFile>> {
    let values = context! {
        limits => rubric.limits_to_show(),
        reuse_has_points => rubric.operations().contains(&Operation::Reuse),
        give_up_on_hangs => rubric.give_up_on_hangs,
        exact_ties => rubric.exact_ties,
        cases_folder,
    };
    let settings = embedded::render("grader/src/languages/rust/handout/settings.rs.txt", values)?;
    Ok(vec![NewFile::new("check/src/settings.rs", settings)])
}
