//! Each language's answers, and the bare call of its compiler.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};

use crate::timing::seconds;

#[derive(Clone, Copy, Debug)]
pub enum Language {
    Rust,
    Java,
}

/// Common mistakes, none of which hangs. Each replaces the first text in the model answer.
const RUST_FAULTS: [(&str, &str); 7] = [
    (
        "out.write_all(&[*byte])",
        "write!(out, \"{}\", *byte as char)",
    ),
    ("(0..=u8::MAX)", "(0..u8::MAX)"),
    ("?;\n                node = &self.root;", "?;"),
    ("weight > 0", "weight > 1"),
    (
        "self.weight.cmp(&other.weight)",
        "other.weight.cmp(&self.weight)",
    ),
    ("usize::from(bit)", "usize::from(1 - bit)"),
    ("if let Node::Empty = self {", "{"),
];
const JAVA_FAULTS: [(&str, &str); 7] = [
    (
        "output.write(node.symbol)",
        "output.print((char) node.symbol)",
    ),
    ("return left == null && right == null", "return symbol != 0"),
    ("output.write(", "if (input.hasNextBit()) output.write("),
    ("symbol < counts.length", "symbol < 128"),
    (
        "compare(weight, other.weight)",
        "compare(other.weight, weight)",
    ),
    ("nextBit() == 0", "nextBit() == 1"),
    ("branch.left = insert", "insert"),
];

impl Language {
    pub fn entry(self) -> &'static str {
        match self {
            Self::Rust => "src/lib.rs",
            Self::Java => "HuffmanCode.java",
        }
    }

    /// Right answers in several styles, the model answer first.
    fn styles(self) -> &'static [&'static str] {
        match self {
            Self::Rust => &[
                include_str!("../../../solutions/rust/src/lib.rs"),
                include_str!("../../../testdata/submissions/student01/src/lib.rs"),
                include_str!("../../../testdata/submissions/student02/huffman/src/lib.rs"),
                include_str!("../../../testdata/submissions/student04/lib.rs"),
                include_str!("../../../testdata/submissions/student05/src/lib.rs"),
            ],
            Self::Java => &[
                include_str!("../../../solutions/java/HuffmanCode.java"),
                include_str!("../../../testdata/faults/java/nodes/HuffmanCode.java"),
            ],
        }
    }

    /// Right answers, with the styles in turn.
    pub fn right(self, count: usize) -> Vec<String> {
        let styles = self.styles().iter().cycle();
        styles.take(count).map(ToString::to_string).collect()
    }

    pub fn model(self) -> String {
        self.styles()[0].into()
    }

    /// The model answer with the mistake of this number.
    pub fn faulty(self, number: usize) -> Result<String> {
        let faults: &[_] = match self {
            Self::Rust => &RUST_FAULTS,
            Self::Java => &JAVA_FAULTS,
        };
        let (old, new) = faults[number % faults.len()];
        ensure!(
            self.model().contains(old),
            "the model answer has no {old:?}"
        );
        Ok(self.model().replacen(old, new, 1))
    }

    /// A line that makes an answer differ from all others, in its compiled form too.
    pub fn signature(self, number: usize) -> String {
        match self {
            Self::Rust => format!("pub static STUDENT: usize = {number};\n"),
            Self::Java => format!("class Student {{ static int number = {number}; }}\n"),
        }
    }
}

/// A compiler, and the provided code that an answer needs, compiled beforehand.
pub struct BareCompiler {
    language: Language,
    program: PathBuf,
    folder: tempfile::TempDir,
}

impl BareCompiler {
    pub fn new(language: Language) -> Result<Self> {
        let starter = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../starter");
        let (program, provided, flags): (_, _, &[_]) = match language {
            Language::Rust => (
                real_rustc()?,
                "rust/support/src/lib.rs",
                &[
                    "--edition=2024",
                    "--crate-type=lib",
                    "--crate-name=huffman_support",
                ],
            ),
            Language::Java => (jdk_tool("javac"), "java/BitInputStream.java", &["-d", "."]),
        };
        let folder = tempfile::tempdir()?;
        let mut command = Command::new(&program);
        seconds(
            command
                .args(flags)
                .arg(starter.join(provided))
                .current_dir(folder.path()),
        )?;
        Ok(Self {
            language,
            program,
            folder,
        })
    }

    /// The seconds for one call on each of `answers`.
    pub fn compile(&self, answers: &[String]) -> Result<f64> {
        let (file, flags): (_, &[_]) = match self.language {
            Language::Rust => (
                "lib.rs",
                &[
                    "--edition=2024",
                    "--crate-type=lib",
                    "--emit=obj",
                    "--extern=huffman_support=libhuffman_support.rlib",
                ],
            ),
            Language::Java => ("HuffmanCode.java", &["-cp", "."]),
        };
        let compile = |answer: &String| {
            fs::write(self.folder.path().join(file), answer)?;
            let mut command = Command::new(&self.program);
            seconds(
                command
                    .args(flags)
                    .arg(file)
                    .current_dir(self.folder.path()),
            )
        };
        answers.iter().map(compile).sum()
    }
}

/// Not rustup's launcher, whose own time would make the grader look better.
fn real_rustc() -> Result<PathBuf> {
    let sysroot = Command::new("rustc").arg("--print=sysroot").output()?;
    Ok(Path::new(str::from_utf8(&sysroot.stdout)?.trim()).join("bin/rustc"))
}

/// From the JDK that the grader uses.
pub fn jdk_tool(name: &str) -> PathBuf {
    match env::var_os("JAVA_HOME").filter(|home| !home.is_empty()) {
        Some(home) => Path::new(&home).join("bin").join(name),
        None => name.into(),
    }
}
