//! Generates the files that tell a starter's tests about one assignment.

use std::collections::BTreeSet;

use super::{Brief, case_files};
use crate::files::NewFile;
use crate::terms::{LanguageId, Operation};

const GENERATED: &str = "Written by `grader handout`.";

/// Rust's strict and reserved keywords, in lower case.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual \
    where while yield";

/// The generated files, for tests that find their cases in the folder `cases`.
pub fn files(language: LanguageId, brief: &Brief, cases: &str) -> Vec<NewFile> {
    match language {
        LanguageId::Rust => vec![
            NewFile::new("tests/visible/settings.rs", rust_settings(brief, cases)),
            NewFile::new("tests/visible/list.rs", rust_tests(brief)),
        ],
        LanguageId::Java => vec![NewFile::new(
            "tests/assignment.properties",
            java_settings(brief, cases),
        )],
    }
}

fn java_settings(brief: &Brief, cases: &str) -> String {
    let Brief {
        exact_ties,
        cpu_seconds,
        large_cpu_seconds,
        memory_mb,
        stack_mb,
        output_mb,
        ..
    } = brief;
    // Only in the repository, whose cases are shared with Rust: a handout's are fitted.
    let too_large = brief
        .visible_cases()
        .filter(|&case| case_files::fitted(case, LanguageId::Java) != *case);
    let too_large: String = too_large
        .map(|case| format!("counts_too_large.{} = true\n", case.name))
        .collect();
    format!(
        "\
# This assignment's rules and limits. {GENERATED}
cases = {cases}
exact_ties = {exact_ties}
cpu_seconds = {cpu_seconds}
large_cpu_seconds = {large_cpu_seconds}
memory_mb = {memory_mb}
stack_mb = {stack_mb}
output_mb = {output_mb}
{too_large}"
    )
}

fn rust_settings(brief: &Brief, cases: &str) -> String {
    let Brief {
        exact_ties,
        cpu_seconds,
        large_cpu_seconds,
        memory_mb,
        stack_mb,
        output_mb,
        ..
    } = brief;
    format!(
        "\
//! This assignment's rules and limits. {GENERATED}

pub const CASES: &str = {cases:?};
pub const EXACT_TIES: bool = {exact_ties};
pub const CPU_SECONDS: f64 = {cpu_seconds:?};
pub const LARGE_CPU_SECONDS: f64 = {large_cpu_seconds:?};
pub const MEMORY_MB: usize = {memory_mb};
pub const STACK_MB: usize = {stack_mb};
pub const OUTPUT_MB: usize = {output_mb};
"
    )
}

/// Calls of the starter's `tests!` macro.
fn rust_tests(brief: &Brief) -> String {
    let mut cases: Vec<_> = brief.visible_cases().collect();
    cases.sort_by_key(|case| &case.name);
    let mut taken = BTreeSet::new();
    let names: Vec<_> = cases
        .iter()
        .map(|case| test_name(&case.name, &mut taken))
        .collect();

    let mut source = format!("// Each test's name, and the case it runs. {GENERATED}\n");
    for operation in Operation::ALL {
        source += &format!("\ntests! {{\n    {}, {operation}:\n", behaviour(operation));
        for (case, name) in cases.iter().zip(&names) {
            if case.grades(operation) {
                source += &format!("    {name} {:?},\n", case.name);
            }
        }
        source += "}\n";
    }
    source
}

fn behaviour(operation: Operation) -> &'static str {
    match operation {
        Operation::Build => "build_makes_an_optimal_code",
        Operation::Load => "load_keeps_the_code",
        Operation::Translate => "translate_restores_the_text",
    }
}

/// A snake-case identifier for any file stem, which is then `taken`.
fn test_name(case: &str, taken: &mut BTreeSet<String>) -> String {
    let words = case.split(|c: char| !c.is_ascii_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let mut base = words.join("_").to_ascii_lowercase();
    if base.is_empty() {
        base = "case".into();
    } else if base.starts_with(|c: char| c.is_ascii_digit())
        || KEYWORDS.split(' ').any(|keyword| keyword == base)
    {
        base.insert_str(0, "case_");
    }
    let mut name = base.clone();
    let mut copy = 1;
    while !taken.insert(name.clone()) {
        copy += 1;
        name = format!("{base}_{copy}");
    }
    name
}
