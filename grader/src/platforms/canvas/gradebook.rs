//! Reads Canvas's gradebook export. Only one assignment's column is written back, so that an
//! old export cannot undo newer grades in the others.

use std::collections::{BTreeSet, HashMap};

use anyhow::Result;

use super::column;
use crate::gradebook::matching::{NO_ROW, Rows};
use crate::gradebook::sheet::{Row, Sheet, plain, position, spelling};
use crate::gradebook::{Export, OldGrade, Person, maximum};
use crate::model::{Member, Platform, Student};

/// In the order that Canvas requires. An export has `Student`, or else the two columns after it.
pub const IDENTITY: [&str; 9] = [
    "Student",
    "LastName",
    "FirstName",
    "ID",
    "SIS User ID",
    "SIS Login ID",
    "Integration ID",
    "Root Account",
    "Section",
];

/// None if it is not Canvas's. The column is `column`, or else the one that goes with `title`.
pub fn read(bytes: &[u8], column: Option<&str>, title: &str) -> Option<Result<Export>> {
    Sheet::parse(bytes, |row, _| is_header(row)).map(|sheet| export(&sheet, column, title))
}

fn is_header(row: &Row) -> bool {
    let has = |title| position(row, title).is_some();
    has("ID") && (has("Student") || (has("LastName") && has("FirstName")))
}

fn export(sheet: &Sheet, column: Option<&str>, title: &str) -> Result<Export> {
    sheet.check_quotes(|at| !IDENTITY.iter().any(|title| sheet.column(title) == Some(at)))?;
    let is_points = |row: &&Row| {
        !is_student(sheet, row) && plain(&name(sheet, row)).contains("points possible")
    };
    let points = sheet.rows.iter().find(is_points);
    let mut warnings = Vec::new();
    let graded = column::find(sheet, points, column, title, &mut warnings)?;
    let maximum = points.map(|row| maximum(sheet, &row[graded])).transpose()?;
    if maximum.is_none() {
        warnings
            .push("the gradebook has no Points Possible row, so the scores are not scaled".into());
    }

    // Each of the optional columns is allowed only with those that Canvas expects around it.
    let has = |titles: &[&str]| titles.iter().all(|title| sheet.column(title).is_some());
    let is_kept = |title: &&str| match *title {
        "ID" | "Section" => true,
        "Student" | "SIS Login ID" => has(&[title]),
        "LastName" | "FirstName" => !has(&["Student"]),
        _ => has(&[title, "SIS User ID", "SIS Login ID"]),
    };
    let kept: Vec<_> = IDENTITY.into_iter().filter(is_kept).collect();
    let header = kept
        .iter()
        .map(|title| (*title).to_owned())
        .chain([sheet.header[graded].clone()]);
    let mut head = vec![header.collect()];
    if let Some(maximum) = maximum {
        let mut row = vec![String::new(); kept.len()];
        row[0] = "Points Possible".into();
        row.push(maximum.to_string());
        head.push(row);
    }

    let person = |row: &Row| {
        let cell = |title| sheet.cell(row, title);
        let (name, number) = (name(sheet, row), cell("ID").unwrap_or_default());
        Person {
            row: kept
                .iter()
                .map(|title| cell(title).unwrap_or_default())
                .chain([row[graded].clone()])
                .collect(),
            label: format!("{name} ({number})"),
            number: spelling(&number),
            member: Member {
                name: Some(name),
                sid: cell("SIS User ID"),
                login: cell("SIS Login ID"),
                ..Member::default()
            },
            other_sid: cell("Integration ID"),
            section: cell("Section"),
            grade: OldGrade::read(sheet, &row[graded]),
            maximum,
            protected: protection(&row[graded]),
            ..Person::default()
        }
    };
    let students = sheet.rows.iter().filter(|row| is_student(sheet, row));
    Ok(Export {
        platform: Platform::Canvas,
        head,
        people: students.map(person).collect(),
        grade_column: kept.len(),
        has_byte_order_mark: sheet.has_byte_order_mark,
        decimals: 2,
        keeps_every_row: false,
        takes_bonus: true,
        zeroes_absent: true,
        changes_grades: true,
        find_own,
        group_of: |_, _| None,
        why_skipped: |_, _, _| None,
        numbers_may_be_groups: false,
        warnings,
        late_warning: Some(
            "late penalties are already in these scores; turn off Canvas's own late policy, or it may take them off again",
        ),
    })
}

fn name(sheet: &Sheet, row: &Row) -> String {
    let parts = ["LastName", "FirstName"].map(|title| sheet.cell(row, title));
    let in_parts = Vec::from_iter(parts.into_iter().flatten()).join(", ");
    sheet.cell(row, "Student").unwrap_or(in_parts)
}

pub fn is_student(sheet: &Sheet, row: &Row) -> bool {
    let mut ids = ["ID", "SIS User ID", "SIS Login ID", "Integration ID"].into_iter();
    ids.any(|title| sheet.cell(row, title).is_some())
}

/// Why a cell that holds this must not be filled.
pub fn protection(cell: &str) -> Option<&'static str> {
    match plain(cell).as_str() {
        "ex" | "excused" => Some("excused"),
        "n/a" => Some("with N/A, a cell in which Canvas ignores a grade"),
        _ => None,
    }
}

/// For group work, the download has one member's id, and Canvas gives the others the same grade.
fn find_own(people: &[Person], class: &[&Student]) -> Vec<Rows> {
    let mut rows: HashMap<_, BTreeSet<_>> = HashMap::new();
    for (at, person) in people.iter().enumerate() {
        rows.entry(&*person.number).or_default().insert(at);
    }
    let find = |student: &&Student| rows.get(student.id_in_download()).cloned().ok_or(NO_ROW);
    class.iter().map(find).collect()
}
