//! Renders grades.csv so that a spreadsheet opens it rightly and runs none of it.

use std::collections::BTreeSet;

use anyhow::Result;
use csv::{Terminator, WriterBuilder};

use super::view::{ClassView, StudentRow, decisions};
use crate::model::{AppliedMark, Member, Results};
use crate::text::escape;

/// A header and a row for each submission.
pub fn grades_csv(results: &Results) -> Result<Vec<u8>> {
    let mut csv = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .from_writer(Vec::new());
    let class = ClassView::new(results);
    let mut headings = Vec::from(COLUMNS.map(|(heading, _)| heading.to_owned()));
    let mut other_operations = results.assignment.kind().graded();
    other_operations.retain(|id| !headings.iter().any(|heading| heading == id));
    headings.extend(other_operations.iter().map(|id| text(id)));
    for name in &class.sections {
        headings.extend(["points", "letter"].map(|part| text(&format!("{name}_{part}"))));
    }
    csv.write_record(headings)?;
    for row in &class.students {
        let mut cells = Vec::from(COLUMNS.map(|(_, cell)| cell(row)));
        cells.extend(other_operations.iter().map(|id| subtotal(row, id)));
        cells.extend(class.sections.iter().flat_map(|name| section(row, name)));
        csv.write_record(cells.into_iter().map(Option::unwrap_or_default))?;
    }
    let csv = csv.into_inner()?;
    // Excel needs the mark to read UTF-8. ASCII needs none, and scripts are happier without it.
    let mark = if csv.is_ascii() { "" } else { "\u{feff}" };
    Ok([mark.as_bytes(), &csv].concat())
}

type Column = (&'static str, fn(&StudentRow) -> Option<String>);

/// Staff's formulas refer to these by position, so a new one goes at the end. Four operations have
/// had a place here since before there were others.
const COLUMNS: [Column; 25] = [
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
    ("build", |row| subtotal(row, "build")),
    ("load", |row| subtotal(row, "load")),
    ("translate", |row| subtotal(row, "translate")),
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
        let labels: Vec<_> = row.concerns.iter().map(|concern| &*concern.label).collect();
        Some(text(&labels.join(" ")))
    }),
    ("auto_score", |row| Some(row.auto_score?.to_string())),
    ("reuse", |row| subtotal(row, "reuse")),
    ("letter", |row| row.letter.map(text)),
    ("tags", |row| Some(text(&row.tags.join(" ")))),
    ("excluded", |row| {
        row.submission.excluded.then(|| "yes".into())
    }),
    ("marks", |row| {
        let told = |one: &AppliedMark| format!("{} ({})", one.effect, one.mark.reason);
        let marks: Vec<_> = decisions(row.submission).map(told).collect();
        Some(text(&marks.join(" ")))
    }),
    ("rules_broken", |row| {
        let rules = row.submission.rules_broken.iter();
        let rules: BTreeSet<_> = rules.map(|broken| &*broken.rule).collect();
        Some(text(&Vec::from_iter(rules).join(" ")))
    }),
    ("rules_penalty", |row| {
        let work = row.submission;
        (!work.rules_broken.is_empty()).then(|| work.rules_penalty.to_string())
    }),
];

/// The points and the letter for one hand-marked section.
fn section(row: &StudentRow, name: &str) -> [Option<String>; 2] {
    let section = row.sections.iter().find(|section| section.name == name);
    [
        section.and_then(|section| Some(section.points?.to_string())),
        section.and_then(|section| section.letter.as_deref().map(text)),
    ]
}

fn subtotal(row: &StudentRow, operation: &str) -> Option<String> {
    let part = row
        .subtotals
        .iter()
        .find(|part| part.operation == operation)?;
    Some(part.points.to_string())
}

fn of_members(row: &StudentRow, field: fn(&Member) -> Option<&str>) -> Option<String> {
    let members = row.submission.student.members.iter();
    let values = Vec::from_iter(members.filter_map(field));
    Some(text(&values.join(" ")))
}

fn text(cell: &str) -> String {
    escape::cell(&escape::line(cell))
}
