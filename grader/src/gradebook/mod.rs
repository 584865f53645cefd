//! Fills in the gradebook that staff exported from their platform, ready to import.

mod export;
mod matching;
pub mod sheet;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};

pub use self::export::{Export, Person, maximum};
use self::matching::Directory;
use crate::model::{Points, Results, Status, Submission};
use crate::text::escape;

/// A gradebook that is known to be usable.
pub struct Gradebook {
    pub export: Export,
    /// The file as staff gave it.
    pub bytes: Vec<u8>,
}

/// Every grade that the grader has written, in the gradebook's points, by row.
pub type Written = BTreeMap<String, BTreeSet<Points>>;

/// A copy of a gradebook with the scores in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Filled {
    pub csv: Vec<u8>,
    /// The grades written earlier, and those in `csv`.
    pub written: Written,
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
    pub fn new(export: Export, bytes: &[u8]) -> Result<Self> {
        ensure!(
            !export.people.is_empty(),
            "it lists no students; export it again with no filter on"
        );
        Ok(Self {
            export,
            bytes: bytes.into(),
        })
    }

    pub fn fill(&self, results: &Results) -> Filled {
        self.fill_in(results, &Written::new())
    }

    pub fn fill_in(&self, results: &Results, earlier: &Written) -> Filled {
        let export = &self.export;
        let mut written = earlier.clone();
        let directory = Directory::new(export);
        let mut remarks: BTreeMap<Remark, Vec<String>> = BTreeMap::new();
        let mut remark = |remark, who| remarks.entry(remark).or_default().push(who);

        let mut handed_in = vec![Vec::new(); export.people.len()];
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

        let mut rows = export.head.clone();
        for (person, submissions) in export.people.iter().zip(handed_in) {
            let mut row = person.row.clone();
            let cell = &mut row[export.grade_column];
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
                written
                    .entry(person.number.clone())
                    .or_default()
                    .insert(grade.into());
            }
            rows.extend((grade.is_some() || export.keeps_every_row).then_some(row));
        }

        let mut warnings = export.warnings.clone();
        warnings.extend(remarks.iter().map(|(remark, who)| {
            format!("{} {}: {}", who.len(), remark.heading(), who.join("; "))
        }));
        if results
            .submissions
            .iter()
            .any(|one| one.score != one.raw_score)
        {
            warnings.extend(export.late_warning.map(Into::into));
        }
        let warnings = warnings
            .iter()
            .map(|warning| escape::line(warning))
            .collect();
        Filled {
            csv: sheet::write(&rows),
            written,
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
        Status::Graded | Status::CompileFailed => {
            let is_same = old.replace(',', ".").parse() == Ok(grade);
            (
                Some(grade),
                (!is_blank && !is_same).then_some(Remark::Replaced),
            )
        }
    }
}

/// To two decimals, and never above the maximum, since a platform may skip such a row.
fn scaled(score: Points, out_of: Points, maximum: Option<f64>) -> f64 {
    let maximum = maximum.unwrap_or(out_of.get());
    Points::from(score.get() / out_of.get() * maximum)
        .get()
        .min(maximum)
}
