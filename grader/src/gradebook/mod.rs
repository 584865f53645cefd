//! Fills in the gradebook that staff exported from Canvas or Moodle, ready to import.

mod canvas;
mod matching;
mod moodle;
mod roster;
mod sheet;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use self::matching::Directory;
use self::roster::{Person, Roster};
use self::sheet::Sheet;
use crate::results::{Results, Status, Submission};
use crate::{encoding, visible};

/// Moodle imports the feedback comments too, so their text matters.
const CODE_PAGE: &str = "the worksheet was read as Windows-1252; if its text now looks wrong, save it as CSV UTF-8 and grade again";

/// A gradebook that is known to be usable.
pub struct Gradebook(Roster);

/// A copy of a gradebook with the scores in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Filled {
    pub csv: Vec<u8>,
    /// What staff should look at before they import it, each on one line.
    pub warnings: Vec<String>,
}

/// Why a student is listed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Remark {
    NoRow,
    NoSubmission,
    SeveralSubmissions,
    OurError,
    NeedsPerson,
    Protected,
    GradeKept,
    Zero,
    Replaced,
}

impl Remark {
    fn heading(self) -> &'static str {
        match self {
            Self::NoRow => "handed in, but matching no one row of the gradebook",
            Self::NoSubmission => "in the gradebook with no submission, so left as they were",
            Self::SeveralSubmissions => "matching several submissions, so left as they were",
            Self::OurError => "not graded through the grader's own error, so left as they were",
            Self::NeedsPerson => "ambiguous or refused, so left for you to grade",
            Self::Protected => "excused or locked, so left as they were",
            Self::GradeKept => "with no answer, so keeping the grade they had",
            Self::Zero => "with no answer, so given 0",
            Self::Replaced => "with an earlier grade that is replaced",
        }
    }
}

impl Gradebook {
    /// Canvas's column is `column`, or else the one that goes with the assignment's `title`.
    pub fn read(path: &Path, column: Option<&str>, title: &str) -> Result<Self> {
        let bytes = fs::read(path).with_context(|| {
            format!(
                "cannot read the gradebook {}; check the path",
                path.display()
            )
        })?;
        Self::parse(&bytes, column, title)
            .with_context(|| format!("cannot use the gradebook {}", path.display()))
    }

    fn parse(bytes: &[u8], column: Option<&str>, title: &str) -> Result<Self> {
        let is_workbook =
            bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0");
        ensure!(
            !is_workbook,
            "it is a spreadsheet's own file; save it as CSV"
        );
        let roster = match Sheet::parse(bytes, |row, _| canvas::is_header(row)) {
            Some(sheet) => canvas::roster(&sheet, column, title)?,
            None => {
                let sheet = Sheet::parse(bytes, moodle::is_header).context(
                    "it has neither Canvas's columns Student and ID nor Moodle's Identifier; \
                     export Canvas's gradebook, or Moodle's offline grading worksheet",
                )?;
                let mut roster = moodle::roster(&sheet, column)?;
                roster
                    .warnings
                    .extend(encoding::is_guessed(bytes).then(|| CODE_PAGE.into()));
                roster
            }
        };
        ensure!(
            !roster.people.is_empty(),
            "it lists no students; export it again with no filter on"
        );
        Ok(Self(roster))
    }

    pub fn fill(&self, results: &Results) -> Filled {
        let Self(roster) = self;
        let directory = Directory::new(roster);
        let mut remarks: BTreeMap<Remark, Vec<String>> = BTreeMap::new();
        let mut remark = |remark, who| remarks.entry(remark).or_default().push(who);

        let mut handed_in = vec![Vec::new(); roster.people.len()];
        for submission in &results.submissions {
            let found = directory.find(&submission.student);
            found
                .rows
                .iter()
                .for_each(|at| handed_in[*at].push(submission));
            found
                .unmatched
                .into_iter()
                .for_each(|who| remark(Remark::NoRow, who));
        }

        let mut rows = roster.head.clone();
        for (person, submissions) in roster.people.iter().zip(handed_in) {
            let mut row = person.row.clone();
            let cell = &mut row[roster.grade_column];
            let (grade, why) = decide(person, cell, &submissions);
            match (why, grade) {
                (Some(why @ Remark::Replaced), Some(grade)) => {
                    remark(why, format!("{} from {cell} to {grade}", person.label))
                }
                (Some(why), _) => remark(why, person.label.clone()),
                (None, _) => {}
            }
            if let Some(grade) = grade {
                *cell = grade.to_string();
            }
            rows.extend((grade.is_some() || roster.keeps_every_row).then_some(row));
        }

        let mut warnings = roster.warnings.clone();
        warnings.extend(remarks.iter().map(|(remark, who)| {
            format!("{} {}: {}", who.len(), remark.heading(), who.join("; "))
        }));
        if roster.platform == "canvas"
            && results
                .submissions
                .iter()
                .any(|one| one.score != one.raw_score)
        {
            warnings.push("late penalties are already in these scores; turn off Canvas's own late policy, or it may take them off again".into());
        }
        let warnings = warnings
            .iter()
            .map(|warning| visible::line(warning))
            .collect();
        Filled {
            csv: sheet::write(&rows),
            warnings,
        }
    }
}

/// The grade to write over `old`, if any, and what staff should know about it.
fn decide(
    person: &Person,
    old: &str,
    submissions: &[&Submission],
) -> (Option<f64>, Option<Remark>) {
    let leave = |remark| (None, Some(remark));
    let submission = match submissions {
        [] => return leave(Remark::NoSubmission),
        [one] => one,
        _ => return leave(Remark::SeveralSubmissions),
    };
    let Some(score) = submission.score else {
        return leave(Remark::OurError);
    };
    let grade = scaled(score, submission.max_score, person.maximum);
    let is_blank = matches!(old, "" | "-");
    match submission.status {
        _ if person.locked || matches!(old.to_lowercase().as_str(), "ex" | "excused") => {
            leave(Remark::Protected)
        }
        Status::GraderError => leave(Remark::OurError),
        Status::Ambiguous | Status::Refused => leave(Remark::NeedsPerson),
        Status::Missing if is_blank => (Some(grade), Some(Remark::Zero)),
        Status::Missing => leave(Remark::GradeKept),
        Status::Graded | Status::BuildFailed => {
            let is_same = old.replace(',', ".").parse() == Ok(grade);
            (
                Some(grade),
                (!is_blank && !is_same).then_some(Remark::Replaced),
            )
        }
    }
}

/// To two decimals, and never above the maximum, since Moodle would skip the row.
fn scaled(score: f64, out_of: f64, maximum: Option<f64>) -> f64 {
    let maximum = maximum.unwrap_or(out_of);
    ((score / out_of * maximum * 100.0).round() / 100.0).min(maximum)
}
