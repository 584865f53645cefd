//! A class of distinct right answers, and the two ways to test it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Result, ensure};
use tempfile::TempDir;

const GRADER: &str = env!("CARGO_BIN_EXE_grader");

pub struct Language {
    name: &'static str,
    entry: &'static str,
    answers: &'static [&'static str],
    /// Makes an answer differ from all the others, in its compiled form too.
    signature: fn(usize) -> String,
    /// Tests one answer in a fresh handout.
    baseline: &'static [&'static [&'static str]],
}

pub const RUST: Language = Language {
    name: "rust",
    entry: "src/lib.rs",
    answers: &[
        include_str!("../../../solutions/rust/src/lib.rs"),
        include_str!("../../../testdata/submissions/student01/src/lib.rs"),
        include_str!("../../../testdata/submissions/student02/huffman/src/lib.rs"),
        include_str!("../../../testdata/submissions/student04/lib.rs"),
        include_str!("../../../testdata/submissions/student05/src/lib.rs"),
    ],
    signature: |number| format!("pub static STUDENT: usize = {number};\n"),
    baseline: &[&[
        "cargo",
        "test",
        "--offline",
        "--jobs=1",
        "--",
        "--test-threads=1",
    ]],
};

pub const JAVA: Language = Language {
    name: "java",
    entry: "HuffmanCode.java",
    answers: &[include_str!("../../../solutions/java/HuffmanCode.java")],
    signature: |number| format!("class Student {{ static int number = {number}; }}\n"),
    baseline: &[&["javac", "Plain.java"], &["java", "Plain"]],
};

pub struct Class {
    language: &'static Language,
    size: usize,
    folder: TempDir,
}

pub struct Run {
    pub seconds: f64,
    /// Without its children's. None where there is no /proc.
    pub peak_megabytes: Option<u64>,
}

impl Class {
    pub fn new(language: &'static Language, size: usize) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let class = Self {
            language,
            size,
            folder,
        };
        for number in 0..size {
            class.write_answer(number, &class.path(&format!("class/student{number:04}")))?;
        }
        Ok(class)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write_answer(&self, number: usize, project: &Path) -> Result<()> {
        let Language {
            entry,
            answers,
            signature,
            ..
        } = self.language;
        let path = project.join(entry);
        fs::create_dir_all(path.parent().unwrap_or(project))?;
        Ok(fs::write(
            path,
            answers[number % answers.len()].to_owned() + &signature(number),
        )?)
    }

    /// With an empty cache and no earlier reports.
    pub fn grade_cold(&self, jobs: usize) -> Result<Run> {
        for old in ["cache", "grades"].map(|name| self.path(name)) {
            if old.exists() {
                fs::remove_dir_all(old)?;
            }
        }
        self.grade(jobs)
    }

    /// With the sandbox on, every case, and every report.
    pub fn grade(&self, jobs: usize) -> Result<Run> {
        let mut command = self.command(GRADER, &self.path(""));
        command.args(["class", "--fail-under=100", &format!("--jobs={jobs}")]);
        let started = Instant::now();
        let mut grader = command.spawn()?;
        let status_file = format!("/proc/{}/status", grader.id());
        thread::scope(|scope| {
            let waiter = scope.spawn(|| grader.wait().map(|status| (status, started.elapsed())));
            let mut peak_megabytes = None;
            while !waiter.is_finished() {
                peak_megabytes = peak_megabytes.max(peak_of(&status_file));
                thread::sleep(Duration::from_millis(20));
            }
            let (status, elapsed) = waiter.join().expect("waiting does not panic")?;
            ensure!(status.success(), "not everyone got full marks ({status})");
            let seconds = elapsed.as_secs_f64();
            Ok(Run {
                seconds,
                peak_megabytes,
            })
        })
    }

    /// The seconds to test everyone in a fresh handout, `jobs` at a time. Making the
    /// handouts is not counted.
    pub fn baseline(&self, jobs: usize) -> Result<f64> {
        let project = |number| self.path(&format!("baseline-{jobs}/{number}"));
        for number in 0..self.size {
            let mut handout = self.command(GRADER, &self.path(""));
            run(handout
                .args(["handout", "--language", self.language.name])
                .arg(project(number)))?;
            self.write_answer(number, &project(number))?;
            fs::write(
                project(number).join("Plain.java"),
                include_str!("Plain.java"),
            )?;
        }
        let next = AtomicUsize::new(0);
        let work = || -> Result<()> {
            while let number = next.fetch_add(1, Ordering::Relaxed)
                && number < self.size
            {
                for words in self.language.baseline {
                    run(self.command(words[0], &project(number)).args(&words[1..]))?;
                }
            }
            Ok(())
        };
        let started = Instant::now();
        thread::scope(|scope| {
            let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
            workers
                .into_iter()
                .try_for_each(|worker| worker.join().expect("work does not panic"))
        })?;
        Ok(started.elapsed().as_secs_f64())
    }

    fn command(&self, program: &str, folder: &Path) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(folder)
            .env("XDG_CACHE_HOME", self.path("cache"));
        command
            .env_remove("CARGO_TARGET_DIR")
            .env_remove("LD_LIBRARY_PATH");
        command.stdout(Stdio::null()).stderr(Stdio::null());
        command
    }
}

fn run(command: &mut Command) -> Result<()> {
    ensure!(command.status()?.success(), "{command:?} failed");
    Ok(())
}

fn peak_of(status_file: &str) -> Option<u64> {
    let status = fs::read_to_string(status_file).ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim_end_matches("kB").trim().parse::<u64>().ok()? / 1024)
}
