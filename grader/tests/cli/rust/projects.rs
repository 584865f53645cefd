//! Right Rust projects of unusual shapes get a full score.

use std::collections::BTreeMap;
use std::fs;

use serde::Deserialize;
use walkdir::WalkDir;

use crate::support::{Desk, Ran, assert_has, edited, model_answer, on_build, read, repo};

type Edits = Vec<(String, String)>;

/// testdata/right/rust.toml explains the keys.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Project {
    edits: Edits,
    model_at: Option<String>,
    files: BTreeMap<String, String>,
    bytes: BTreeMap<String, Vec<u8>>,
    manifest: Edits,
    note: Option<String>,
}

impl Project {
    fn all() -> BTreeMap<String, Self> {
        toml::from_str(&read(repo("testdata/right/rust.toml"))).unwrap()
    }

    fn write(&self, desk: &Desk, folder: &str) {
        let with = |text: String, edits: &Edits| {
            edited(
                &text,
                &Vec::from_iter(edits.iter().map(|(a, b)| (&**a, &**b))),
            )
        };
        let write = |path: &str, bytes: &[u8]| desk.write(&format!("{folder}/{path}"), bytes);
        let manifest = with(read(repo("starter/rust/Cargo.toml")), &self.manifest);
        write("Cargo.toml", manifest.as_bytes());
        let model_at = self.model_at.as_deref().unwrap_or("src/lib.rs");
        write(model_at, with(model_answer(), &self.edits).as_bytes());
        let texts = self
            .files
            .iter()
            .map(|(path, text)| (path, text.as_bytes()));
        for (path, bytes) in texts.chain(self.bytes.iter().map(|(path, b)| (path, &**b))) {
            write(path, bytes);
        }
    }
}

#[test]
fn every_right_project_gets_full_marks_and_breaks_no_rule() {
    let (desk, projects) = (Desk::new(), Project::all());
    desk.small_assignment("[rules]\nrequire = ['priority-queue', 'tree']");
    for (id, project) in &projects {
        project.write(&desk, &format!("class/{id}"));
    }
    let grades = desk.grade("class --assignment hw");
    for (id, project) in &projects {
        let row = grades.of(id);
        row.assert_full_marks();
        assert_eq!(row.0["rules_broken"], serde_json::json!([]), "{id}");
        assert!(row.cases().all(|case| case["blocked"].is_null()), "{id}");
        if let Some(note) = &project.note {
            assert_has(&desk.feedback(id), note);
        }
    }
}

#[test]
#[ignore = "runs cargo once for each project; .ci/check-machines runs it"]
fn the_handouts_own_tests_pass_in_every_right_project() {
    let desk = Desk::new();
    desk.run("handout handout --language rust").exits(0);
    let test = || {
        let mut cargo = desk.program(env!("CARGO"), "test --offline --quiet");
        cargo.current_dir(desk.path("handout"));
        Ran::of(cargo.env("CARGO_TARGET_DIR", desk.path("target"))).exits(0);
        let handed_in = desk.run("./handout --student student01 --no-cache");
        handed_in.exits(0).says("Score: 100 / 100");
        fs::remove_dir_all(desk.path("handout/src")).unwrap();
    };
    for (id, project) in Project::all() {
        println!("{id}");
        project.write(&desk, "handout");
        test();
    }
    let right_samples = [
        "student01/src",
        "student02/huffman/src",
        "student03/src",
        "student04",
        "student05/src",
    ];
    for sample in right_samples.map(|folder| repo("testdata/submissions").join(folder)) {
        println!("{}", sample.display());
        Project::default().write(&desk, "handout");
        let files = WalkDir::new(&sample).into_iter().flatten();
        for file in files.filter(|file| file.file_type().is_file() && file.file_name() != "main.rs")
        {
            let name = file.path().strip_prefix(&sample).unwrap().display();
            desk.write(&format!("handout/src/{name}"), read(file.path()));
        }
        test();
    }
}

#[test]
fn a_running_answer_can_read_neither_its_sources_nor_the_compiler() {
    let desk = Desk::new();
    let sysroot = Ran::of(&mut desk.program("rustc", "--print target-libdir")).stdout;
    let attempts = format!(
        r#"let driver = std::path::PathBuf::from(std::env::args().next().unwrap());
        let library = std::path::PathBuf::from(std::env::args().nth(1).unwrap());
        assert!(std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/src/lib.rs")).is_err());
        assert!(std::fs::read(driver.with_file_name("../driver/main.rs")).is_err());
        assert!(std::fs::read_dir({:?}).is_err());
        assert_eq!(std::fs::read_dir(library.parent().unwrap()).unwrap().count(), 1);"#,
        sysroot.trim()
    );
    desk.small_assignment("")
        .submit("student01", &on_build(&attempts));
    let grades = desk.grade("class --assignment hw");
    // A chroot has one view of the files for all its processes.
    if grades.0["sandbox"]["files"] == "landlock" {
        grades.of("student01").assert_full_marks();
    }
}
