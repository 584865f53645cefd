//! Grades the tables of answers in testdata/faults.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde_json::Value;

use crate::support::{Desk, Grades, Row, assert_has, edited, read, repo};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    entry: String,
    bases: BTreeMap<String, String>,
    answers: BTreeMap<String, Answer>,
}

impl Table {
    pub fn read(name: &str) -> Self {
        toml::from_str(&read(repo("testdata/faults").join(name))).unwrap()
    }

    pub fn source(&self, id: &str) -> String {
        let answer = &self.answers[id];
        let edits = Vec::from_iter(answer.edits.iter().map(|(old, new)| (&**old, &**new)));
        edited(&read(repo(&self.bases[&answer.base])), &edits)
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Answer {
    base: String,
    edits: Vec<(String, String)>,
    status: Option<String>,
    fails: String,
    verdicts: String,
    diagnosis: String,
    cases: Option<String>,
    says: Says,
    never_says: Option<String>,
    faults: Option<String>,
    remarks: String,
}

/// Words that the feedback must hold.
#[derive(Deserialize)]
#[serde(untagged)]
enum Says {
    One(String),
    Several(Vec<String>),
}

impl Says {
    fn words(&self) -> &[String] {
        match self {
            Self::One(words) => std::slice::from_ref(words),
            Self::Several(words) => words,
        }
    }
}

impl Default for Says {
    fn default() -> Self {
        Self::Several(Vec::new())
    }
}

/// The id of each diagnosis that [`grade_table`] demands for some answer.
pub fn expected_diagnoses() -> BTreeSet<String> {
    let mut ids = BTreeSet::new();
    for name in [
        "rust.toml",
        "signs-rust.toml",
        "java.toml",
        "signs-java.toml",
    ] {
        for answer in Table::read(name).answers.into_values() {
            let names = answer.faults.unwrap_or(answer.diagnosis) + " " + &answer.remarks;
            ids.extend(names.split([' ', ':']).map(String::from));
        }
    }
    ids
}

/// Each of a result's `faults` or `remarks` as `method:diagnosis`.
pub fn named(faults: &Value) -> String {
    let name = |fault: &Value| {
        let parts = ["method", "diagnosis"].map(|key| fault[key].as_str().unwrap_or("?"));
        parts.join(":")
    };
    Vec::from_iter(faults.as_array().into_iter().flatten().map(name)).join(" ")
}

/// Asserts that each failed case belongs to exactly one fault, and that no other case does.
fn assert_failures_are_shared_out(row: Row) {
    let faults = row.0["faults"].as_array().unwrap().iter();
    let claimed = faults.flat_map(|fault| fault["cases"].as_array().unwrap());
    let mut claimed = Vec::from_iter(claimed.map(|name| name.as_str().unwrap()));
    claimed.sort_unstable();
    assert_eq!(claimed.join(" "), row.failed("name"), "{}", row.id());
}

/// Grades the table `name` on `desk`, and asserts what the table expects.
pub fn grade_table(desk: &Desk, name: &str) -> Grades {
    let table = Table::read(name);
    for id in table.answers.keys() {
        desk.write(&format!("class/{id}/{}", table.entry), table.source(id));
    }
    let grades = desk.grade("class");

    let mut surprises = Vec::new();
    for (id, answer) in &table.answers {
        let row = grades.of(id);
        let mut compare = |what, got: &str, wanted: &str| {
            if got != wanted {
                let feedback: String = desk
                    .feedback(id)
                    .lines()
                    .take(24)
                    .flat_map(|l| [l, "\n"])
                    .collect();
                surprises.push(format!(
                    "{id}: {what} is {got:?}, not {wanted:?}\n{feedback}"
                ));
            }
        };
        compare(
            "status",
            row.status(),
            answer.status.as_deref().unwrap_or("graded"),
        );
        compare("remarks", &named(&row.0["remarks"]), &answer.remarks);
        if let Some(faults) = &answer.faults {
            compare("faults", &named(&row.0["faults"]), faults);
        } else {
            compare("diagnosis", &row.failed("diagnosis"), &answer.diagnosis);
            if answer.status.is_none() {
                compare("fails", &row.failed("operation"), &answer.fails);
                compare("verdicts", &row.failed("verdict"), &answer.verdicts);
            }
        }
        if row.status() == "graded" {
            assert_failures_are_shared_out(row);
        }
        if let Some(cases) = &answer.cases {
            compare("cases", &row.failed("name"), cases);
        }
        assert_eq!(
            row.score() == Some(100.0),
            row.failures().next().is_none(),
            "{id}"
        );
        assert_eq!(row.0["max_score"], 100.0);
    }
    assert!(surprises.is_empty(), "{}", surprises.join("\n"));
    for (id, answer) in &table.answers {
        answer
            .says
            .words()
            .iter()
            .for_each(|words| assert_has(&desk.feedback(id), words));
        if let Some(words) = &answer.never_says {
            assert!(
                !grades.of(id).0["faults"].to_string().contains(words),
                "{id}"
            );
        }
    }
    grades
}
