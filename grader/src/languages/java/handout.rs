//! Generates the files that tell the Java starter's tests about one assignment.

mod imaginary;
mod signs;
mod table;
mod wrong_outputs;

use anyhow::Result;
use minijinja::context;

use crate::assignment::{Case, Rubric};
use crate::files::{NewFile, embedded};
use crate::model::Operation;

pub fn test_settings(rubric: &Rubric, cases: &[Case], cases_folder: &str) -> Result<Vec<NewFile>> {
    let values = context! {
        limits => rubric.limits_to_show(),
        reuse_has_points => rubric.operations().contains(&Operation::Reuse),
        give_up_on_hangs => rubric.give_up_on_hangs,
        exact_ties => rubric.exact_ties,
        cases_folder,
    };
    let template = "grader/src/languages/java/handout/assignment.properties";
    Ok(vec![
        NewFile::new(
            "tests/assignment.properties",
            embedded::render(template, values)?,
        ),
        NewFile::new("tests/signs.tsv", table::text(cases)),
    ])
}
