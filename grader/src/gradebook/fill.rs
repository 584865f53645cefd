//! Decides what goes into each row of a gradebook.

use std::collections::BTreeMap;

use super::export::{Export, OldGrade, Person, UploadState};
use super::remark::Remark;
use super::{matching, sheet};
use crate::model::{Points, Results, Status, Submission};
use crate::text::{escape, verbose};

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
    /// How many rows the submission has. A mark would change them all.
    pub rows: usize,
    /// Whether the platform's own late policy may have written it instead.
    pub may_be_automatic: bool,
}

impl Export {
    /// A grade in the export that is not among those written `earlier` is a person's, and is kept.
    pub fn fill_in(&self, results: &Results, earlier: &Written) -> Filled {
        let mut filler = Filler {
            filled: Filled::default(),
            remarks: BTreeMap::new(),
            export: self,
        };
        filler.filled.written = earlier.clone();
        let students: Vec<_> = results.submissions.iter().map(|one| &one.student).collect();
        let mut handed_in = vec![Vec::new(); self.people.len()];
        let matches = matching::find_all(self, &students);
        for (submission, found) in results.submissions.iter().zip(matches) {
            for at in &found.rows {
                let number = &self.people[*at].number;
                let row = format!("the gradebook's row for number {number} fits");
                verbose::say(&submission.student.id, &row);
                handed_in[*at].push((submission, found.rows.len()));
            }
            if submission.excluded {
                filler.remark(Remark::Excluded, matching::label(&submission.student));
                continue;
            }
            for (why, who) in found.unmatched {
                filler.remark(Remark::Unmatched(why), who);
            }
        }

        let mut rows = self.head.clone();
        for (person, submissions) in self.people.iter().zip(handed_in) {
            let mut row = person.row.clone();
            let grade = filler.grade(person, submissions);
            filler.remember(person, grade);
            if let Some(grade) = grade {
                row[self.grade_column] = grade.to_string();
                filler.filled.rows_filled += 1;
            }
            rows.extend((grade.is_some() || self.keeps_every_row).then_some(row));
        }

        keep_only_whole_groups(&mut filler.filled.hand_grades);

        let mut warnings = self.warnings.clone();
        let remarks = filler.remarks.iter();
        warnings.extend(remarks.map(|(remark, who)| {
            format!("{} {}: {}", who.len(), remark.heading(), who.join("; "))
        }));
        let mut lateness = results.submissions.iter().flat_map(|one| &one.late);
        if lateness.any(|late| late.penalty > Points::ZERO) {
            warnings.extend(self.late_warning.map(Into::into));
        }
        warnings.extend(sheet::formula_warning(&rows));
        Filled {
            csv: sheet::write(&rows, self.has_byte_order_mark),
            warnings: warnings.iter().map(|line| escape::line(line)).collect(),
            ..filler.filled
        }
    }
}

struct Filler<'a> {
    filled: Filled,
    remarks: BTreeMap<Remark, Vec<String>>,
    export: &'a Export,
}

impl Filler<'_> {
    fn remark(&mut self, remark: Remark, who: String) {
        self.remarks.entry(remark).or_default().push(who);
    }

    /// Once the platform has one of our grades, those before it are not ours if they come back.
    fn remember(&mut self, person: &Person, grade: Option<Points>) {
        if let (Some(ours), OldGrade::Number(seen)) =
            (self.filled.written.get_mut(person.key()), &person.grade)
        {
            let shown = ours
                .iter()
                .position(|one| self.export.shows_as(*one, *seen));
            ours.drain(..shown.unwrap_or(0));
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

    /// No command is offered that could turn an automatic 0 into a student's score.
    fn leave_hand_grade(&mut self, grade: HandGrade, who: &str) -> Option<Points> {
        let remark = match grade.may_be_automatic {
            true => Remark::MayBeAutomatic,
            false => Remark::EnteredByHand,
        };
        if !grade.may_be_automatic || grade.score != Points::ZERO {
            self.filled.hand_grades.push(grade);
        }
        self.leave(remark, who)
    }

    /// The grade to write for `person`, if any. With each submission comes its number of rows.
    fn grade(
        &mut self,
        person: &Person,
        mut submissions: Vec<(&Submission, usize)>,
    ) -> Option<Points> {
        let who = &person.label;
        if submissions.is_empty() {
            return match person.state {
                UploadState::Reopened => self.leave(Remark::Reopened, who),
                _ => self.leave(Remark::NoSubmission, who),
            };
        }
        self.filled.rows_matched += 1;
        submissions.retain(|(submission, _)| !submission.excluded);
        let (submission, rows) = match submissions[..] {
            [] => return None,
            [one] => one,
            _ => return self.leave(Remark::SeveralSubmissions, who),
        };
        if let Some(why) = person.protected {
            return self.leave(Remark::Protected(why), who);
        }

        let is_unmarked_zero =
            submission.score == Some(Points::ZERO) && !submission.has_set_score();
        if submission.student.absent && is_unmarked_zero && !self.export.zeroes_absent {
            return self.leave(Remark::Absent, who);
        }

        let maximum = person.maximum.unwrap_or(submission.max_score.get());
        let scale = maximum / submission.max_score.get();
        let has_nothing = matches!(
            person.grade,
            OldGrade::Blank | OldGrade::Number(Points::ZERO)
        );
        let score = score_to_give(submission, has_nothing);
        let whole = score.map(|score| Points::from(score.get() * scale));
        let grade = match self.export.takes_bonus {
            true => whole,
            false => whole.map(|grade| grade.min(maximum.into())),
        };
        let ours = self.filled.written.get(person.key());
        let ours = ours.cloned().unwrap_or_default();
        match person.grade {
            OldGrade::Blank => {}
            OldGrade::Text(ref old) => {
                return self.leave(Remark::EnteredByHand, &format!("{who} has {old}"));
            }
            OldGrade::Number(old) => {
                let is_shown = |grade: Points| self.export.shows_as(grade, old);
                let is_ours = ours.iter().any(|grade| is_shown(*grade));
                // The platform may hold an earlier grade of ours that is shown alike.
                let is_other = |one: &Points| is_shown(*one) && Ok(*one) != grade;
                if grade.is_ok_and(is_shown) && !ours.iter().any(is_other) {
                    return grade.ok();
                }
                // Scaling rounds, so the two may agree in either's points.
                let as_score = Points::from(old.get() / scale);
                if score == Ok(as_score) && !grade.is_ok_and(is_shown) {
                    return Some(old);
                }
                if !is_ours {
                    let highest = ours.iter().copied().chain(grade.ok()).max();
                    let found = HandGrade {
                        id: submission.student.id.clone(),
                        score: as_score,
                        rows,
                        may_be_automatic: self.export.changes_grades
                            && may_be_automatic(old, highest, submission),
                    };
                    let instead = grade.map(|grade| format!(" where the grader has {grade}"));
                    let who = format!("{who} has {old}{}", instead.unwrap_or_default());
                    return self.leave_hand_grade(found, &who);
                }
                if let Ok(grade) = grade {
                    self.remark(Remark::Replaced, format!("{who} from {old} to {grade}"));
                }
            }
        }
        let written = match grade {
            Ok(grade) => grade,
            Err(why) => return self.leave(why, who),
        };
        if grade != whole {
            self.remark(Remark::Cut, who.clone());
        } else if written == Points::ZERO && submission.status == Status::Missing {
            self.remark(Remark::Zero, who.clone());
        }
        let was_other = ours.iter().any(|earlier| *earlier != written);
        if let Some(why) = (self.export.why_skipped)(person, written, was_other) {
            self.remark(Remark::MayBeSkipped(why), who.clone());
        }
        Some(written)
    }
}

/// Whether `cell` may be a platform's 0 for missing work, or what its late policy left of a grade
/// of ours, of which this is the `highest`.
fn may_be_automatic(cell: Points, highest: Option<Points>, submission: &Submission) -> bool {
    let mut attempts = submission.attempts().into_iter();
    let is_late = attempts.any(|one| one.student.marked_late == Some(true));
    cell == Points::ZERO || (is_late && Some(cell) < highest)
}

/// A mark is for a whole group, so one member's own grade must not become a mark.
fn keep_only_whole_groups(grades: &mut Vec<HandGrade>) {
    let all = std::mem::take(grades);
    for grade in &all {
        let alike = all.iter().filter(|other| *other == grade).count();
        if alike == grade.rows && !grades.contains(grade) {
            grades.push(grade.clone());
        }
    }
}

/// The submission's score, or why it does not go into the gradebook.
fn score_to_give(submission: &Submission, has_nothing: bool) -> Result<Points, Remark> {
    match (submission.score, submission.status) {
        (Some(score), _) if submission.has_set_score() => Ok(score),
        (_, Status::GraderError) => Err(Remark::GraderError),
        (_, Status::Ambiguous | Status::Refused) => Err(Remark::NeedsPerson),
        (None, _) => Err(Remark::NotMarked),
        (Some(Points::ZERO), Status::Missing) if !has_nothing => Err(Remark::GradeKept),
        (Some(score), Status::Graded | Status::CompileFailed | Status::Missing) => Ok(score),
    }
}
