//! Reads Canvas's gradebook export. Only one assignment's column is written back, so that an
//! old export cannot undo newer grades in the others.

use anyhow::{Result, bail};

use crate::gradebook::sheet::{Row, Sheet, plain, position};
use crate::gradebook::{Export, Person, maximum};
use crate::model::Platform;

/// In the order that Canvas requires.
const IDENTITY: [&str; 7] = [
    "Student",
    "ID",
    "SIS User ID",
    "SIS Login ID",
    "Integration ID",
    "Root Account",
    "Section",
];

/// How the titles of Canvas's own totals end.
const TOTALS: [&str; 6] = [
    "current score",
    "current points",
    "current grade",
    "final score",
    "final points",
    "final grade",
];

/// None if it is not Canvas's. The column is `column`, or else the one that goes with `title`.
pub fn read(bytes: &[u8], column: Option<&str>, title: &str) -> Option<Result<Export>> {
    Sheet::parse(bytes, |row, _| is_header(row)).map(|sheet| export(&sheet, column, title))
}

fn is_header(row: &Row) -> bool {
    position(row, "Student").is_some() && position(row, "ID").is_some()
}

fn export(sheet: &Sheet, column: Option<&str>, title: &str) -> Result<Export> {
    let cell = |row: &Row, title| {
        sheet
            .column(title)
            .map_or_else(String::new, |at| row[at].clone())
    };
    let is_points = |row: &&Row| {
        cell(row, "ID").is_empty() && plain(&cell(row, "Student")).contains("points possible")
    };
    let points = sheet.rows.iter().find(is_points);
    let mut warnings = Vec::new();
    let graded = assignment(sheet, points, column, title, &mut warnings)?;
    let maximum = points.map(|row| maximum(sheet, &row[graded])).transpose()?;
    if maximum.is_none() {
        warnings
            .push("the gradebook has no Points Possible row, so the scores are not scaled".into());
    }

    // Each of the optional columns is allowed only with those that Canvas expects around it.
    let has = |titles: &[&str]| titles.iter().all(|title| sheet.column(title).is_some());
    let is_kept = |title: &&str| match *title {
        "Student" | "ID" | "Section" => true,
        "SIS Login ID" => has(&[title]),
        _ => has(&[title, "SIS User ID", "SIS Login ID"]),
    };
    let kept: Vec<_> = IDENTITY.into_iter().filter(is_kept).collect();
    let narrowed = |row: &Row, grade: &str| {
        kept.iter()
            .map(|title| cell(row, title))
            .chain([grade.into()])
            .collect::<Row>()
    };

    let mut head = vec![
        kept.iter()
            .chain([&sheet.header[graded].as_str()])
            .map(|title| (*title).into())
            .collect(),
    ];
    if let Some(maximum) = maximum {
        let mut row = vec![String::new(); kept.len()];
        row[0] = "Points Possible".into();
        row.push(maximum.to_string());
        head.push(row);
    }
    let person = |row: &Row| {
        let (name, number) = (cell(row, "Student"), cell(row, "ID"));
        Person {
            row: narrowed(row, &row[graded]),
            label: format!("{name} ({number})"),
            aliases: ["SIS User ID", "SIS Login ID", "Integration ID"]
                .map(|title| cell(row, title))
                .into(),
            name,
            number,
            maximum,
            ..Person::default()
        }
    };
    let is_named = |person: &Person| {
        person
            .aliases
            .iter()
            .chain([&person.number])
            .any(|id| !id.is_empty())
    };
    let people = sheet.rows.iter().map(person).filter(is_named).collect();
    Ok(Export {
        platform: Platform::Canvas,
        head,
        people,
        grade_column: kept.len(),
        keeps_every_row: false,
        warnings,
        late_warning: Some(
            "late penalties are already in these scores; turn off Canvas's own late policy, or it may take them off again",
        ),
    })
}

/// The column that `asked` names, or else the only one that can be the assignment called `title`.
fn assignment(
    sheet: &Sheet,
    points: Option<&Row>,
    asked: Option<&str>,
    title: &str,
    warnings: &mut Vec<String>,
) -> Result<usize> {
    let header = |at: &usize| plain(&sheet.header[*at]);
    let is_writable = |at: &usize| {
        !header(at).is_empty()
            && !IDENTITY
                .iter()
                .chain(&["Notes"])
                .any(|title| header(at) == plain(title))
            && !TOTALS.iter().any(|total| header(at).ends_with(total))
            && !points.is_some_and(|row| plain(&row[*at]).contains("read only"))
    };
    let writable: Vec<_> = (0..sheet.header.len()).filter(is_writable).collect();
    let matching = |test: &dyn Fn(&str) -> bool| {
        writable
            .iter()
            .copied()
            .filter(|at| test(&header(at)))
            .collect::<Vec<_>>()
    };

    let wanted = plain(asked.unwrap_or(title));
    let mut found = matching(&|header| {
        let parts = header
            .strip_suffix(')')
            .and_then(|header| header.rsplit_once(" ("));
        header == wanted || parts.is_some_and(|(title, id)| title == wanted || id == wanted)
    });
    if found.is_empty() && asked.is_none() {
        let first_word = wanted.split(' ').next().unwrap_or_default();
        found = matching(&|header| {
            writable.len() == 1
                || header
                    .split(|c: char| !c.is_alphanumeric())
                    .any(|word| word == first_word)
        });
        if let [at] = found[..] {
            warnings.push(format!(
                "the scores are in the gradebook's column {:?}; name another with --column",
                sheet.header[at]
            ));
        }
    }
    let titles: Vec<_> = writable
        .iter()
        .map(|at| format!("{:?}", sheet.header[*at]))
        .collect();
    match (&found[..], asked) {
        ([at], _) => Ok(*at),
        _ if titles.is_empty() => {
            bail!("it has no assignment's column; create the assignment in Canvas and export again")
        }
        ([], Some(asked)) => bail!(
            "no column that takes grades is called {asked:?}; give --column one of {}",
            titles.join(", ")
        ),
        _ => bail!(
            "it is not clear which column is this assignment's; give --column one of {}",
            titles.join(", ")
        ),
    }
}
