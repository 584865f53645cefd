//! What the output folder holds after each kind of run.

use std::{fs, thread};

use tempfile::tempdir;
use walkdir::WalkDir;

use super::*;
use crate::report::tests::sample;

fn class(ids: &[&str]) -> Results {
    sample::class(ids.iter().map(|id| sample::drops_last_symbol(id)))
}

/// Each file's name and content, in order.
fn contents(folder: &Path) -> Vec<(String, String)> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    let file = |path: &Path| {
        let name = path.strip_prefix(folder).ok()?.display().to_string();
        Some((name, fs::read_to_string(path).ok()?))
    };
    paths.filter_map(|path| file(&path)).collect()
}

fn fresh(results: &Results) -> Vec<(String, String)> {
    let folder = tempdir().unwrap();
    write(folder.path(), results).unwrap();
    contents(folder.path())
}

#[test]
fn writes_every_report_and_reads_the_results_back() {
    let (parent, results) = (tempdir().unwrap(), class(&["student01"]));
    let folder = parent.path().join("new/grades");
    write(&folder, &results).unwrap();
    let names: Vec<_> = contents(&folder)
        .into_iter()
        .map(|(name, _)| name)
        .collect();
    let expected = [
        "feedback/student01.html",
        "feedback/student01.txt",
        "grades.csv",
        "index.html",
        "results.json",
        "staff/student01.html",
    ];
    assert_eq!(names, expected);
    assert_eq!(read(&folder).unwrap(), results);
    assert_eq!(read(&folder.join(RESULTS)).unwrap(), results);
}

#[test]
fn stale_and_damaged_files_go_even_without_the_old_results() {
    let folder = tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    write(folder.path(), &class(&["student01", "student02", "../<b>"])).unwrap();
    fs::remove_file(path(RESULTS)).unwrap();
    fs::write(path("feedback/student01.txt"), "damaged").unwrap();
    for part in ["", "feedback/", "staff/"] {
        fs::write(path(&format!("{part}{}x", files::PARTIAL_PREFIX)), "").unwrap();
    }

    let results = class(&["student01"]);
    write(folder.path(), &results).unwrap();
    assert_eq!(contents(folder.path()), fresh(&results));
}

#[test]
fn other_peoples_files_stay() {
    let folder = tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    write(folder.path(), &class(&["student01", "student02"])).unwrap();
    let ours = fs::read_to_string(path("feedback/student02.txt")).unwrap();
    fs::create_dir(path("feedback/sent")).unwrap();
    let theirs = [
        ("notes.txt", "notes"),
        ("feedback/student09.txt", ""),
        ("staff/rota.html", "<p>"),
        ("feedback/student02 copy.txt", &ours),
        ("feedback/sent/student02.txt", &ours),
        (
            "feedback/student02.txt",
            &format!("{ours}A remark by hand.\n"),
        ),
    ];
    for (name, text) in theirs {
        fs::write(path(name), text).unwrap();
    }

    write(folder.path(), &class(&["student01"])).unwrap();
    for (name, text) in theirs {
        assert_eq!(fs::read_to_string(path(name)).unwrap(), text);
    }
    assert!(!path("feedback/student02.html").exists());
}

#[test]
fn runs_at_once_leave_one_whole_set_of_reports() {
    let folder = tempdir().unwrap();
    let classes = [["a", "b"], ["c", "d"], ["e", "f"], ["g", "h"]].map(|ids| class(&ids));
    thread::scope(|scope| {
        for results in &classes {
            scope.spawn(|| write(folder.path(), results).unwrap());
        }
    });
    assert_eq!(
        contents(folder.path()),
        fresh(&read(folder.path()).unwrap())
    );
}

#[test]
fn results_that_cannot_be_read_say_why() {
    let folder = tempdir().unwrap();
    let error = || read(folder.path()).unwrap_err().to_string();
    assert!(error().contains("cannot read") && error().contains(RESULTS));
    for (text, why) in [
        ("{\"version\": 1, \"submi", "is damaged"),
        ("{\"score\": 2, \"tests\": []}", "not this grader's"),
        ("{\"version\": 99}", "use a newer grader"),
    ] {
        fs::write(folder.path().join(RESULTS), text).unwrap();
        assert!(error().contains(why), "{}", error());
    }
}

#[test]
fn a_file_in_place_of_the_folder_is_left_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let error = write(file.path(), &class(&["student01"])).unwrap_err();
    assert!(error.to_string().contains("give --out a folder"), "{error}");
    assert_eq!(fs::read(file.path()).unwrap(), b"");
}
