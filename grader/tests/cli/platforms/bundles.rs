//! The autograder bundles, run in stand-ins of their services.

use std::fs;

use serde_json::Value;

use crate::sandbox::machine::{is_root, without_landlock};
use crate::support::{Desk, Ran, assert_has, model_answer, on_build};

const LATE: &str = "[late]\ndeadline = 2026-10-01T12:00:00Z\npercent_per_day = 10\n\
                    [late.extensions]\n'student09@example.edu' = 2026-10-09T12:00:00Z\n\
                    [late.free_days_by_student]\nstudent09 = 1";

#[test]
fn gradescope_gets_valid_results_whatever_happens() {
    let desk = Desk::with_empty_cache();
    desk.small_assignment(&format!(
        "languages = ['rust']\n[build_limits]\nmemory_mb = 768\n[limits]\ncpu_seconds = 0.3\n{LATE}"
    ));
    desk.run("bundle gradescope --assignment hw --binary /bin/sh")
        .exits(2)
        .says("pass --binary the `grader`");
    desk.run("bundle gradescope --assignment hw").exits(0);
    desk.run("bundle gradescope --assignment hw")
        .exits(2)
        .says("already exists");
    let mut zip =
        zip::ZipArchive::new(fs::File::open(desk.path("autograder.zip")).unwrap()).unwrap();
    zip.extract(desk.path("autograder/source")).unwrap();
    fs::copy(
        desk.path("autograder/source/run_autograder"),
        desk.path("autograder/run_autograder"),
    )
    .unwrap();
    Ran::of(&mut desk.program("bash", "-n autograder/source/setup.sh")).exits(0);
    // The part of setup.sh that follows the installing of toolchains.
    let setup = desk.read("autograder/source/setup.sh");
    let warming = &setup[setup
        .find("# This compiles the grader's own drivers")
        .unwrap()..];
    desk.write("autograder/source/warm.sh", warming);
    Ran::of(&mut desk.program("bash", "-eu autograder/source/warm.sh")).exits(0);
    let drivers = || {
        let files = fs::read_dir(desk.path("autograder/source/cache/huffman-grader/prebuilt"));
        Vec::from_iter(
            files
                .unwrap()
                .flatten()
                .map(|file| (file.path(), file.metadata().unwrap().modified().unwrap())),
        )
    };
    let warmed = drivers();
    assert_eq!(warmed.len(), 1);

    let is_root = is_root("Gradescope's container without Landlock");
    let results = |source: Option<&str>| -> Value {
        let _ = fs::remove_dir_all(desk.path("autograder/submission"));
        source.map(|source| desk.write("autograder/submission/lib.rs", source));
        // No process may take more than Gradescope's whole allowance.
        let mut command = desk.program("bash", "-c");
        command.arg("ulimit -d 786432 && exec autograder/run_autograder");
        if is_root {
            without_landlock(&mut command)
        } else {
            Ran::of(&mut command)
        }
        .exits(0);
        serde_json::from_str(&desk.read("autograder/results/results.json")).unwrap()
    };
    let (cases, out) = (
        desk.path("autograder/source/assignment/cases/hidden/secret.txt"),
        desk.path("autograder/results/results.json"),
    );
    let prying = on_build(&format!(
        "assert!(std::fs::read({cases:?}).is_err() && std::fs::write({out:?}, \"\").is_err());"
    ));
    let spin =
        on_build("let begun = std::time::Instant::now(); while begun.elapsed().as_secs() < 60 {}");
    for (source, score, says) in [
        (Some(&*prying), 100.0, "Every case passes"),
        (Some(&spin), 60.0, "CPU time"),
        (Some("pub struct HuffmanCode {"), 0.0, "unclosed delimiter"),
        (None, 0.0, "Score: 0"),
    ] {
        let results = results(source);
        assert_eq!(
            (
                &results["score"],
                results["tests"].as_array().unwrap().len()
            ),
            (&score.into(), 6),
            "{results:#}"
        );
        assert_has(results["output"].as_str().unwrap(), says);
    }

    let metadata =
        r#"{"created_at": "2026-10-02T06:30:00.123456-07:00", "users": [{"name": "Student 01"}]}"#;
    desk.write("autograder/submission_metadata.json", metadata);
    assert_eq!(results(Some(&model_answer()))["score"], 80.0);
    let extended = r#"{"created_at": "2026-10-02T06:30:00-07:00", "assignment": {"due_date": "2026-10-01T12:00:00Z"},
        "users": [{"assignment": {"due_date": "2026-10-02T12:00:00Z"}}]}"#;
    desk.write("autograder/submission_metadata.json", extended);
    assert_eq!(results(Some(&model_answer()))["score"], 90.0);
    assert_eq!(drivers(), warmed);
    assert!(!desk.path("cache/huffman-grader/prebuilt").exists());

    desk.write(
        "autograder/source/assignment/assignment.toml",
        "nonsense = 1",
    );
    let broken = results(Some(&model_answer()));
    assert_eq!(broken["tests"][0]["visibility"], "hidden");
    assert_has(broken["output"].as_str().unwrap(), "not a zero");
    assert_has(&broken.to_string(), "nonsense");
}

#[test]
fn github_gets_a_summary_annotations_and_no_commands_from_the_student() {
    let desk = Desk::new();
    desk.small_assignment(&format!("seed = 987654321\n{LATE}"));
    desk.run("bundle github --assignment hw --out repo")
        .exits(0)
        .says("not secret");
    let shipped = desk.read("repo/.github/grader/assignment/assignment.toml");
    assert!(
        !shipped.contains("987654321") && !shipped.contains("student09"),
        "{shipped}"
    );
    desk.write(
        "repo/src/lib.rs",
        on_build(r#"println!("::add-mask::x"); panic!("\n::notice::y");"#),
    );

    let workflow = desk.read("repo/.github/workflows/grade.yml");
    let workflow = &yaml_rust2::YamlLoader::load_from_str(&workflow).unwrap()[0];
    let step = workflow["jobs"]["grade"]["steps"]
        .as_vec()
        .unwrap()
        .last()
        .unwrap();
    let mut command = desk.program("bash", "-c");
    command
        .arg(step["run"].as_str().unwrap())
        .current_dir(desk.path("repo"));
    command
        .env("GITHUB_ACTOR", "student01")
        .env("RUNNER_TEMP", desk.path("tmp"));
    let ran = Ran::of(command.env("GITHUB_STEP_SUMMARY", desk.path("summary.md"))).exits(1);
    assert_has(&desk.read("summary.md"), "60 / 100");

    // What the runner would obey: each command outside a stop-commands bracket.
    let (mut obeyed, mut resume) = (Vec::new(), None);
    for line in ran
        .stdout
        .lines()
        .chain(ran.stderr.lines())
        .map(str::trim_start)
    {
        match (&resume, line.strip_prefix("::stop-commands::")) {
            (Some(token), _) if line == format!("::{token}::") => resume = None,
            (None, Some(token)) => resume = Some(token),
            (None, None) if line.starts_with("::") || line.contains("##[") => obeyed.push(line),
            _ => {}
        }
    }
    assert_eq!(obeyed.pop(), Some("::notice title=Score::60 / 100"));
    assert!(!obeyed.is_empty());
    assert!(
        obeyed
            .iter()
            .all(|line| line.starts_with("::error file=src/lib.rs,line=")),
        "{obeyed:#?}"
    );
}
