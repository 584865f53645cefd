//! The docs' commands work, and their paths, links and names exist.

use std::fs;
use std::path::PathBuf;

use crate::support::{Desk, Ran, assert_has, model_answer, read, repo};

fn pages() -> Vec<PathBuf> {
    let folders = ["docs", "docs/staff", "docs/maintainers", "specs"];
    let folders = folders.map(|folder| fs::read_dir(repo(folder)).unwrap());
    let files = folders
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path());
    let pages = files.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    pages
        .chain([
            repo("README.md"),
            repo("CONTRIBUTING.md"),
            repo("testdata/README.md"),
        ])
        .collect()
}

/// The arguments of each `grader` line in the page's shell blocks.
fn commands(page: &str) -> Vec<Vec<&str>> {
    let blocks = page
        .split("```sh\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap());
    let lines = blocks
        .flat_map(str::lines)
        .filter_map(|line| line.strip_prefix("grader "));
    lines
        .map(|line| words(line.split(" #").next().unwrap()))
        .collect()
}

/// What stands in double quotes is one word.
fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').zip([false, true].into_iter().cycle());
    pieces
        .flat_map(|(piece, is_quoted)| match is_quoted {
            true => vec![piece],
            false => piece.split_whitespace().collect(),
        })
        .collect()
}

#[test]
fn the_guides_can_be_followed_line_by_line() {
    let desk = Desk::new();
    for path in [
        "submissions/student07/lib.rs",
        "late/student08/lib.rs",
        "fixed.rs",
    ] {
        desk.write(path, model_answer());
    }
    desk.write("submissions/student11/lib.rs", model_answer() + "}");
    desk.write("export.csv", "Student,ID,SIS Login ID,Section,Huffman (5)\nPoints Possible,,,,10\nStudent 07,7,student07,A,\nStudent 11,11,student11,A,\n");
    for page in [
        "docs/staff/guide.md",
        "docs/staff/marks.md",
        "docs/staff/autograders.md",
    ] {
        if page.ends_with("autograders.md") {
            // It is about a course of its own.
            std::fs::remove_dir_all(desk.path("grades")).unwrap();
        }
        let page = read(repo(page));
        assert!(commands(&page).len() >= 4);
        for args in commands(&page) {
            Ran::of(desk.command("").args(&args)).exits(0);
            if args.contains(&"--gradebook") {
                desk.grades("grades").of("student08").assert_full_marks();
                assert_has(
                    &desk.read("grades/gradebook.csv"),
                    "student07,A,9.5 Student 11,11,student11,A,9.5",
                );
            }
        }
    }
}

#[test]
fn every_command_and_flag_exists() {
    let desk = Desk::new();
    let help = |command| desk.run(&format!("{command} --help")).exits(0).stdout;
    let help = ["", "bundle", "handout", "mark", "review", "unpack"]
        .map(help)
        .concat();
    for path in pages() {
        let page = read(&path);
        for args in commands(&page) {
            Ran::of(desk.command("").args(args).arg("--help")).exits(0);
        }
        // These pages are about other programs.
        if ![
            "huffman.md",
            "codec-benchmark.md",
            "handout.md",
            "benchmarks.md",
            "testing.md",
        ]
        .iter()
        .any(|name| path.ends_with(name))
        {
            let flags = code_spans(&page).filter(|span| span.starts_with("--"));
            for flag in flags.filter_map(|span| span.split(' ').next()) {
                assert!(help.contains(flag), "{}: {flag}", path.display());
            }
        }
    }
}

fn code_spans(page: &str) -> impl Iterator<Item = &str> {
    page.split("```")
        .step_by(2)
        .flat_map(|prose| prose.split('`').skip(1).step_by(2))
}

#[test]
fn every_link_and_path_leads_somewhere() {
    let tops = [
        "grader/",
        "testdata/",
        "specs/",
        "starter/",
        "solutions/",
        "scripts/",
        ".ci/",
        "bench/",
        "docs/",
    ];
    for path in pages() {
        let (page, name) = (read(&path), path.display());
        let links = page
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                path.clone()
            } else {
                path.with_file_name(file)
            };
            assert!(target.exists(), "{name}: {link}");
            let is_it = |line: &str| {
                line.trim_start_matches('#')
                    .trim()
                    .to_lowercase()
                    .replace(' ', "-")
                    == anchor
            };
            assert!(
                anchor.is_empty() || read(&target).lines().any(is_it),
                "{name}: {link}"
            );
        }
        let words = page.split(|c: char| c.is_whitespace() || "`'*".contains(c));
        for word in words.filter(|word| tops.iter().any(|top| word.starts_with(top))) {
            assert!(
                repo(word.trim_end_matches(['.', ','])).exists(),
                "{name}: {word}"
            );
        }
    }
}

#[test]
fn the_references_name_every_case_field_and_diagnosis() {
    let stored: serde_json::Value =
        serde_json::from_str(&read(repo("testdata/stored/v1/results.json"))).unwrap();
    let desk = Desk::new();
    let today = desk.write("class/student01/notes.md", "").grade("class").0;
    let reference = read(repo("docs/staff/results.md")) + &read(repo("docs/staff/diagnoses.md"));
    let rows = stored["submissions"].as_array().unwrap();
    let cases = rows.iter().flat_map(|row| row["cases"].as_array().unwrap());
    for object in [&today, &today["diagnoses"], &today["submissions"][0]]
        .into_iter()
        .chain(rows)
        .chain(cases)
    {
        for key in object.as_object().unwrap().keys() {
            assert!(reference.contains(&format!("`{key}`")), "{key}");
        }
    }
    let reference = read(repo("docs/staff/assignment.md"));
    for case in today["submissions"][0]["cases"].as_array().unwrap() {
        let (_, stem) = case["name"].as_str().unwrap().split_once('/').unwrap();
        assert!(reference.contains(&format!("`{stem}`")), "{stem}");
    }
}
