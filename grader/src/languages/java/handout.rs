//! Generates the file that tells the Java starter's tests about one assignment.

use anyhow::Result;
use minijinja::context;

use super::Java;
use crate::assignment::{Case, Rubric};
use crate::files::{NewFile, embedded};
use crate::languages::Language;

pub fn test_settings(rubric: &Rubric, cases: &[Case], cases_folder: &str) -> Result<Vec<NewFile>> {
    // Only in the repository, whose cases are shared with Rust. A handout's cases all fit.
    let is_too_large = |case: &&Case| case.with_total_at_most(Java.most_total_count()) != **case;
    let too_large = Vec::from_iter(cases.iter().filter(is_too_large).map(|case| &case.name));
    let values = context! { limits => rubric.limits_to_show(), rubric, cases_folder, too_large };
    let settings = embedded::render(
        "grader/src/languages/java/handout/assignment.properties",
        values,
    )?;
    Ok(vec![NewFile::new("tests/assignment.properties", settings)])
}
