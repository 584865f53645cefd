//! The formats that other programs read.

use anyhow::Result;
use serde_json::Value;

use crate::model::{Finding, Results, Status, Submission, Verdict};
use crate::platforms::format::{self, Context, Format};
use crate::record::work_of;
use crate::report::tests::sample::{self, drops_last_symbol, failure};
use crate::scoring::{Scope, score};

pub fn rendered(format: Format, results: &Results) -> Result<String> {
    let variables = [
        ("CLASSROOM", "cs101"),
        ("COMMIT_URL", "https://example.test/c"),
    ];
    let context = Context {
        variables: variables
            .map(|(name, value)| (name, value.to_owned()))
            .into(),
        token: "TOKEN".into(),
        now: "2026-10-01T18:30:00.5Z".parse()?,
    };
    let in_scope = |scope| {
        let mut results = results.clone();
        for one in results
            .submissions
            .iter_mut()
            .filter(|_| scope == Scope::Visible)
        {
            *one = score(&work_of(one), None, &[], &[], scope);
        }
        results
    };
    format::render(format, in_scope, &context)
}

fn text(format: Format, submission: &Submission) -> String {
    rendered(format, &sample::class([submission.clone()])).unwrap()
}

fn json(format: Format, submission: &Submission) -> Value {
    serde_json::from_str(&text(format, submission)).unwrap()
}

fn column(result: &Value, key: &str) -> Vec<f64> {
    let tests = result["tests"].as_array().unwrap().iter();
    tests.map(|test| test[key].as_f64().unwrap()).collect()
}

#[test]
fn every_format_gives_the_same_score_and_its_parts_add_up() {
    for round in 0..44_u32 {
        let failing = round.wrapping_mul(0x9E37_79B9);
        let raw = sample::graded("student01", |operation, stem| {
            let bit = stem.len() * 3 + operation.len() % 3;
            (failing >> bit & 1 == 1).then(|| Finding::plain(Verdict::Wrong))
        });
        let raw_score = raw.score.unwrap().get();
        let submission = sample::late(raw, raw_score * f64::from(round % 11) / 10.0);
        let score = submission.score.unwrap().get();

        let classroom = json(Format::Classroom50, &submission);
        let (kept, most) = (column(&classroom, "score"), column(&classroom, "max-score"));
        assert_eq!(classroom["score"], (score * 100.0).round() as u64);
        assert_eq!(classroom["max-score"], 10_000);
        assert_eq!(kept.iter().sum::<f64>(), (score * 100.0).round());
        assert_eq!(most.iter().sum::<f64>(), 10_000.0);
        assert!(kept.iter().zip(&most).all(|(kept, most)| kept <= most));

        let gradescope = json(Format::Gradescope, &submission);
        let (earned, most) = (
            column(&gradescope, "score"),
            column(&gradescope, "max_score"),
        );
        assert_eq!(gradescope["score"], score);
        assert!((earned.iter().sum::<f64>() - raw_score).abs() < 1e-9);
        for (index, case) in submission.cases.iter().enumerate() {
            assert_eq!(
                earned[index],
                if case.points > 0.0 { most[index] } else { 0.0 }
            );
        }

        let property = format!(r#"<property name="score" value="{score}"/>"#);
        assert!(text(Format::Junit, &submission).contains(&property));
        let notice = format!("::notice title=Score::{score} / 100\n");
        assert!(text(Format::Github, &submission).ends_with(&notice));
    }
}

#[test]
fn classroom_50_is_told_back_its_own_variables() {
    let result = json(Format::Classroom50, &sample::right("student01"));
    assert_eq!(result["classroom"], "cs101");
    assert_eq!(result["review"], "https://example.test/c");
    assert_eq!(result["datetime"], "2026-10-01T18:30:00Z");
}

#[test]
fn our_own_error_is_a_score_on_no_platform() {
    let ours = sample::stopped("student01", Status::GraderError, "disk full");
    let broken: Value =
        serde_json::from_str(&crate::platforms::gradescope::report::failure("no cases")).unwrap();
    assert_eq!(broken["tests"][0]["output"], "no cases");
    for result in [json(Format::Gradescope, &ours), broken] {
        // Gradescope needs the field, and shows no total while a test is hidden.
        assert_eq!(result["score"], 0.0);
        assert!(result["output"].as_str().unwrap().contains("not a zero"));
        assert_eq!(result["tests"][0]["visibility"], "hidden");
    }
    let junit = text(Format::Junit, &ours);
    assert!(
        junit.contains("<error") && !junit.contains("\"score\""),
        "{junit}"
    );
    assert!(text(Format::Github, &ours).contains("\n::error title=Not graded::"));
    assert!(rendered(Format::Classroom50, &sample::class([ours])).is_err());
}

#[test]
fn a_format_for_one_student_refuses_a_class() {
    let class = sample::class([sample::right("student01"), drops_last_symbol("student02")]);
    for format in [Format::Github, Format::Gradescope, Format::Classroom50] {
        let error = rendered(format, &class).unwrap_err().to_string();
        assert!(error.contains("one student, but there are 2"), "{error}");
    }
    let json = rendered(Format::Json, &class).unwrap();
    assert_eq!(serde_json::from_str::<Results>(&json).unwrap(), class);
}

#[test]
fn an_annotation_points_at_the_students_own_file_and_line() {
    let mut submission = sample::graded("student01", |operation, _| {
        (operation == "load").then(|| failure(Verdict::Crash, "100%\nsure", Some(3)))
    });
    submission.sources[0].origin = "a,b::c.rs".into();
    let log = text(Format::Github, &submission);
    let annotation = log
        .lines()
        .find(|line| line.starts_with("::error"))
        .unwrap();
    assert!(annotation.starts_with("::error file=a%2Cb%3A%3Ac.rs,line=3,title=`load` crashes::"));
    assert!(annotation.contains("100%25%0A"), "{annotation}");
}

#[test]
fn printed_text_cannot_issue_a_workflow_command() {
    let submission = sample::saying("\n::add-mask::x\r::add-mask::y\n##[add-mask]z");
    let log = text(Format::Github, &submission);
    let (stopped, live) = log.split_once("\n::TOKEN::\n").unwrap();
    assert!(stopped.starts_with("::stop-commands::TOKEN\n"));
    let names = live
        .split_terminator(['\n', '\r'])
        .map(|line| line.split(' ').next().unwrap());
    assert_eq!(names.collect::<Vec<_>>(), ["::error", "::notice"]);
}

#[test]
fn the_summary_fences_or_escapes_what_a_student_wrote() {
    let summary = format::github_summary(&sample::class([sample::saying("\n````\n<img>")]));
    let outside: Vec<_> = summary.split("\n`````").step_by(2).collect();
    assert_eq!(outside.len(), 2, "{summary}");
    assert!(!outside.concat().contains("<img>") && summary.contains(r"\<img\>"));
}

#[test]
fn a_flood_stays_within_each_platforms_limits() {
    let mut flood = sample::saying(&"é&\n".repeat(20_000));
    flood.student.id = "student01".into();
    let log = text(Format::Github, &flood);
    let annotations = log.lines().filter(|line| line.starts_with("::error"));
    let message = |line: &str| line.rsplit("::").next().unwrap().replace("%0A", "\n");
    assert!(annotations.map(|line| message(line).len()).max().unwrap() <= 4096);
    assert!(
        json(Format::Gradescope, &flood)["output"]
            .as_str()
            .unwrap()
            .len()
            < 101_000
    );
    assert!(format::github_summary(&sample::class([flood])).len() < 100_000);
}

#[test]
fn held_back_results_show_the_same_whatever_the_hidden_cases_did() {
    let reference = sample::right("student01");
    let is_hidden = |stem: &str| {
        reference
            .cases
            .iter()
            .any(|case| case.hidden && case.name.ends_with(stem))
    };
    for fails_visibly in [false, true] {
        let shown = [None, Some("build"), Some("translate")].map(|failing| {
            let mut submission =
                sample::graded("student01", |operation, stem| match is_hidden(stem) {
                    true => (Some(operation) == failing).then(|| sample::dropped("secret")),
                    false => (fails_visibly && operation == "translate")
                        .then(|| sample::dropped("short")),
                });
            if fails_visibly || failing == Some("translate") {
                submission.reproducers = vec![sample::reproducer(sample::dropped("small"))];
            }
            let penalty = submission.score.unwrap().get() / 10.0;
            let mut results = sample::class([sample::late(submission, penalty)]);
            results.assignment.hold_back_hidden_results = true;
            let mut result: Value =
                serde_json::from_str(&rendered(Format::Gradescope, &results).unwrap()).unwrap();
            assert_eq!(
                result["score"].take(),
                results.submissions[0].score.unwrap().get()
            );
            let tests = result["tests"].as_array_mut().unwrap();
            assert_eq!(tests.len(), reference.cases.len() + 1);
            tests.retain(|test| test["visibility"] != "after_published");
            assert_eq!(
                tests.len(),
                reference.cases.iter().filter(|case| !case.hidden).count()
            );
            result
        });
        assert_eq!([&shown[1], &shown[2]], [&shown[0]; 2]);
        assert_eq!(
            shown[0]["output"]
                .as_str()
                .unwrap()
                .contains("Every visible case passes"),
            !fails_visibly
        );
    }
}
