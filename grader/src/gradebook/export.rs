//! A gradebook's students, in a form that both platforms share.

use anyhow::{Context, Result};

use super::sheet::{Row, Sheet};
use crate::model::Platform;

/// What is to be written, and who is in it.
pub struct Export {
    pub platform: Platform,
    /// The header and whatever else comes before the students.
    pub head: Vec<Row>,
    pub people: Vec<Person>,
    /// Which cell of a row holds the grade.
    pub grade_column: usize,
    /// Whether rows that get no grade are written too.
    pub keeps_every_row: bool,
    pub warnings: Vec<String>,
    /// Said when the scores include late penalties.
    pub late_warning: Option<&'static str>,
}

/// One row of a gradebook.
#[derive(Default)]
pub struct Person {
    pub row: Row,
    /// For messages.
    pub label: String,
    pub name: String,
    /// The number by which this platform's downloads name them.
    pub number: String,
    /// Student numbers, logins and email addresses, which mean the same on any platform.
    pub aliases: Vec<String>,
    /// None if the gradebook has no column for groups.
    pub group: Option<String>,
    /// None if the gradebook does not say.
    pub maximum: Option<f64>,
    pub locked: bool,
}

/// Reads the most points that the assignment is worth.
pub fn maximum(sheet: &Sheet, cell: &str) -> Result<f64> {
    let advice = || {
        format!(
            "the assignment's maximum is {cell:?}; give it a number of points above 0, such as 100"
        )
    };
    let number = sheet.number(cell).with_context(advice)?;
    number
        .filter(|points| points.is_finite() && *points > 0.0)
        .with_context(advice)
}
