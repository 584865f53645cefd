//! A scratch folder in which to run shell lines that call `huffman`.

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, fs};

use tempfile::TempDir;

pub const TEXT: &str = "aba ab cabbb";

pub struct Folder(TempDir);

impl Folder {
    /// A folder that holds `TEXT` as `a.txt`.
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("a.txt", TEXT);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names of its files, hidden ones too.
    pub fn listing(&self) -> String {
        self.ok("LC_ALL=C ls -A").trim_end().replace('\n', " ")
    }

    pub fn command(&self, line: &str) -> Command {
        let programs = Path::new(env!("CARGO_BIN_EXE_huffman")).parent().unwrap();
        let path = format!("{}:{}", programs.display(), env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command
            .args(["-ec", line])
            .env("PATH", path)
            .current_dir(&self.0)
            .stdin(Stdio::null());
        command
    }

    pub fn run(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    /// Runs a line that must succeed, and returns what it printed.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let output = self.run(line);
        assert!(
            output.status.success(),
            "{line}\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    /// Runs a line that must fail, say `expected` and leave no new file.
    #[track_caller]
    pub fn fails(&self, line: &str, expected: &str) {
        let before = self.listing();
        let output = self.run(line);
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{line}\n{message}");
        assert!(message.contains(expected), "{line}\n{message}");
        assert_eq!(self.listing(), before, "{line}");
    }
}
