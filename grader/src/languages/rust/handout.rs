//! Generates the files that tell the Rust starter's tests about one assignment.

use std::collections::BTreeSet;

use anyhow::Result;
use minijinja::context;

use crate::assignment::{Case, Rubric};
use crate::files::{NewFile, embedded};
use crate::model::Operation;

/// Rust's strict and reserved keywords, in lower case.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual \
    where while yield";

pub fn test_settings(rubric: &Rubric, cases: &[Case], cases_folder: &str) -> Result<Vec<NewFile>> {
    let values = context! { limits => rubric.limits_to_show(), rubric, cases_folder };
    let settings = embedded::render("grader/src/languages/rust/handout/settings.rs.txt", values)?;
    Ok(vec![
        NewFile::new("tests/visible/settings.rs", settings),
        NewFile::new("tests/visible/list.rs", tests(cases)),
    ])
}

/// Calls of the starter's `tests!` macro.
fn tests(cases: &[Case]) -> String {
    let mut cases: Vec<_> = cases.iter().collect();
    cases.sort_by_key(|case| &case.name);
    let mut taken = BTreeSet::new();
    let names: Vec<_> = cases
        .iter()
        .map(|case| test_name(&case.name, &mut taken))
        .collect();

    let mut source =
        String::from("// Each test's name, and the case it runs. Written by `grader handout`.\n");
    for operation in Operation::graded(false) {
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
        Operation::Reuse => "reuse_leaves_the_code_as_it_was",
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
