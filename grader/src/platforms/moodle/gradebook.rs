//! Reads Moodle's offline grading worksheet, which is written back whole.
//!
//! Its titles are in the user's language, but its columns have one order in every language:
//! identifier, [name and identity], status, [group], [marker], grade, maximum, [workflow state],
//! can be changed, last modified (submission), [online text], last modified (grade), [comments].

use anyhow::{Context, Result, bail, ensure};

use super::matching;
use crate::gradebook::sheet::{Row, Sheet, plain, position};
use crate::gradebook::{Export, OldGrade, Person, dates, maximum};
use crate::model::{Member, Platform};
use crate::text::encoding;

/// The titles that Moodle looks for, in the spelling that it needs.
const REQUIRED: [&str; 3] = ["Identifier", "Grade", "Last modified (grade)"];

/// How these words begin in the languages that we know.
const GROUP: [&str; 8] = [
    "gro",
    "gru",
    "груп",
    "グループ",
    "小组",
    "群組",
    "그룹",
    "ryhmä",
];
const DRAFT: [&str; 7] = [
    "draft",
    "entwurf",
    "brouillon",
    "borrador",
    "rascunho",
    "bozza",
    "concept",
];
const NO: [&str; 7] = ["no", "nein", "non", "não", "nee", "nej", "нет"];

/// Where each thing is in a row.
struct Columns {
    identifier: usize,
    name: Option<usize>,
    /// Those that may hold the status.
    status: Vec<usize>,
    /// Those that may hold the group.
    groups: Vec<usize>,
    grade: usize,
    maximum: usize,
    can_change: Option<usize>,
    submitted_at: Option<usize>,
}

/// None if it is not Moodle's.
pub fn read(bytes: &[u8], column: Option<&str>) -> Option<Result<Export>> {
    Sheet::parse(bytes, is_header).map(|sheet| export(&sheet, column, encoding::guessed(bytes)))
}

/// A worksheet in another language is known by its identifiers, such as `Teilnehmer/in2001`.
fn is_header(row: &Row, next: Option<&Row>) -> bool {
    let is_whole = || row.len() >= 6 && row.iter().all(|title| !title.is_empty());
    position(row, "Identifier").is_some()
        || (is_whole() && next.is_some_and(|next| participant(&next[0]).is_some()))
}

fn export(sheet: &Sheet, column: Option<&str>, code_page: Option<&str>) -> Result<Export> {
    let mut header = sheet.header.clone();
    let is_english = sheet.column("Identifier").is_some();
    let columns = match is_english {
        true => english_columns(sheet, column, &mut header)?,
        false => translated_columns(sheet, column)?,
    };
    let mut people = Vec::new();
    for (row, untrimmed) in sheet.rows.iter().zip(&sheet.untrimmed_rows) {
        let Some(mut person) = person(sheet, &columns, row)? else {
            continue;
        };
        person.row = untrimmed.clone();
        person.row[columns.identifier] = row[columns.identifier].clone();
        // In English, Moodle wrote a decimal point, and would read a spreadsheet's `12,5` as 12.
        for at in [columns.grade, columns.maximum] {
            if is_english
                && sheet.separator != b','
                && matches!(sheet.number(&row[at]), Ok(Some(_)))
                && !row[at].contains('.')
            {
                person.row[at] = row[at].replace(',', ".");
            }
        }
        people.push(person);
    }

    let is_group = |at: &&usize| {
        GROUP
            .iter()
            .any(|word| plain(&header[**at]).starts_with(word))
    };
    let has_groups = (columns.groups.iter().filter(is_group))
        .any(|at| sheet.rows.iter().any(|row| !row[*at].is_empty()));
    // Moodle imports the feedback comments too, so their text matters.
    let code_page = code_page.map(|name| format!("the worksheet was read as {name}; if its text now looks wrong, save it as CSV UTF-8 and grade again"));
    Ok(Export {
        platform: Platform::Moodle,
        head: vec![header],
        people,
        grade_column: columns.grade,
        keeps_every_row: true,
        takes_bonus: false,
        zeroes_absent: false,
        find_own: matching::find,
        numbers_may_be_groups: has_groups,
        warnings: Vec::from_iter(code_page),
        late_warning: None,
    })
}

/// Also respells the titles that Moodle needs, in `header`.
fn english_columns(sheet: &Sheet, column: Option<&str>, header: &mut Row) -> Result<Columns> {
    let [identifier, grade, last_modified] = REQUIRED.map(|title| -> Result<usize> {
        let at = sheet.column(title).with_context(|| {
            format!("Moodle needs the column {title:?}; download the grading worksheet again, and keep every column")
        })?;
        header[at] = title.into();
        Ok(at)
    });
    let (identifier, grade, _) = (identifier?, grade?, last_modified?);
    ensure!(
        column.is_none_or(|column| plain(column) == "grade"),
        "Moodle reads only the column \"Grade\"; leave out --column"
    );
    Ok(Columns {
        identifier,
        name: sheet.column("Full name"),
        status: Vec::from_iter(sheet.column("Status")),
        groups: Vec::from_iter(sheet.column("Group")),
        grade,
        maximum: sheet.column("Maximum grade").context(NO_MAXIMUM)?,
        can_change: sheet.column("Grade can be changed"),
        submitted_at: sheet.column("Last modified (submission)"),
    })
}

const NO_MAXIMUM: &str = "it has no maximum grade; set the assignment's grade type to Point, and download the worksheet again";

fn translated_columns(sheet: &Sheet, column: Option<&str>) -> Result<Columns> {
    let header = &sheet.header;
    let Some(grade) = column.and_then(|title| sheet.column(title)) else {
        bail!("it is not clear which column holds the grade; give --column one of {header:?}");
    };
    ensure!(grade + 1 < header.len(), NO_MAXIMUM);
    let before_grade = |count: usize| (grade.saturating_sub(count).max(1)..grade).collect();
    // Only the two times have brackets in their titles.
    let times: Vec<_> = (grade + 2..header.len())
        .filter(|at| plain(&header[*at]).contains('('))
        .collect();
    let submitted_at = (times.len() == 2).then(|| times[0]);
    Ok(Columns {
        identifier: 0,
        name: Some(1),
        status: before_grade(3),
        groups: before_grade(2),
        grade,
        maximum: grade + 1,
        can_change: submitted_at.map(|at| at - 1),
        submitted_at,
    })
}

/// None for a row that is nobody's.
fn person(sheet: &Sheet, columns: &Columns, row: &Row) -> Result<Option<Person>> {
    let identifier = &row[columns.identifier];
    let Some((word, number)) = participant(identifier) else {
        return Ok(None);
    };
    let cell = |at: Option<usize>| at.map(|at| row[at].clone()).filter(|cell| !cell.is_empty());
    let cells = |all: &[usize]| Vec::from_iter(all.iter().filter_map(|at| cell(Some(*at))));
    let name = cell(columns.name);
    let is_address = |cell: &&String| cell.contains('@') && !cell.contains(' ');
    let address = || row.get(2..columns.grade)?.iter().find(is_address).cloned();
    let status = cells(&columns.status);
    let is_draft = |status: &String| {
        let is_surely_status = columns.status.len() == 1 || status.contains('(');
        is_surely_status && DRAFT.iter().any(|word| plain(status).starts_with(word))
    };
    let extension = status
        .iter()
        .find_map(|status| status.split_once("Extension granted until:"));
    let is_locked = cell(columns.can_change).is_some_and(|answer| NO.contains(&&*plain(&answer)));
    Ok(Some(Person {
        label: format!("{} ({identifier})", name.as_deref().unwrap_or_default())
            .trim_start()
            .into(),
        number: number.into(),
        // With blind marking, a download calls everyone by the identifier's word.
        own_names: name.iter().cloned().chain([word.into()]).collect(),
        member: Member {
            name,
            sid: cell(sheet.column("ID number")),
            email: cell(sheet.column("Email address")).or_else(address),
            login: cell(sheet.column("Username")),
            identifier: None,
        },
        groups: cells(&columns.groups),
        grade: OldGrade::read(sheet, &row[columns.grade]),
        maximum: Some(maximum(sheet, &row[columns.maximum])?),
        protected: is_locked.then_some("locked"),
        // A time that we cannot read is kept, so that staff are told.
        submitted_at: cell(columns.submitted_at)
            .filter(|time| time != "-")
            .map(|time| dates::read(&time, None).unwrap_or(time)),
        extended_until: extension
            .and_then(|(_, time)| dates::read(time.split(" - ").next()?, None).ok()),
        is_draft: status.iter().any(is_draft),
        ..Person::default()
    }))
}

/// The word and the number in `Participant 2001`.
fn participant(identifier: &str) -> Option<(&str, &str)> {
    let word = identifier.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = &identifier[word.len()..];
    (!number.is_empty() && !word.is_empty()).then_some((word.trim_end(), number))
}
