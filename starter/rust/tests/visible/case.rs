//! Runs one operation on one case's files.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use huffman_support::BitInputStream;

use crate::calls;
use crate::rules::{self, Verdict};
use crate::settings::{CASES, CPU_SECONDS, EXACT_TIES, LARGE_CPU_SECONDS, OUTPUT_MB};

const LARGE_TEXT: u64 = 32 * 1024;

/// A case, known by the name that its files share.
#[derive(Clone, Copy)]
pub struct Case(pub &'static str);

impl Case {
    /// Runs `build`, `load` or `translate`, and compares what it wrote with the golden file.
    pub fn check(self, operation: &str) -> Verdict {
        let golden = String::from_utf8_lossy(&read(&self.file("code"))?).replace('\r', "");
        let mut out = Output(Vec::new());
        let returned = |error| format!("Your code returned an error: {error}");
        match operation {
            "build" => {
                let counts = self.counts()?;
                calls::build(&counts, &mut out).map_err(returned)?;
                if EXACT_TIES {
                    rules::same_code(&golden, &out.0)
                } else {
                    rules::optimal_code(&golden, &out.0, &counts)
                }
            }
            "load" => {
                calls::load(&mut golden.as_bytes(), &mut out).map_err(returned)?;
                rules::same_code(&golden, &out.0)
            }
            _ => {
                let short = self.file("short");
                let mut bits =
                    BitInputStream::new(read(&short)?).map_err(|e| damaged(&short, e))?;
                calls::translate(&mut golden.as_bytes(), &mut bits, &mut out).map_err(returned)?;
                rules::same_text(&read(&self.text_file())?, &out.0)
            }
        }
    }

    /// The processor time that the grader allows.
    pub fn cpu_seconds(self) -> f64 {
        match fs::metadata(self.text_file()) {
            Ok(text) if text.len() >= LARGE_TEXT => LARGE_CPU_SECONDS,
            _ => CPU_SECONDS,
        }
    }

    fn counts(self) -> Result<[u64; 256], String> {
        let mut counts = [0; 256];
        let listed = self.file("counts");
        if !listed.exists() {
            for byte in read(&self.file("txt"))? {
                counts[usize::from(byte)] += 1;
            }
            return Ok(counts);
        }
        let list = read(&listed)?;
        let list = String::from_utf8_lossy(&list);
        let lines = list.lines().filter(|line| !line.starts_with('#'));
        for (byte, count) in lines.filter_map(|line| line.split_once(' ')) {
            let byte: u8 = byte.parse().map_err(|e| damaged(&listed, e))?;
            counts[usize::from(byte)] = count.trim().parse().map_err(|e| damaged(&listed, e))?;
        }
        Ok(counts)
    }

    /// A text that its code was not built from is a `.message`.
    fn text_file(self) -> PathBuf {
        let given = self.file("message");
        if given.exists() {
            given
        } else {
            self.file("txt")
        }
    }

    fn file(self, ending: &str) -> PathBuf {
        Path::new(CASES).join(format!("{}.{ending}", self.0))
    }
}

fn read(file: &Path) -> Result<Vec<u8>, String> {
    fs::read(file).map_err(|error| damaged(file, error))
}

fn damaged(file: &Path, cause: impl std::fmt::Display) -> String {
    let file = file.display();
    format!("Cannot read {file}: {cause}. Restore it from a fresh copy of the assignment.")
}

/// What `save` or `translate` wrote, up to the grader's limit.
struct Output(Vec<u8>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A panic, since a loop might ignore an error.
        assert!(
            self.0.len() + bytes.len() <= OUTPUT_MB << 20,
            "your code wrote more than {OUTPUT_MB} MB; look for a loop that never ends"
        );
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
