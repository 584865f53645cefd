//! One student's result. Stored files must open in every later release, so a new field needs
//! a default.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{
    Answer, AppliedMark, BrokenRule, CaseResult, Decision, Fault, LanguageId, Location, Mark,
    OperationRemark, Points, Reproducer, SectionResult, SourceFile, Student,
};

/// One student's or group's result, as the reports show it. Only scoring makes one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Submission {
    #[serde(flatten)]
    pub student: Student,
    pub status: Status,
    /// The final score. None for a grader error, and while a hand-marked section is not marked.
    pub score: Option<Points>,
    /// What the code and the marked sections earned, before any late penalty or adjustment.
    pub raw_score: Option<Points>,
    /// What the code earned, before lateness and staff's marks.
    #[serde(default)]
    pub auto_score: Option<Points>,
    pub max_score: Points,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub late: Option<Lateness>,
    pub language: Option<LanguageId>,
    /// Why the status is not `graded`, and what to do. For a grader error it is for staff alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// Remarks that the student may read, such as which attempt counted.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub build_failure: Option<CompileFailure>,
    /// Every case of the rubric, visible ones first, whatever the status: `skipped` where
    /// nothing ran. Empty for [`Status::GraderError`].
    pub cases: Vec<CaseResult>,
    /// The first test in `faults` for each operation.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reproducers: Vec<Reproducer>,
    /// What was compiled. The first is the entry.
    #[serde(default)]
    pub sources: Vec<SourceFile>,
    /// Whether the sources are the starter with no gap filled in.
    #[serde(default)]
    pub untouched_starter: bool,
    /// In the order to fix them.
    #[serde(default)]
    pub faults: Vec<Fault>,
    #[serde(default)]
    pub rules_broken: Vec<BrokenRule>,
    /// What the broken rules cost. `auto_score` is already lower by this much.
    #[serde(default)]
    pub rules_penalty: Points,
    /// A hash of the code. Where the rubric asks for other files, `-` and a hash of those follow.
    #[serde(default)]
    pub work: String,
    /// Failures that cost nothing.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub remarks: Vec<OperationRemark>,
    /// Reasons for staff to look at it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub flags: Vec<Flag>,
    /// The answers that were handed in, where there were several.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Answer>,
    /// The further files that the rubric asks for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub other_files: Vec<OtherFile>,
    /// Staff's decisions, the oldest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub marks: Vec<AppliedMark>,
    /// One for each hand-marked section of the rubric.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sections: Vec<SectionResult>,
    /// For the final score, where the rubric has letters.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub letter: Option<String>,
    /// Whether staff left it out of the gradebook, the statistics and the copying check.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub excluded: bool,
    /// The result of what was handed in, where a mark had other sources graded.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub handed_in: Option<Box<Submission>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub before_marks: Option<BeforeMarks>,
    /// Its place among the attempts that may count, from 1. Earlier releases left it at 0.
    #[serde(default)]
    pub attempt: usize,
    /// The results of the attempts that do not count, where the best one does.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub other_attempts: Vec<Submission>,
}

/// The same fields of a submission, without marks and hand-marked sections.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BeforeMarks {
    pub score: Option<Points>,
    pub raw_score: Option<Points>,
    pub max_score: Points,
    pub late: Option<Lateness>,
    pub submitted_at: Option<String>,
}

impl Submission {
    /// This attempt and the others, the latest last.
    pub fn attempts(&self) -> Vec<&Self> {
        let mut all = Vec::from_iter(self.other_attempts.iter().chain([self]));
        all.sort_by_key(|one| one.attempt);
        all
    }

    /// Whether staff set the final score.
    pub fn has_set_score(&self) -> bool {
        let mut applying = self.marks.iter().filter(|one| one.applies);
        applying.any(|one| matches!(one.mark.decision, Decision::Score(_)))
    }

    /// A new mark on this work. An error says why it cannot be made.
    pub fn mark(&self, decision: Decision, reason: &str, author: &str) -> Result<Mark, String> {
        let max = self.max_score;
        if let Decision::Score(score) = decision
            && !(Points::ZERO..=max).contains(&score)
        {
            return Err(format!(
                "the score is {score}; give a number from 0 to {max}, or adjust the score for a bonus"
            ));
        }
        let latest = self.attempts().pop().unwrap_or(self);
        let on = if decision.is_about_one_attempt() {
            self
        } else {
            latest
        };
        Ok(Mark {
            decision,
            reason: reason.into(),
            author: author.into(),
            time: Timestamp::from_second(Timestamp::now().as_second()).ok(),
            work: Some(on.work.clone()),
            location: None,
        })
    }
}

/// One reason for staff to look at a submission. The student does not see it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Flag {
    /// One word, such as `draft`.
    pub label: String,
    pub detail: String,
}

impl Flag {
    pub fn new(label: &str, detail: impl Into<String>) -> Self {
        let (label, detail) = (label.into(), detail.into());
        Self { label, detail }
    }
}

/// A file that the rubric asks for beside the code.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct OtherFile {
    /// As the rubric spells it.
    pub name: String,
    /// Its text, or what the kind of assignment made of it.
    pub text: Option<String>,
    /// Why there is no text, in a sentence that the student may read.
    pub problem: Option<String>,
}

impl OtherFile {
    pub fn new(name: &str, text: Result<String, String>) -> Self {
        Self {
            name: name.into(),
            problem: text.as_ref().err().cloned(),
            text: text.ok(),
        }
    }
}

/// How far a submission got.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    strum::IntoStaticStr,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Status {
    #[default]
    Graded,
    #[serde(rename = "build-failed")]
    #[strum(serialize = "build-failed")]
    CompileFailed,
    Missing,
    Ambiguous,
    /// Past a stated limit.
    Refused,
    /// Our own fault, so there is no score.
    GraderError,
}

/// What the late policy made of a submission that was, or may have been, late.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lateness {
    /// Days begun since the student's deadline. None where the time is not known.
    pub days: Option<u32>,
    /// Points taken off the raw score.
    pub penalty: Points,
    /// One sentence that the student may read.
    pub note: String,
}

/// Why a submission did not compile.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CompileFailure {
    /// The compiler's words, bounded.
    pub output: String,
    /// Where the first error is.
    pub location: Option<Location>,
    pub diagnosis: Option<String>,
    /// Our own words, such as the signature that was expected.
    pub explanation: Option<String>,
    /// What the sandbox refused at compile time, such as `reading or writing a file`.
    pub blocked: Option<String>,
}

impl Status {
    /// As results.json spells it.
    pub fn name(self) -> &'static str {
        self.into()
    }
}
