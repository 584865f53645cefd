//! If the handout's own tests pass in a student's folder, the grader passes those cases too.

use std::collections::BTreeMap;
use std::fs;

use serde::Deserialize;
use walkdir::WalkDir;

use super::{ARGS, jdk};
use crate::support::{Desk, Ran, edited, read, repo};

/// testdata/right/java.toml explains the keys.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Projects {
    only_the_grader_forgives: Vec<String>,
    bases: BTreeMap<String, String>,
    answers: BTreeMap<String, BTreeMap<String, ProjectFile>>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ProjectFile {
    base: Option<String>,
    edits: Vec<(String, String)>,
    text: String,
    encoding: Option<String>,
}

impl ProjectFile {
    fn bytes(&self, bases: &BTreeMap<String, String>) -> Vec<u8> {
        let base = self.base.as_ref().map(|name| read(repo(&bases[name])));
        let edits = Vec::from_iter(self.edits.iter().map(|(old, new)| (&**old, &**new)));
        let text = edited(&base.unwrap_or_default(), &edits) + &self.text;
        let label = self.encoding.as_deref().unwrap_or("UTF-8");
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
        encoding.encode(&text).0.into()
    }
}

#[test]
fn every_right_project_passes_in_the_handout_and_in_the_grader() {
    let Some(tools) = jdk::tools("the right projects") else {
        return;
    };
    let projects: Projects = toml::from_str(&read(repo("testdata/right/java.toml"))).unwrap();
    let desk = Desk::new();
    desk.small_assignment("");
    desk.run("handout p3 --language java --assignment hw")
        .exits(0);

    let mut failing = Vec::new();
    // One folder serves all in turn, so that the handout compiles its own tests only once.
    for (id, files) in &projects.answers {
        for (path, file) in files {
            desk.write(&format!("p3/{path}"), file.bytes(&projects.bases));
        }
        if !projects.only_the_grader_forgives.contains(id) {
            let mut tests = desk.program(
                tools.join("java"),
                &format!("{} tests/RunTests.java", jdk::QUICK_START),
            );
            let ran = Ran::of(tests.current_dir(desk.path("p3")));
            failing.extend((ran.status != Some(0)).then(|| format!("{id}: {}", ran.stdout)));
        }
        // The student hands in the whole folder.
        for entry in WalkDir::new(desk.path("p3")).into_iter().flatten() {
            let path = entry
                .path()
                .strip_prefix(desk.path("p3"))
                .unwrap()
                .display();
            if let Ok(bytes) = fs::read(entry.path()) {
                desk.write(&format!("class/{id}/{path}"), bytes);
            }
        }
        for path in files.keys() {
            fs::remove_file(desk.path(&format!("p3/{path}"))).unwrap();
        }
    }

    let grades = desk.grade(ARGS);
    for id in projects.answers.keys() {
        grades.of(id).assert_full_marks();
    }
    assert!(failing.is_empty(), "{}", failing.join("\n"));
}
