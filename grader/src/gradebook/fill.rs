//! Decides what goes into each row of a gradebook.

use std::collections::BTreeMap;

use super::export::{OldGrade, Person};
use super::{Gradebook, matching, sheet};
use crate::model::{Decision, Points, Results, Status, Submission};
use crate::text::escape;

/// For each person, the grades that the grader wrote and that may yet be seen on the platform. They
/// are in the gradebook's points, the oldest first.
pub type Written = BTreeMap<String, Vec<Points>>;

/// A copy of a gradebook with the scores in it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Filled {
    pub csv: Vec<u8>,
    /// The grades written earlier, and those in `csv`.
    pub written: Written,
    /// What staff should look at before they import it, each on one line.
    pub warnings: Vec<String>,
    pub hand_grades: Vec<HandGrade>,
    /// How many rows belong to a submission.
    pub rows_matched: usize,
    /// How many rows got a grade.
    pub rows_filled: usize,
}

/// A grade that a person entered on the platform.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HandGrade {
    /// The submission's.
    pub id: String,
    /// In the assignment's points.
    pub score: Points,
    /// Whether the submission has other rows, which a mark would change too.
    pub is_shared: bool,
}

/// Why someone is listed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Remark {
    Unmatched(&'static str),
    NoSubmission,
    Absent,
    SeveralSubmissions,
    Excluded,
    GraderError,
    NotMarked,
    NeedsPerson,
    Protected(&'static str),
    GradeKept,
    Zero,
    Cut,
    Replaced,
    EnteredByHand,
}

impl Remark {
    /// It follows the number of such people.
    fn heading(self) -> String {
        let left = |why: &str| format!("{why}, so left as they were");
        match self {
            Self::Unmatched(why) => why.into(),
            Self::NoSubmission => left("in the gradebook with no submission"),
            Self::Absent => "with no submission, so left as they were (`grader mark ID --score 0 --reason TEXT` enters their 0)".into(),
            Self::SeveralSubmissions => left("matching several submissions"),
            Self::Excluded => left("excluded by a mark"),
            Self::GraderError => left("not graded because of a grader error"),
            Self::NotMarked => left("with a section that is not marked yet"),
            Self::NeedsPerson => "ambiguous or refused, so left for you to grade".into(),
            Self::Protected(why) => left(why),
            Self::GradeKept => "with no answer, so keeping the grade they had".into(),
            Self::Zero => "with no answer, so given 0".into(),
            Self::Cut => {
                "above the maximum, which the platform does not take, so given the maximum".into()
            }
            Self::Replaced => "with a grade from an earlier run that is replaced".into(),
            Self::EnteredByHand => "with a grade that a person entered, which is kept".into(),
        }
    }
}

impl Gradebook {
    /// A grade in the export that is not among those written `earlier` is a person's, and is kept.
    pub fn fill_in(&self, results: &Results, earlier: &Written) -> Filled {
        let export = &self.export;
        let mut filler = Filler {
            filled: Filled {
                written: earlier.clone(),
                ..Filled::default()
            },
            remarks: BTreeMap::new(),
            takes_bonus: export.takes_bonus,
            zeroes_absent: export.zeroes_absent,
        };
        let students: Vec<_> = results.submissions.iter().map(|one| &one.student).collect();
        let mut handed_in = vec![Vec::new(); export.people.len()];
        for (submission, found) in results
            .submissions
            .iter()
            .zip(matching::find_all(export, &students))
        {
            for at in &found.rows {
                handed_in[*at].push((submission, found.rows.len() > 1));
            }
            if submission.excluded {
                filler.remark(Remark::Excluded, matching::label(&submission.student));
                continue;
            }
            for (why, who) in found.unmatched {
                filler.remark(Remark::Unmatched(why), who);
            }
        }

        let mut rows = export.head.clone();
        for (person, submissions) in export.people.iter().zip(handed_in) {
            let mut row = person.row.clone();
            let grade = filler.grade(person, submissions);
            filler.remember(person, grade);
            if let Some(grade) = grade {
                row[export.grade_column] = grade.to_string();
                filler.filled.rows_filled += 1;
            }
            rows.extend((grade.is_some() || export.keeps_every_row).then_some(row));
        }

        let mut warnings = export.warnings.clone();
        let remarks = filler.remarks.iter();
        warnings.extend(remarks.map(|(remark, who)| {
            format!("{} {}: {}", who.len(), remark.heading(), who.join("; "))
        }));
        let lateness = results
            .submissions
            .iter()
            .filter_map(|one| one.late.as_ref());
        if lateness.into_iter().any(|late| late.penalty > Points::ZERO) {
            warnings.extend(export.late_warning.map(Into::into));
        }
        warnings.extend(sheet::formula_warning(&rows));
        Filled {
            csv: sheet::write(&rows),
            warnings: warnings
                .iter()
                .map(|warning| escape::line(warning))
                .collect(),
            ..filler.filled
        }
    }
}

struct Filler {
    filled: Filled,
    remarks: BTreeMap<Remark, Vec<String>>,
    takes_bonus: bool,
    zeroes_absent: bool,
}

impl Filler {
    fn remark(&mut self, remark: Remark, who: String) {
        self.remarks.entry(remark).or_default().push(who);
    }

    /// Once the platform has one of our grades, those before it are not ours if they come back.
    fn remember(&mut self, person: &Person, grade: Option<Points>) {
        if let (Some(ours), OldGrade::Number(seen)) =
            (self.filled.written.get_mut(person.key()), &person.grade)
        {
            ours.drain(..ours.iter().position(|one| one == seen).unwrap_or(0));
        }
        if let Some(grade) = grade {
            let ours = self.filled.written.entry(person.key().into()).or_default();
            ours.push(grade);
            ours.dedup();
        }
    }

    fn leave(&mut self, remark: Remark, who: &str) -> Option<Points> {
        self.remark(remark, who.into());
        None
    }

    /// The grade to write for `person`, if any. With each submission comes whether it has other rows.
    fn grade(
        &mut self,
        person: &Person,
        mut submissions: Vec<(&Submission, bool)>,
    ) -> Option<Points> {
        let who = &person.label;
        if submissions.is_empty() {
            return self.leave(Remark::NoSubmission, who);
        }
        self.filled.rows_matched += 1;
        submissions.retain(|(submission, _)| !submission.excluded);
        let (submission, is_shared) = match submissions[..] {
            [] => return None,
            [one] => one,
            _ => return self.leave(Remark::SeveralSubmissions, who),
        };
        if let Some(why) = person.protected {
            return self.leave(Remark::Protected(why), who);
        }

        let is_unmarked_zero =
            submission.score == Some(Points::ZERO) && !is_set_by_staff(submission);
        if submission.student.absent && is_unmarked_zero && !self.zeroes_absent {
            return self.leave(Remark::Absent, who);
        }

        let maximum = person.maximum.unwrap_or(submission.max_score.get());
        let scale = maximum / submission.max_score.get();
        let score = score_to_give(submission, person.grade == OldGrade::Blank);
        let whole = score.map(|score| Points::from(score.get() * scale));
        let most = maximum.into();
        let grade = whole.map(|grade| {
            if self.takes_bonus {
                grade
            } else {
                grade.min(most)
            }
        });
        match person.grade {
            OldGrade::Blank => {}
            OldGrade::Text(ref old) => {
                return self.leave(Remark::EnteredByHand, &format!("{who} has {old}"));
            }
            OldGrade::Number(old) => {
                // Scaling rounds, so the two may agree in either's points.
                let as_score = Points::from(old.get() / scale);
                if grade == Ok(old) || score == Ok(as_score) {
                    return Some(old);
                }
                let ours = self.filled.written.get(person.key());
                if !ours.is_some_and(|ours| ours.contains(&old)) {
                    let id = submission.student.id.clone();
                    self.filled.hand_grades.push(HandGrade {
                        id,
                        score: as_score,
                        is_shared,
                    });
                    let instead = grade.map_or(String::new(), |grade| {
                        format!(" where the grader has {grade}")
                    });
                    return self.leave(Remark::EnteredByHand, &format!("{who} has {old}{instead}"));
                }
                if let Ok(grade) = grade {
                    self.remark(Remark::Replaced, format!("{who} from {old} to {grade}"));
                }
            }
        }
        match grade {
            Err(why) => return self.leave(why, who),
            _ if grade != whole => self.remark(Remark::Cut, who.clone()),
            Ok(Points::ZERO) if submission.status == Status::Missing => {
                self.remark(Remark::Zero, who.clone())
            }
            Ok(_) => {}
        }
        grade.ok()
    }
}

/// The submission's score, or why it does not go into the gradebook.
fn score_to_give(submission: &Submission, is_blank: bool) -> Result<Points, Remark> {
    match (submission.score, submission.status) {
        (Some(score), _) if is_set_by_staff(submission) => Ok(score),
        (_, Status::GraderError) => Err(Remark::GraderError),
        (_, Status::Ambiguous | Status::Refused) => Err(Remark::NeedsPerson),
        (None, _) => Err(Remark::NotMarked),
        (Some(Points::ZERO), Status::Missing) if !is_blank => Err(Remark::GradeKept),
        (Some(score), Status::Graded | Status::CompileFailed | Status::Missing) => Ok(score),
    }
}

fn is_set_by_staff(submission: &Submission) -> bool {
    let mut marks = submission.marks.iter().filter(|mark| mark.applies);
    marks.any(|mark| matches!(mark.mark.decision, Decision::Score(_)))
}
