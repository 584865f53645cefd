//! Grades the tables of answers in testdata/faults.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::support::{Desk, Grades, assert_has, edited, read, repo};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    entry: String,
    bases: BTreeMap<String, String>,
    answers: BTreeMap<String, Answer>,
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
    says: Option<String>,
}

/// Grades every answer of the table at `path` on `desk`, and asserts what the table expects.
pub fn grade_table(desk: &Desk, path: &str) -> Grades {
    let table: Table = toml::from_str(&read(repo(path))).unwrap();
    for (id, answer) in &table.answers {
        let edits: Vec<_> = answer
            .edits
            .iter()
            .map(|(old, new)| (&**old, &**new))
            .collect();
        let source = edited(&read(repo(&table.bases[&answer.base])), &edits);
        desk.write(&format!("class/{id}/{}", table.entry), source);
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
        compare("diagnosis", &row.failed("diagnosis"), &answer.diagnosis);
        if answer.status.is_none() {
            compare("fails", &row.failed("operation"), &answer.fails);
            compare("verdicts", &row.failed("verdict"), &answer.verdicts);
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
        if let Some(words) = &answer.says {
            assert_has(&desk.feedback(id), words);
        }
    }
    grades
}
