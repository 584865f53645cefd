//! Renders grades.csv so that a spreadsheet opens it rightly and runs none of it.

use anyhow::Result;
use csv::{Terminator, WriterBuilder};

use super::view::{ClassView, StudentRow};
use crate::model::{Member, Operation, Results};
use crate::text::escape;

/// A header and a row for each submission.
pub fn grades_csv(results: &Results) -> Result<Vec<u8>> {
    let mut csv = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .from_writer(Vec::new());
    csv.write_record(COLUMNS.map(|(heading, _)| heading))?;
    for row in &ClassView::new(results).students {
        csv.write_record(COLUMNS.map(|(_, cell)| cell(row).unwrap_or_default()))?;
    }
    let csv = csv.into_inner()?;
    // Excel needs the mark to read UTF-8. ASCII needs none, and scripts are happier without it.
    let mark = if csv.is_ascii() { "" } else { "\u{feff}" };
    Ok([mark.as_bytes(), &csv].concat())
}

type Column = (&'static str, fn(&StudentRow) -> Option<String>);

const COLUMNS: [Column; 17] = [
    ("id", |row| Some(text(&row.id))),
    ("name", |row| row.name.as_deref().map(text)),
    ("status", |row| Some(row.status.name().to_owned())),
    ("score", |row| row.score.map(|points| points.to_string())),
    ("max_score", |row| {
        Some(row.submission.max_score.to_string())
    }),
    ("raw_score", |row| {
        row.submission.raw_score.map(|points| points.to_string())
    }),
    ("days_late", |row| {
        Some(row.submission.late.as_ref()?.days?.to_string())
    }),
    ("late_penalty", |row| {
        row.penalty.map(|points| points.to_string())
    }),
    ("build", |row| subtotal(row, Operation::Build)),
    ("load", |row| subtotal(row, Operation::Load)),
    ("translate", |row| subtotal(row, Operation::Translate)),
    ("language", |row| Some(row.submission.language?.to_string())),
    ("submitted_at", |row| {
        row.submission.student.submitted_at.as_deref().map(text)
    }),
    ("sid", |row| of_members(row, |member| member.sid.as_deref())),
    ("email", |row| {
        of_members(row, |member| member.email.as_deref())
    }),
    ("fix_first", |row| row.fix_first.as_deref().map(text)),
    ("needs_a_person", |row| {
        let labels: Vec<_> = row.concerns.iter().map(|concern| concern.label).collect();
        Some(labels.join(" "))
    }),
];

fn subtotal(row: &StudentRow, operation: Operation) -> Option<String> {
    let part = row
        .subtotals
        .iter()
        .find(|part| part.operation == operation)?;
    Some(part.points.to_string())
}

fn of_members(row: &StudentRow, field: fn(&Member) -> Option<&str>) -> Option<String> {
    let values: Vec<_> = row
        .submission
        .student
        .members
        .iter()
        .filter_map(field)
        .collect();
    Some(text(&values.join(" ")))
}

fn text(cell: &str) -> String {
    escape::cell(&escape::line(cell))
}
