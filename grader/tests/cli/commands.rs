//! The commands around grading, and what a wrong call is told.

use std::fs;

use crate::fake;
use crate::student::Handout;
use crate::support::{Desk, assert_has, edited, model_answer, on_build};

#[test]
fn init_makes_an_assignment_that_grows_by_dropping_files_in() {
    let desk = Desk::new();
    desk.run("init hw").exits(0);
    desk.run("init hw").exits(2).says("already exists");
    desk.run("init again").exits(0);
    assert_ne!(
        desk.read("hw/assignment.toml"),
        desk.read("again/assignment.toml")
    );

    desk.write("hw/cases/visible/my poem.txt", "roses are red\n");
    desk.run("check --assignment hw")
        .exits(0)
        .says("my poem")
        .says("Rust ready");
    let grades = desk
        .submit("student01", &model_answer())
        .grade("class --assignment hw/assignment.toml");
    grades.of("student01").assert_full_marks();
    assert!(
        grades
            .of("student01")
            .cases()
            .any(|case| case["name"] == "translate/my poem")
    );

    desk.write("hw/cases/visible/gophers.txt", "go go gopher");
    desk.run("class --assignment hw --out other")
        .exits(2)
        .says("hw/cases/visible/gophers");
    assert!(!desk.path("other").exists());
}

#[test]
fn the_handout_agrees_with_the_grader_and_holds_nothing_secret() {
    let desk = Desk::new();
    desk.run("handout p3").exits(0);
    for entry in walkdir::WalkDir::new(desk.path("p3")).into_iter().flatten() {
        let text =
            String::from_utf8_lossy(&fs::read(entry.path()).unwrap_or_default()).into_owned();
        for secret in [
            "4106922871",
            "last-byte-high",
            "random-1",
            "fn write_leaves",
        ] {
            assert!(
                !text.contains(secret) && !entry.path().to_string_lossy().contains(secret),
                "{secret}"
            );
        }
    }
    // It lacks byte 255, writes characters, and recurses for each symbol.
    let edits = [
        ("0..=u8::MAX", "0..u8::MAX"),
        (
            "out.write_all(&[*byte])?;",
            "write!(out, \"{}\", *byte as char)?; return self.translate(input, out);",
        ),
    ];
    desk.write("p3/src/lib.rs", edited(&model_answer(), &edits));
    let tested = Handout::rust(&desk, "")
        .write("src/lib.rs", desk.read("p3/src/lib.rs"))
        .run("test --test visible")
        .exits(101);

    let grades = desk.grade("p3");
    assert_eq!(grades.of("p3").failed("verdict"), "crash wrong");
    for case in grades
        .of("p3")
        .cases()
        .filter(|case| case["hidden"] == false)
    {
        let (operation, name) = case["name"].as_str().unwrap().split_once('/').unwrap();
        let (start, name) = (
            format!("test {operation}_"),
            format!("::{} ", name.replace('-', "_")),
        );
        let line = tested
            .stdout
            .lines()
            .find(|line| line.starts_with(&start) && line.contains(&name));
        assert_eq!(
            line.unwrap().ends_with("ok"),
            case["verdict"] == "pass",
            "{line:?}"
        );
    }
}

#[test]
fn a_wrong_call_is_told_what_to_do() {
    let desk = Desk::new();
    fs::create_dir(desk.path("empty")).unwrap();
    desk.write("file", "")
        .write("bad.toml", "exact_tie = true")
        .submit("student01", "");
    for (args, advice) in [
        ("", "Examples:"),
        ("empty", "there are no submissions in `empty`"),
        ("nowhere", "cannot open nowhere"),
        ("chek", "did you mean `grader check`?"),
        ("grade class", "run `grader PATH`"),
        ("--assignment bad.toml check", "put the command first"),
        ("class --assignment bad.toml", "unknown field `exact_tie`"),
        ("class --assignment nowhere.toml", "grader init"),
        ("class --out file", "give --out a folder"),
        ("class --jobs 0", "--jobs"),
        ("class --fail-under 101", "from 0 to 100"),
        ("show student01", "grade first"),
    ] {
        desk.run(args).exits(2).says(advice);
    }
    desk.run("completions bash").exits(0).says("--fail-under");
}

#[test]
fn a_canvas_download_becomes_a_gradebook() {
    let desk = Desk::new();
    let mut zip = zip::ZipWriter::new(fs::File::create(desk.path("download.zip")).unwrap());
    for (name, text) in [
        ("student01_101_9001_lib-2.rs", model_answer()),
        ("student02_LATE_102_9002_lib.rs", on_build("todo!();")),
        ("student03_103_9003_essay.pdf", "%PDF-1.4".into()),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        std::io::Write::write_all(&mut zip, text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    let export = "Student,ID,Section,Huffman coding (55)\nPoints Possible,,,20\n\
                  Student 01,101,A,\nStudent 02,102,A,\nStudent 03,103,A,7\nStudent 04,104,A,\n";
    desk.small_assignment("").write("export.csv", export);

    let args = "download.zip --assignment hw --gradebook export.csv";
    desk.run(args).exits(0).says("Student 04");
    let filled = desk.read("grades/gradebook.csv");
    assert_has(&filled, "Student 01,101,A,20 Student 02,102,A,12");
    assert!(
        !filled.contains("103,A,0") && filled.contains("104,A,0"),
        "{filled}"
    );
    assert_eq!(desk.read("export.csv"), export);
    assert_eq!(desk.grades("grades").of("103").status(), "missing");
    desk.run("report grades")
        .exits(0)
        .says("gradebook.csv is ready to import");
    assert_eq!(desk.read("grades/gradebook.csv"), filled);

    desk.run("unpack download.zip sources").exits(0);
    assert_eq!(desk.read("sources/101/src/lib.rs"), model_answer());
}

#[test]
#[ignore = "needs HUFFMAN_CORPUS"]
fn a_courses_own_files_in_the_corpus_are_cases_unchanged() {
    let corpus = std::path::PathBuf::from(std::env::var_os("HUFFMAN_CORPUS").unwrap());
    for format in ["p3", "p3-msb"] {
        let desk = Desk::new();
        desk.write(
            "hw/assignment.toml",
            format!("format = '{format}'\nexact_ties = true\ngenerated_cases = 0"),
        );
        let files: Vec<_> = fs::read_dir(corpus.join(format))
            .unwrap()
            .flatten()
            .collect();
        for file in &files {
            desk.write(
                &format!("hw/cases/visible/{}", file.file_name().display()),
                fs::read(file.path()).unwrap(),
            );
        }
        let grades = desk
            .submit("student01", &model_answer())
            .grade("class --assignment hw");
        grades.of("student01").assert_full_marks();
        assert_eq!(grades.of("student01").cases().count(), files.len());
    }
}

#[test]
fn verbose_gives_the_reason_for_each_decision_and_changes_no_result() {
    let desk = Desk::new();
    desk.fake_assignment("")
        .write("d/one_101_9001_lib.rs", fake::broken())
        .write("d/one_101_9002_lib.rs", fake::right())
        .write("d/two_102_9003_##[x]\x1b.pdf", "%PDF")
        .write(
            "roster.csv",
            "id,sid,submitted_at\n101,7001,2026-10-01T09:00:00Z\n102,7002,\n",
        )
        .write(
            "export.csv",
            "Student,ID,Huffman coding (7)\nS,101,\nT,102,\n",
        );
    let args = "d -a hw --roster roster.csv --gradebook export.csv";
    assert!(!desk.run(args).exits(0).stderr.contains("verbose:"));
    let results = desk.read("grades/results.json");
    let ran = desk.run("regrade --verbose").exits(0);
    for reason in [
        "one_101_9002_lib.rs`; Canvas puts this id in the name",
        "101: `lib.rs` defines what the assignment asks for",
        "101: `lib.rs` was not graded: a file that was uploaded later replaces it",
        "101: the Rust answer that counts is `lib.rs`",
        "101: the cache has the result",
        "101: they are known as `101`, `7001`",
        "101: 2026-10-01T09:00:00Z is the roster's time",
        "101: the gradebook's row for number 101 fits",
        "102: No answer was found",
    ] {
        assert_has(&ran.stderr, reason);
    }
    assert!(!ran.stderr.contains("##[") && !ran.stderr.contains('\x1b'));
    assert_eq!(desk.read("grades/results.json"), results);
}

#[test]
fn another_kind_has_its_own_operations_and_languages() {
    let desk = Desk::new();
    desk.fake_assignment("")
        .submit("student01", &fake::half_right())
        .grade("class -a hw");
    assert_has(
        &desk.feedback("student01"),
        "zip 60 / 60 2 of 2 cases pass unzip 0 / 40",
    );
    let csv = desk.read("grades/grades.csv");
    assert!(
        csv.contains(",rules_penalty,zip,unzip\r\n") && csv.ends_with(",60,0\r\n"),
        "{csv}"
    );
    for (rubric, why) in [
        ("languages = ['java']", "cannot be graded in Java"),
        ("exact_ties = true", "unknown field `exact_ties`"),
        ("points = { build = 1 }", "use zip, unzip"),
    ] {
        desk.fake_assignment(rubric)
            .run("regrade")
            .exits(2)
            .says(why);
    }
}
