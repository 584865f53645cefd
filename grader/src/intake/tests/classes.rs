//! Whether a path is a class or one submission, and who is in it.

use super::*;

#[test]
fn a_project_is_one_submission() {
    for (files, entry) in [
        (&[("src/lib.rs", A)] as Files, "src/lib.rs"),
        (
            &[("lib.rs", A), ("report.pdf", PDF), ("screenshots/", b"")],
            "lib.rs",
        ),
        (
            &[("Cargo.toml", b""), ("src/lib.rs", A), ("saved/lib.rs", A)],
            "src/lib.rs",
        ),
        (&[("huffman/src/lib.rs", A)], "huffman/src/lib.rs"),
        (&[("hw3.zip", &zip(&[("lib.rs", A)]))], "hw3.zip/lib.rs"),
        (&[("lib.rs", A), ("lib_old.rs", B)], "ambiguous"),
        (&[("v1/lib.rs", A), ("v2/lib.rs", B)], "ambiguous"),
        (
            &[
                ("lib.rs", b"mod tree; mod io;"),
                ("tree.rs", A),
                ("io.rs", b"fn from_counts"),
            ],
            "lib.rs",
        ),
        (
            &[("HuffmanCode.java", JAVA), ("Node.java", b"class Node {}")],
            "HuffmanCode.java",
        ),
        (&[("report.pdf", PDF)], "missing"),
        (&[("lib.rs", A), ("section1/figures/", b"")], "lib.rs"),
    ] {
        assert_eq!(folder(files), format!("single: work={entry}"));
    }
}

#[test]
fn a_class_may_be_small_loose_or_oddly_named() {
    for (files, rows) in [
        (
            &[("student01/src/lib.rs", A)] as Files,
            "student01=src/lib.rs",
        ),
        (&[("student01/", b"")], "student01=missing"),
        (
            &[("test1/lib.rs", A), ("test2/lib.rs", A)],
            "test1=lib.rs test2=lib.rs",
        ),
        (
            &[("hw1.rs", A), ("hw2.rs", A), ("hw3.rs", A), ("hw4.rs", A)],
            "hw1=hw1.rs hw2=hw2.rs hw3=hw3.rs hw4=hw4.rs",
        ),
        (
            &[("student01.rs", A), ("student02.rs", b"oops")],
            "student01=student01.rs student02=student02.rs",
        ),
        (
            &[
                ("a.b.rs", A),
                ("a.b.pdf", PDF),
                ("c.tar.gz", &gzip(A)),
                ("d.pdf", PDF),
            ],
            "a.b=a.b.rs c=missing d=missing",
        ),
        (
            &[("src/lib.rs", A), ("student01/src/lib.rs", A)],
            "src=lib.rs student01=src/lib.rs",
        ),
        (
            &[("Cargo.toml", b""), ("a/lib.rs", A), ("b/lib.rs", A)],
            "a=lib.rs b=lib.rs",
        ),
        (
            &[("student01/x/lib.rs", A), ("student01/y/lib.rs", B)],
            "student01=ambiguous",
        ),
        (
            &[
                (".a/lib.rs", A),
                ("b/lib.rs", A),
                ("target/lib.rs", A),
                (".idea/", b""),
            ],
            ".a=lib.rs b=lib.rs target=lib.rs",
        ),
    ] {
        assert_eq!(folder(files), format!("class: {rows}"));
    }
}

#[test]
fn in_a_folder_called_submissions_any_name_is_a_students() {
    for (paths, expected) in [
        (&["v2/src/lib.rs"] as &[&str], "class: v2=src/lib.rs"),
        (&["src/src/lib.rs"], "class: src=src/lib.rs"),
        (
            &["new/lib.rs", "old/lib.rs"],
            "class: new=lib.rs old=lib.rs",
        ),
        (
            &["p3-1/lib.rs", "p3-2/lib.rs"],
            "class: p3-1=lib.rs p3-2=lib.rs",
        ),
        (&["src/lib.rs"], "single: submissions=src/lib.rs"),
        (&["lib.rs", "old/lib.rs"], "single: submissions=lib.rs"),
    ] {
        let paths: Vec<_> = paths
            .iter()
            .map(|path| format!("submissions/{path}"))
            .collect();
        let files: Vec<_> = paths.iter().map(|path| (path.as_str(), A)).collect();
        assert_eq!(Disk::new(&files).summary(&["submissions"]), expected);
    }
}

#[test]
fn only_a_name_that_leaves_no_doubt_makes_a_class() {
    for (name, expected) in [
        ("Class", "class: v2=lib.rs"),
        ("hw3-submissions", "class: v2=lib.rs"),
        ("class-a", "single: class-a=v2/lib.rs"),
        ("submission", "single: submission=v2/lib.rs"),
    ] {
        let disk = Disk::new(&[(&format!("{name}/v2/lib.rs"), A)]);
        assert_eq!(disk.summary(&[name]), expected);
    }
}

#[test]
fn paperwork_and_our_own_reports_are_nobody() {
    let disk = Disk::new(&[
        ("README.md", b""),
        ("scores.csv", b""),
        (
            "marks/results.json",
            br#"{"version": 1, "grader_version": "1"}"#,
        ),
        ("marks/grades.csv", b""),
        ("marks/staff/student01.html", b""),
        ("marks/feedback/student01.txt", A),
        ("marks/marks/student01/src/lib.rs", A),
        ("marks/history/1/lib.rs", A),
        ("marks/return.zip", &zip(&[("a_101_9001_feedback.txt", A)])),
        ("cs101-huffman-student01/results.json", b"{}"),
        ("cs101-huffman-student01/src/lib.rs", A),
        ("cs101-huffman-student02/results.json", b"{}"),
        ("cs101-huffman-student02/grades.csv", b""),
        ("cs101-huffman-student02/feedback/", b""),
    ]);
    let class = disk.read(&[""]).unwrap();
    assert_eq!(
        summary(&class),
        "class: cs101-huffman-student01=src/lib.rs cs101-huffman-student02=missing"
    );
    assert!(
        matches!(&class.warnings[..], [a, b] if a.contains("README.md") && b.contains("scores.csv"))
    );
    let glob = [
        "README.md",
        "scores.csv",
        "marks",
        "cs101-huffman-student01",
        "cs101-huffman-student02",
    ];
    assert_eq!(disk.read(&glob).unwrap(), class);
}

#[test]
fn one_submission_is_named_after_its_folder_or_file() {
    let disk = Disk::new(&[
        ("student01/src/lib.rs", A),
        ("student02.rs", A),
        ("student03.zip", &zip(&[("mine/src/lib.rs", A)])),
    ]);
    for (path, expected) in [
        ("student01/.", "student01=src/lib.rs"),
        ("student01/src/..", "student01=src/lib.rs"),
        ("student01/src", "student01=lib.rs"),
        ("student01/src/lib.rs", "student01=lib.rs"),
        ("student02.rs", "student02=student02.rs"),
        ("student03.zip", "student03=student03.zip/mine/src/lib.rs"),
    ] {
        assert_eq!(disk.summary(&[path]), format!("single: {expected}"));
        assert_eq!(disk.summary(&[path, path]), format!("single: {expected}"));
    }
}

#[test]
fn several_paths_may_be_students_classes_or_parts() {
    let disk = Disk::new(&[
        ("x/a/lib.rs", A),
        ("x/b/one/lib.rs", A),
        ("x/b/two/lib.rs", B),
        ("y/c/lib.rs", A),
        ("y/c/node.rs", b""),
        ("y/d/lib.rs", A),
    ]);
    assert_eq!(disk.summary(&["x/a", "x/b"]), "class: a=lib.rs b=ambiguous");
    assert_eq!(
        disk.summary(&["x", "y"]),
        "class: a=lib.rs b=ambiguous c=lib.rs d=lib.rs"
    );
    assert_eq!(
        disk.summary(&["x/a/lib.rs", "y/c/lib.rs"]),
        "class: a=lib.rs c=lib.rs"
    );
    assert_eq!(
        disk.summary(&["y/c/lib.rs", "y/c/node.rs"]),
        "single: c=lib.rs"
    );
}

#[test]
fn a_loose_file_cannot_borrow_a_classmates() {
    let thief = b"mod student02; pub use student02::HuffmanCode;";
    let disk = Disk::new(&[
        ("student01.rs", thief),
        ("student02.rs", A),
        ("student03.rs", B),
    ]);
    for paths in [&[""][..], &["student01.rs", "student02.rs", "student03.rs"]] {
        assert_eq!(
            placed(disk.read(paths).unwrap().handins.remove(0)),
            "src/lib.rs<student01.rs"
        );
    }
}

#[test]
fn namesakes_all_survive() {
    let disk = Disk::new(&[("x/a/lib.rs", A), ("y/a/lib.rs", A)]);
    assert_eq!(
        disk.summary(&["x/a", "y/a"]),
        "class: a (x)=lib.rs a (y)=lib.rs"
    );

    let names = [
        "A/lib.rs",
        "a/lib.rs",
        "a (2)/lib.rs",
        "é/lib.rs",
        "e\u{301}/lib.rs",
    ];
    let class = Disk::new(&[("all.zip", &zip(&names.map(|name| (name, A))))])
        .read(&["all.zip"])
        .unwrap();
    let ids: Vec<_> = class
        .handins
        .iter()
        .map(|handin| &handin.student.id)
        .collect();
    assert_eq!(ids, ["A", "a (2)", "a (3)", "e\u{301}", "é (2)"]);
    assert_eq!(class.warnings.len(), 2);
}

#[test]
fn nothing_to_grade_is_an_error() {
    let disk = Disk::new(&[
        ("empty/", b""),
        ("notes/README.md", b""),
        ("cut.zip", b"PK\x03\x04"),
    ]);
    for (path, why) in [
        ("gone", "check the path"),
        ("empty", "no submissions"),
        ("notes", "no submissions"),
        ("cut.zip", "damaged"),
    ] {
        let error = disk.error(&[path]);
        assert!(error.contains(path) && error.contains(why), "{error}");
    }
}

#[test]
fn a_project_with_dated_backups_is_one_submission() {
    let backups = [
        "lib_20261001_1830_backup.rs",
        "lib_20261002_2115_backup.rs",
        "lib_20261003_900_backup.rs",
    ];
    let mut files = backups.map(|name| (name, A)).to_vec();
    files.push(("lib.rs", A));
    assert_eq!(folder(&files), "single: work=lib.rs");
}
