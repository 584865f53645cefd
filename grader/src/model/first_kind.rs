//! Results of earlier releases do not describe their kind of assignment, since there was only one.

use std::sync::LazyLock;

use super::{AssignmentSummary, KindSummary, OperationSummary};

const REUSE: &str = "reuse";

const OPERATIONS: [(&str, &str); 4] = [
    ("build", "building a code and saving it"),
    ("load", "loading a code and saving it"),
    ("translate", "loading a code and translating"),
    (
        REUSE,
        "building a code, then saving, translating twice and saving again",
    ),
];

const SANDBOX_RULE: &str = "Your code is given its input and somewhere to write, and may use \
    nothing else: no files, network or other programs.";

static FIRST_KIND: LazyLock<[KindSummary; 2]> = LazyLock::new(|| [false, true].map(first_kind));

fn first_kind(grades_reuse: bool) -> KindSummary {
    let operations = OPERATIONS.map(|(id, caption)| OperationSummary {
        id: id.into(),
        caption: caption.into(),
        has_cases: id != REUSE || grades_reuse,
    });
    KindSummary {
        operations: operations.into(),
        sandbox_rule: SANDBOX_RULE.into(),
    }
}

impl AssignmentSummary {
    pub fn kind(&self) -> &KindSummary {
        let first = || &FIRST_KIND[usize::from(self.grades_reuse)];
        self.kind.as_ref().unwrap_or_else(first)
    }

    /// Also sets the field that programs written for those releases read.
    pub fn with_kind(self, kind: KindSummary) -> Self {
        Self {
            grades_reuse: kind.graded().contains(&REUSE),
            kind: Some(kind),
            ..self
        }
    }
}
