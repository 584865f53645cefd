//! Compiles and runs Java through the toolchain, with no judge. A test is skipped without a JDK,
//! unless REQUIRE_JAVA is set.

mod calls;
mod names;
mod rules;
mod stacks;

use std::path::Path;
use std::sync::Once;
use std::{env, fs};

use huffman_judge::{Ending, Operation};

use super::{JAVA, toolchain};
use crate::assignment::Rubric;
use crate::kinds::huffman_code::cases::{Case, Check};
use crate::kinds::huffman_code::details::Observed;
use crate::kinds::huffman_code::language::{Program, Toolchain};
use crate::languages::java::jdk::Jdk;
use crate::languages::prebuilt;
use crate::model::SourceFile;
use crate::sandbox::Sandbox;

/// Calls `test` with a toolchain, which keeps its driver for the other tests.
fn with_toolchain(test: impl FnOnce(&dyn Toolchain)) {
    if let Err(error) = Jdk::find() {
        return assert!(env::var_os("REQUIRE_JAVA").is_none(), "{error:#}");
    }
    // Otherwise every test that begins before the driver is kept would compile it.
    static FIRST: Once = Once::new();
    let cache = prebuilt::cache_for_tests();
    let sandbox = Sandbox::open(cfg!(target_os = "linux")).unwrap();
    let java = toolchain::find(&sandbox, &rubric(), Some(&cache)).unwrap();
    FIRST.call_once(|| drop(java.compile(&[JAVA.starter()])));
    test(&*java);
}

fn rubric() -> Rubric {
    crate::kinds::rubric("[limits]\ncpu_seconds = 0.8").unwrap()
}

fn source(path: &str, text: &str) -> SourceFile {
    SourceFile {
        path: path.into(),
        text: text.into(),
        ..SourceFile::default()
    }
}

/// The model answer, with each first text replaced by the second.
fn model(edits: &[(&str, &str)]) -> SourceFile {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../solutions/java/HuffmanCode.java");
    let mut text = fs::read_to_string(path).unwrap();
    for (old, new) in edits {
        assert!(text.contains(old), "the model answer has no {old:?}");
        text = text.replace(old, new);
    }
    SourceFile {
        text,
        ..JAVA.starter()
    }
}

/// The number of the first line of `source` that has `words`.
fn line_of(source: &SourceFile, words: &str) -> u32 {
    let index = source.text.lines().position(|line| line.contains(words));
    index.unwrap_or_else(|| panic!("no line has {words:?}")) as u32 + 1
}

fn compiled<'a>(java: &'a dyn Toolchain, answer: &SourceFile) -> Box<dyn Program + 'a> {
    let compiled = java.compile(std::slice::from_ref(answer)).unwrap();
    compiled.unwrap_or_else(|failure| panic!("{failure:?}"))
}

fn run(program: &mut dyn Program, operation: Operation, text: &str) -> Observed {
    let case = &Case::from_text("case", text.as_bytes()).unwrap();
    let check = Check { operation, case };
    program.run(&check, &rubric().limits()).unwrap()
}

fn trace(program: &mut dyn Program, operation: Operation, text: &str) -> Observed {
    let case = &Case::from_text("case", text.as_bytes()).unwrap();
    let check = Check { operation, case };
    program.trace(&check, &rubric().limits()).unwrap()
}
