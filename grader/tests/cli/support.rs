//! Runs the real `grader` in a temporary folder, and reads what it wrote.

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;
use walkdir::WalkDir;

pub const GRADER: &str = env!("CARGO_BIN_EXE_grader");

/// A path in the repository.
pub fn repo(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

pub fn read(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// `source` with each first text replaced by the second. Each must be there to replace.
pub fn edited(source: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(source.to_owned(), |source, (old, new)| {
        assert!(source.contains(old), "the source has no {old:?}");
        source.replace(old, new)
    })
}

pub fn model_answer() -> String {
    read(repo("solutions/rust/src/lib.rs"))
}

/// The model answer, with `code` at the start of `from_counts`.
pub fn on_build(code: &str) -> String {
    let first = "let mut queue =";
    edited(
        &model_answer(),
        &[(first, &format!("{{ {code} }} {first}"))],
    )
}

/// The model answer, with `code` run when it builds the hidden case of a small assignment.
/// No probe has these counts, so a limit is not waited out again for each probe.
pub fn on_secret(code: &str) -> String {
    on_build(&format!(
        "if counts[b'Q' as usize] == 5 && counts[b'X' as usize] == 2 {{ {code} }}"
    ))
}

/// A TA's working folder, with a cache and a temporary folder of its own.
pub struct Desk(TempDir);

impl Desk {
    /// All such desks share the cache of our own compiled drivers, which are slow to make.
    pub fn new() -> Self {
        let desk = Self::with_empty_cache();
        let shared = Path::new(env!("CARGO_TARGET_TMPDIR")).join("prebuilt");
        for folder in [&shared, &desk.path("cache/huffman-grader")] {
            fs::create_dir_all(folder).unwrap();
        }
        symlink(shared, desk.path("cache/huffman-grader/prebuilt")).unwrap();
        desk
    }

    pub fn with_empty_cache() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::create_dir(desk.path("tmp")).unwrap();
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
        self
    }

    /// Copies the files below `from` into the folder `to`.
    pub fn copy(&self, from: &Path, to: &str) -> &Self {
        for entry in WalkDir::new(from).into_iter().flatten() {
            if entry.file_type().is_file() {
                let name = Path::new(to).join(entry.path().strip_prefix(from).unwrap());
                self.write(name.to_str().unwrap(), fs::read(entry.path()).unwrap());
            }
        }
        self
    }

    pub fn read(&self, name: &str) -> String {
        read(self.path(name))
    }

    /// Puts a Rust answer into `class/`.
    pub fn submit(&self, id: &str, source: &str) -> &Self {
        self.write(&format!("class/{id}/src/lib.rs"), source)
    }

    /// Makes `hw/`, a quick assignment of one visible and one hidden text, with `rubric` added.
    pub fn small_assignment(&self, rubric: &str) -> &Self {
        self.write(
            "hw/assignment.toml",
            format!("generated_cases = 0\n{rubric}"),
        )
        .write("hw/cases/visible/gophers.txt", "go go gophers")
        .write("hw/cases/hidden/secret.txt", "QZ QZQ XJXJ QQZ")
    }

    /// The grader with the words of `args`, ready to run here.
    pub fn command(&self, args: &str) -> Command {
        self.program(GRADER, args)
    }

    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>, args: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(args.split_whitespace())
            .current_dir(self.path(""));
        command.env("XDG_CACHE_HOME", self.path("cache"));
        command.env("TMPDIR", self.path("tmp"));
        command
            .env_remove("GITHUB_STEP_SUMMARY")
            .env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, args: &str) -> Ran {
        Ran::of(&mut self.command(args))
    }

    /// Runs the grader, which must exit with 0, and reads `grades/`.
    pub fn grade(&self, args: &str) -> Grades {
        self.run(args).exits(0);
        self.grades("grades")
    }

    pub fn grades(&self, folder: &str) -> Grades {
        let json = self.read(&format!("{folder}/results.json"));
        Grades(serde_json::from_str(&json).unwrap())
    }

    pub fn feedback(&self, id: &str) -> String {
        self.read(&format!("grades/feedback/{id}.txt"))
    }
}

/// A command that has ended.
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let Output {
            status,
            stdout,
            stderr,
        } = command.output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
        let status = status.code();
        Self {
            status,
            stdout,
            stderr,
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that either stream has `words`.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert_has(&format!("{}{}", self.stdout, self.stderr), words);
        self
    }
}

/// Asserts that `text` has `words`, however its lines were wrapped.
#[track_caller]
pub fn assert_has(text: &str, words: &str) {
    let unwrapped = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        unwrapped(text).contains(&unwrapped(words)),
        "no {words:?} in:\n{text}"
    );
}

/// A results.json.
pub struct Grades(pub Value);

impl Grades {
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.0["submissions"].as_array().unwrap().iter().map(Row)
    }

    #[track_caller]
    pub fn of(&self, id: &str) -> Row<'_> {
        let row = self.rows().find(|row| row.id() == id);
        row.unwrap_or_else(|| panic!("nobody is {id}"))
    }
}

/// One submission's result.
#[derive(Clone, Copy)]
pub struct Row<'a>(pub &'a Value);

impl<'a> Row<'a> {
    pub fn id(self) -> &'a str {
        self.0["id"].as_str().unwrap()
    }

    pub fn status(self) -> &'a str {
        self.0["status"].as_str().unwrap()
    }

    pub fn score(self) -> Option<f64> {
        self.0["score"].as_f64()
    }

    pub fn cases(self) -> impl Iterator<Item = &'a Value> {
        self.0["cases"].as_array().unwrap().iter()
    }

    pub fn failures(self) -> impl Iterator<Item = &'a Value> {
        self.cases().filter(|case| case["verdict"] != "pass")
    }

    /// The different values of `field` among the failed cases, sorted and joined by spaces.
    pub fn failed(self, field: &str) -> String {
        let values: BTreeSet<_> = self
            .failures()
            .filter_map(|case| case[field].as_str())
            .collect();
        Vec::from_iter(values).join(" ")
    }

    #[track_caller]
    pub fn assert_full_marks(self) {
        let why = (
            &self.0["message"],
            &self.0["build_failure"],
            self.failures().next(),
        );
        assert_eq!(
            self.score(),
            self.0["max_score"].as_f64(),
            "{}: {why:#?}",
            self.id()
        );
        assert!(
            self.cases().all(|case| case["diagnosis"].is_null()),
            "{}",
            self.id()
        );
    }
}
