//! Java answers.
//!
//! A JVM of the answer's own runs its checks, each with a new class loader. It is handed the
//! classes, and sees no student's file on disk.

mod bit_form;
mod build_driver;
mod handout;
mod layout;
mod pasted_test;
mod printing;
mod program;
mod provided;
mod signatures;
#[cfg(test)]
mod tests;
mod toolchain;

use huffman_judge::Method;

use super::language::Language;
use crate::model::LanguageId;

pub const JAVA: Language = Language {
    id: LanguageId::Java,
    layout: &layout::JavaLayout,
    // Counts are `int`s, and a student may add them up in one.
    most_total_count: i32::MAX as u64,
    method_name: Method::java_name,
    declaration: |method, sources| signatures::own_declaration(sources.first()?, method),
    toolchain: toolchain::find,
    starter_folder: "starter/java",
    ignored_files: "*.class\n",
    settings_file: "tests/assignment.properties",
    settings_template: "grader/src/kinds/huffman_code/java/assignment.properties",
    test_files: handout::test_files,
};
