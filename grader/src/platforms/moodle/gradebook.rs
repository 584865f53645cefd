//! Reads Moodle's offline grading worksheet, which is written back whole.

use anyhow::{Context, Result, bail, ensure};

use crate::gradebook::sheet::{Row, Sheet, plain, position};
use crate::gradebook::{Export, Person, maximum};
use crate::model::Platform;
use crate::text::encoding;

/// The titles that Moodle looks for, in the spelling that it needs.
const REQUIRED: [&str; 3] = ["Identifier", "Grade", "Last modified (grade)"];

/// Moodle imports the feedback comments too, so their text matters.
const CODE_PAGE: &str = "the worksheet was read as Windows-1252; if its text now looks wrong, save it as CSV UTF-8 and grade again";

/// None if it is not Moodle's.
pub fn read(bytes: &[u8], column: Option<&str>) -> Option<Result<Export>> {
    Sheet::parse(bytes, is_header)
        .map(|sheet| export(&sheet, column, encoding::guessed(bytes).is_some()))
}

/// A worksheet in another language is known by its identifiers, such as `Teilnehmer/in2001`.
fn is_header(row: &Row, next: Option<&Row>) -> bool {
    let is_whole = || row.len() >= 6 && row.iter().all(|title| !title.is_empty());
    position(row, "Identifier").is_some()
        || (is_whole() && next.is_some_and(|next| participant(&next[0]).is_some()))
}

fn export(sheet: &Sheet, column: Option<&str>, is_guessed: bool) -> Result<Export> {
    let mut header = sheet.header.clone();
    let (identifier, grade, most) = match sheet.column("Identifier") {
        Some(identifier) => {
            for title in REQUIRED {
                let at = sheet.column(title).with_context(|| {
                    format!("Moodle needs the column {title:?}; download the grading worksheet again, and keep every column")
                })?;
                header[at] = title.into();
            }
            ensure!(
                column.is_none_or(|column| plain(column) == "grade"),
                "Moodle reads only the column \"Grade\"; leave out --column"
            );
            (
                identifier,
                sheet.column("Grade"),
                sheet.column("Maximum grade"),
            )
        }
        // In every language, the maximum follows the grade.
        None => {
            let grade = column.and_then(|title| sheet.column(title));
            (
                0,
                grade,
                grade.map(|at| at + 1).filter(|at| *at < header.len()),
            )
        }
    };
    let Some(grade) = grade else {
        bail!("it is not clear which column holds the grade; give --column one of {header:?}");
    };
    let most = most.context("it has no maximum grade; set the assignment's grade type to Point, and download the worksheet again")?;

    let person = |row: &Row, number: &str| {
        let cell = |title| sheet.column(title).map(|at| row[at].clone());
        let name = cell("Full name").unwrap_or_default();
        let maximum = maximum(sheet, &row[most])?;
        let mut written = row.clone();
        // Moodle reads a decimal point in every language, and a decimal comma only in some.
        for at in [grade, most]
            .into_iter()
            .filter(|at| row[*at].contains(','))
        {
            if let Ok(Some(number)) = sheet.number(&row[at]) {
                written[at] = number.to_string();
            }
        }
        Ok(Person {
            row: written,
            label: format!("{name} ({})", row[identifier]).trim_start().into(),
            name,
            number: number.into(),
            aliases: ["ID number", "Username", "Email address"]
                .into_iter()
                .filter_map(cell)
                .collect(),
            group: cell("Group"),
            maximum: Some(maximum),
            locked: cell("Grade can be changed").is_some_and(|answer| plain(&answer) == "no"),
        })
    };
    let people = sheet
        .rows
        .iter()
        .filter_map(|row| Some(person(row, participant(&row[identifier])?)));
    let people = people.collect::<Result<_>>()?;
    Ok(Export {
        platform: Platform::Moodle,
        head: vec![header],
        people,
        grade_column: grade,
        keeps_every_row: true,
        warnings: Vec::from_iter(is_guessed.then(|| CODE_PAGE.into())),
        late_warning: None,
    })
}

/// The number in `Participant 2001`.
fn participant(identifier: &str) -> Option<&str> {
    let word = identifier.trim_end_matches(|c: char| c.is_ascii_digit());
    Some(&identifier[word.len()..]).filter(|number| !number.is_empty() && !word.is_empty())
}
