//! The rules on the source are checked in the sandbox, also from an autograder bundle.

use crate::support::{Desk, GRADER, Grades, Ran, edited, model_answer, read, repo};

const RULES: &str = "[rules]\nrequire = ['priority-queue', 'tree']\nforbid = ['break']";

/// A right answer that keeps its paths in a table.
fn without_a_tree() -> String {
    read(repo("testdata/submissions/student04/lib.rs"))
}

fn broken(grades: &Grades, id: &str) -> Vec<String> {
    let rules = grades.of(id).0["rules_broken"].as_array().unwrap().iter();
    rules
        .map(|one| one["rule"].as_str().unwrap().into())
        .collect()
}

#[test]
fn broken_rules_have_their_lines_and_cost_nothing_by_default() {
    let desk = Desk::new();
    let leaves_early = edited(
        &model_answer(),
        &[("let bit =", "if false { break } let bit =")],
    );
    // The compiler never parses this, but we try to, and overflow our stack.
    let nested = format!("{}1{}", "(".repeat(3000), ")".repeat(3000));
    let deep = format!("{leaves_early} macro_rules! skip {{ ($all:tt) => {{}} }} skip!({nested});");
    desk.small_assignment(&format!("{RULES}\n[build_limits]\nstack_mb = 8"))
        .submit("table", &without_a_tree())
        .submit("early", &leaves_early)
        .submit("deep", &deep);
    let grades = desk.grade("class --assignment hw");
    grades.rows().for_each(|row| row.assert_full_marks());
    assert_eq!(broken(&grades, "table"), ["priority-queue", "tree"]);
    assert_eq!(broken(&grades, "early"), ["break"]);
    assert_eq!(broken(&grades, "deep"), [""; 0]);
    let line = leaves_early
        .lines()
        .position(|line| line.contains("{ break }"));
    let location = &grades.of("early").0["rules_broken"][0]["location"];
    assert_eq!(location["line"], line.unwrap() + 1);
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64", target_env = "gnu"))]
fn rules_are_checked_when_a_bundles_own_loader_starts_the_grader() {
    let desk = Desk::new();
    desk.small_assignment(RULES)
        .submit("table", &without_a_tree());
    let listing = Ran::of(desk.program("ldd", "").arg(GRADER)).stdout;
    std::fs::create_dir(desk.path("lib")).unwrap();
    for library in listing
        .split_whitespace()
        .filter(|word| word.starts_with('/'))
    {
        let name = library.rsplit('/').next().unwrap();
        std::fs::copy(library, desk.path("lib").join(name)).unwrap();
    }
    let mut loader = desk.program(desk.path("lib/ld-linux-x86-64.so.2"), "--library-path lib");
    Ran::of(loader.args([GRADER, "class", "--assignment", "hw"])).exits(0);
    assert_eq!(
        broken(&desk.grades("grades"), "table"),
        ["priority-queue", "tree"]
    );
}
