//! Works out the result of one attempt: the code's points, the sections, the lateness and the
//! marks, in that order.

use super::{Scope, marks, sections};
use crate::assignment::Rubric;
use crate::model::{
    AppliedMark, Attempt, BeforeMarks, Decision, Fault, Flag, Graded, Lateness, Points, Reproducer,
    Status, Student, Submission,
};

/// The label of the flags about marks that do not fit the rubric.
pub const BAD_MARK: &str = "bad-mark";

/// One attempt, with all that bears on its score.
pub struct AttemptToScore<'a> {
    pub attempt: &'a Attempt,
    /// From 1.
    pub number: usize,
    /// With the time and the extension that hold for it.
    pub student: Student,
    pub marks: Vec<AppliedMark>,
    /// What ran for the sources that a mark puts in its place.
    pub copy: Option<&'a Graded>,
    pub rubric: Option<&'a Rubric>,
}

impl AttemptToScore<'_> {
    pub fn result(&self, scope: Scope) -> Submission {
        let mut result = self.before_lateness(scope);
        (result.late, result.score) = self.after_lateness(&self.student, result.raw_score);
        result.score = result.score.map(|score| adjusted(score, &result.marks));
        if let Some(score) = set_score(&result.marks) {
            override_score(&mut result, score);
        }
        if let (Some(rubric), Some(score), Scope::All) = (self.rubric, result.score, scope) {
            result.letter = rubric.letters.of(score, result.max_score);
        }
        result
    }

    /// The score if what still waits for a person goes as well as it can, and staff set none. None
    /// for a grader error.
    pub fn most_that_it_can_earn(&self) -> Option<Points> {
        let result = self.before_lateness(Scope::All);
        let code = match result.status {
            Status::Ambiguous => self.attempt.graded.max_score,
            _ => result.auto_score?,
        };
        let raw = result.sections.iter().fold(code, |sum, section| {
            sum + section.points.unwrap_or(sections::points_so_far(section))
        });
        let (_, score) = self.after_lateness(&self.student, Some(raw));
        Some(adjusted(score?, &self.marks))
    }

    pub fn set_score(&self) -> Option<Points> {
        set_score(&self.marks)
    }

    fn before_lateness(&self, scope: Scope) -> Submission {
        let handed_in = &self.attempt.graded;
        let mut result = self.unmarked(self.copy.unwrap_or(handed_in));
        let all_sections = self.rubric.map_or(&[][..], |rubric| &rubric.sections);
        if !self.marks.is_empty() || !all_sections.is_empty() {
            result.before_marks = Some(BeforeMarks {
                score: result.score,
                raw_score: result.raw_score,
                max_score: result.max_score,
                late: result.late.clone(),
                submitted_at: result.student.submitted_at.clone(),
            });
        }
        if let Some(copy) = self.copy {
            let new_flags = copy
                .flags
                .iter()
                .filter(|flag| !handed_in.flags.contains(flag));
            result.flags.extend(new_flags.cloned());
            result.handed_in = Some(Box::new(self.unmarked(handed_in)));
        }
        result.student.clone_from(&self.student);
        result.marks.clone_from(&self.marks);
        result.excluded = applying(&self.marks).any(|decision| *decision == Decision::Exclude);

        if scope != Scope::All && !all_sections.is_empty() {
            result
                .marks
                .retain(|applied| marks::is_automatic(&applied.mark.decision));
            return result;
        }
        for problem in sections::score(&mut result, all_sections) {
            result.flags.push(Flag::new(BAD_MARK, problem));
        }
        for section in &result.sections {
            result.max_score = result.max_score + section.max_points;
            let both = result.raw_score.zip(section.points);
            result.raw_score = both.map(|(sum, points)| sum + points);
        }
        result
    }

    /// The result of this attempt if `ran` is what its code did, and there are no marks or sections.
    fn unmarked(&self, ran: &Graded) -> Submission {
        let handed_in = &self.attempt.graded;
        let student = Student {
            submitted_at: self.attempt.submitted_at.clone(),
            ..self.student.clone()
        };
        let (late, score) = self.after_lateness(&student, ran.auto_score);
        Submission {
            student,
            score,
            late,
            attempt: self.number,
            work: handed_in.work.clone(),
            notes: handed_in.notes.clone(),
            flags: handed_in.flags.clone(),
            choices: handed_in.choices.clone(),
            other_files: handed_in.other_files.clone(),
            status: ran.status,
            raw_score: ran.auto_score,
            auto_score: ran.auto_score,
            max_score: ran.max_score,
            language: ran.language,
            message: ran.message.clone(),
            build_failure: ran.build_failure.clone(),
            cases: ran.cases.clone(),
            reproducers: reproducers(&ran.faults),
            sources: ran.sources.clone(),
            untouched_starter: ran.untouched_starter,
            faults: ran.faults.clone(),
            rules_broken: ran.rules_broken.clone(),
            rules_penalty: ran.rules_penalty,
            remarks: ran.remarks.clone(),
            ..Submission::default()
        }
    }

    /// The lateness, and what it leaves of `raw`. A share of the maximum is always a share of the
    /// whole rubric's, so that an autograder and staff take off the same points.
    fn after_lateness(
        &self,
        student: &Student,
        raw: Option<Points>,
    ) -> (Option<Lateness>, Option<Points>) {
        let graded = &self.attempt.graded;
        let late = match self.rubric {
            None => graded.stored_lateness.clone(),
            Some(Rubric { late: None, .. }) => None,
            Some(
                rubric @ Rubric {
                    late: Some(policy), ..
                },
            ) => {
                let late = policy.lateness(student, raw.unwrap_or_default(), rubric.max_score());
                let days = late.as_ref().and_then(|late| late.days);
                // Nobody needs to mark work that cannot earn anything.
                if policy.is_too_late(days) && graded.status != Status::GraderError {
                    return (late, Some(Points::ZERO));
                }
                late
            }
        };
        let penalty = late.as_ref().map_or(Points::ZERO, |late| late.penalty);
        (late, raw.map(|raw| raw - penalty))
    }
}

/// Whether there is no work of the student's own in it.
pub fn is_missing(result: &Submission) -> bool {
    result.status == Status::Missing || result.untouched_starter
}

fn applying(marks: &[AppliedMark]) -> impl Iterator<Item = &Decision> {
    let applying = marks.iter().filter(|applied| applied.applies);
    applying.map(|applied| &applied.mark.decision)
}

fn set_score(marks: &[AppliedMark]) -> Option<Points> {
    applying(marks).find_map(|decision| match decision {
        Decision::Score(score) => Some(*score),
        _ => None,
    })
}

fn adjusted(mut score: Points, marks: &[AppliedMark]) -> Points {
    for decision in applying(marks) {
        if let Decision::Adjust(points) = decision {
            score = score + *points;
        }
    }
    score.max(Points::ZERO)
}

fn override_score(result: &mut Submission, score: Points) {
    result.score = Some(score);
    if let Some(late) = &mut result.late {
        late.penalty = Points::ZERO;
    }
    for applied in &mut result.marks {
        applied.applies &= !matches!(applied.mark.decision, Decision::Adjust(_));
    }
    let max = result.max_score;
    if score > max {
        let detail = format!("A mark sets the score to {score}, but the maximum is {max}.");
        result.flags.push(Flag::new(BAD_MARK, detail));
    }
}

fn reproducers(faults: &[Fault]) -> Vec<Reproducer> {
    let mut all: Vec<Reproducer> = Vec::new();
    for example in faults.iter().filter_map(|fault| fault.example.as_ref()) {
        if let Some(test) = &example.test
            && all.iter().all(|known| known.operation != example.operation)
        {
            all.push(Reproducer {
                operation: example.operation.clone(),
                finding: example.finding.clone(),
                instructions: test.instructions.clone(),
                test: test.code.clone(),
            });
        }
    }
    all
}
