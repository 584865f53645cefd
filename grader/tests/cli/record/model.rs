//! What a student's score should be, worked out from the manual's rules with no grader code.

/// What each of the test's answers earns from the cases.
pub const POINTS: [i32; 6] = [60, 100, 0, 60, 100, 0];
const SECTION: i32 = 20;

#[derive(Clone, Copy, Debug)]
pub struct Rubric {
    pub percent: i32,
    pub best: bool,
    /// What the section's one item costs.
    pub item: i32,
}

/// One of the answers, handed in this many days after the deadline.
#[derive(Clone, Copy, Debug)]
pub struct Upload {
    pub answer: usize,
    pub day: i32,
}

#[derive(Clone, Copy, Debug)]
pub enum Decision {
    Adjust(i32),
    Score(i32),
    Day(i32),
    Extend(i32),
    /// The section is finished, with its item or without.
    Done(bool),
}

/// A decision, and the answer that it was made on.
pub type Mark = (Decision, Option<usize>);

/// How one attempt stands.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub answer: Option<usize>,
    pub days_late: i32,
    /// With its section as it stands.
    earned: i32,
    is_done: bool,
    set_by_staff: Option<i32>,
}

impl Outcome {
    pub fn score(self) -> Option<i32> {
        self.set_by_staff.or(self.is_done.then_some(self.earned))
    }
}

/// The attempt that counts.
pub fn result(rubric: Rubric, uploads: &[Upload], marks: &[Mark]) -> Outcome {
    let (mut adjustment, mut extension) = (0, 0);
    for (decision, _) in marks {
        match decision {
            Decision::Adjust(points) => adjustment += points,
            Decision::Extend(day) => extension = extension.max(*day),
            _ => {}
        }
    }
    let Some(latest) = uploads.last() else {
        return Outcome {
            days_late: (marked_day(marks, None).unwrap_or(0) - extension).max(0),
            earned: adjustment.max(0),
            is_done: true,
            set_by_staff: set_score(marks, &[None]),
            answer: None,
        };
    };
    let attempts = if rubric.best {
        uploads
    } else {
        std::slice::from_ref(latest)
    };
    let latest_day = marked_day(marks, None).unwrap_or(latest.day);

    let mut outcomes = Vec::new();
    for upload in attempts {
        let own = Some(upload.answer);
        let day = match upload.answer == latest.answer {
            true => latest_day,
            false => marked_day(marks, own).unwrap_or(upload.day).min(latest_day),
        };
        let (mut is_done, mut has_item) = (false, false);
        for (decision, on) in marks {
            if let Decision::Done(with_item) = decision {
                let is_rivals =
                    *on != own && attempts.iter().any(|other| Some(other.answer) == *on);
                is_done |= *on == own;
                has_item |= *with_item && !is_rivals;
            }
        }
        let raw = POINTS[upload.answer] + SECTION - if has_item { rubric.item } else { 0 };
        let days_late = (day - extension).max(0);
        let penalty = days_late * rubric.percent * (100 + SECTION) / 100;
        outcomes.push(Outcome {
            answer: own,
            days_late,
            earned: ((raw - penalty).max(0) + adjustment).max(0),
            is_done,
            set_by_staff: set_score(marks, &[own, Some(latest.answer)]),
        });
    }
    let best = *outcomes.iter().max_by_key(|one| one.earned).unwrap();
    let stands =
        |other: &&Outcome| best.set_by_staff.is_none() && other.set_by_staff >= Some(best.earned);
    outcomes.iter().rfind(stands).copied().unwrap_or(best)
}

fn set_score(marks: &[Mark], answers: &[Option<usize>]) -> Option<i32> {
    marks.iter().rev().find_map(|mark| match mark {
        (Decision::Score(score), on) if answers.contains(on) => Some(*score),
        _ => None,
    })
}

/// The day in the last mark on `answer`, or on any answer.
fn marked_day(marks: &[Mark], answer: Option<usize>) -> Option<i32> {
    marks.iter().rev().find_map(|mark| match mark {
        (Decision::Day(day), on) if answer.is_none() || *on == answer => Some(*day),
        _ => None,
    })
}
