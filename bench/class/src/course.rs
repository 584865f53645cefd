//! A folder in which classes are graded, with a cache of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use serde_json::Value;
use tempfile::TempDir;

use crate::language::Language;
use crate::timing::seconds;

pub struct Course {
    grader: PathBuf,
    language: Language,
    folder: TempDir,
    /// Each answer gets the next number, so the cache has never seen it.
    answers_written: usize,
}

impl Course {
    /// With an empty cache.
    pub fn new(grader: &Path, language: Language) -> Result<Self> {
        Ok(Self {
            grader: grader.into(),
            language,
            folder: tempfile::tempdir()?,
            answers_written: 0,
        })
    }

    /// With a cache that holds our compiled driver.
    pub fn warm(grader: &Path, language: Language) -> Result<Self> {
        let mut course = Self::new(grader, language)?;
        course.grade_new(&[language.model()], 1, 0)?;
        Ok(course)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn id(student: usize) -> String {
        format!("student{student:04}")
    }

    /// Replaces the class, and removes its grades.
    pub fn hand_in(&mut self, answers: &[String]) -> Result<()> {
        for old in ["class", "grades"].map(|name| self.path(name)) {
            if old.exists() {
                fs::remove_dir_all(old)?;
            }
        }
        let mut answers = answers.iter().enumerate();
        answers.try_for_each(|(student, answer)| self.hand_in_one(student, answer))
    }

    pub fn hand_in_one(&mut self, student: usize, answer: &str) -> Result<()> {
        let project = self.path("class").join(Self::id(student));
        let path = project.join(self.language.entry());
        fs::create_dir_all(path.parent().unwrap_or(&project))?;
        self.answers_written += 1;
        let signature = self.language.signature(self.answers_written);
        Ok(fs::write(path, answer.to_owned() + &signature)?)
    }

    /// The seconds to grade a new class, of which exactly `faulty` answers must lose points.
    pub fn grade_new(&mut self, answers: &[String], jobs: usize, faulty: usize) -> Result<f64> {
        self.hand_in(answers)?;
        let seconds = seconds(&mut self.grading(jobs))?;
        self.expect_scores(answers.len() - faulty, faulty)?;
        Ok(seconds)
    }

    pub fn expect_scores(&self, right: usize, faulty: usize) -> Result<()> {
        let results: Value = serde_json::from_slice(&fs::read(self.path("grades/results.json"))?)?;
        let rows = results["submissions"].as_array().into_iter().flatten();
        let graded = rows.filter(|row| row["status"] == "graded");
        let (full, less): (Vec<_>, Vec<_>) =
            graded.partition(|row| row["auto_score"] == row["max_score"]);
        let found = (full.len(), less.len());
        ensure!(
            found == (right, faulty),
            "{found:?} answers were right and faulty"
        );
        Ok(())
    }

    /// With the sandbox on, every case and every report.
    pub fn grading(&self, jobs: usize) -> Command {
        self.grader(&["class", &format!("--jobs={jobs}")])
    }

    pub fn grader(&self, args: &[&str]) -> Command {
        let mut command = Command::new(&self.grader);
        command.args(args).current_dir(self.folder.path());
        command.env("XDG_CACHE_HOME", self.path("cache"));
        command
    }
}
