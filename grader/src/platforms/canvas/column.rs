//! Finds this assignment's column in Canvas's gradebook export.

use anyhow::{Result, bail, ensure};

use super::gradebook::{IDENTITY, is_student, protection};
use crate::gradebook::OldGrade;
use crate::gradebook::sheet::{Row, Sheet, plain};

/// How the titles of Canvas's own totals end.
const TOTALS: [&str; 6] = [
    "current score",
    "current points",
    "current grade",
    "final score",
    "final points",
    "final grade",
];

/// The column that `asked` names, or else the only one that can be the assignment called `title`.
/// `points` is the row of maximums.
pub fn find(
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
    ensure!(
        !writable.is_empty(),
        "it has no assignment's column; create the assignment in Canvas and export again"
    );
    let titles: Vec<_> = writable
        .iter()
        .map(|at| format!("{:?}", sheet.header[*at]))
        .collect();
    let advice = format!("give --column one of {}", titles.join(", "));
    let matching = |test: &dyn Fn(&str) -> bool| {
        Vec::from_iter(writable.iter().copied().filter(|at| test(&header(at))))
    };

    let wanted = plain(asked.unwrap_or(title));
    let named = matching(&|header| {
        let parts = header
            .strip_suffix(')')
            .and_then(|header| header.rsplit_once(" ("));
        header == wanted || parts.is_some_and(|(title, id)| title == wanted || id == wanted)
    });
    let first_word = wanted.split(' ').next().unwrap_or_default();
    let guessed = matching(&|header| {
        writable.len() == 1
            || header
                .split(|c: char| !c.is_alphanumeric())
                .any(|word| word == first_word)
    });
    match (&named[..], asked, &guessed[..]) {
        (&[at], ..) => Ok(at),
        ([], Some(asked), _) => bail!("no column that takes grades is called {asked:?}; {advice}"),
        ([], None, &[at]) => {
            let column = &sheet.header[at];
            let is_grade = |cell: &str| {
                OldGrade::read(sheet, cell) != OldGrade::Blank && protection(cell).is_none()
            };
            ensure!(
                !sheet
                    .rows
                    .iter()
                    .any(|row| is_student(sheet, row) && is_grade(&row[at])),
                "no column is called {title:?}. The column {column:?} may be this assignment's, but it already holds grades; {advice}"
            );
            warnings.push(format!(
                "the scores are in the gradebook's column {column:?}; name another with --column"
            ));
            Ok(at)
        }
        _ => bail!("it is not clear which column is this assignment's; {advice}"),
    }
}
