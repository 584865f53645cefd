//! Fits specs/handout.md to one assignment and one language.
//!
//! That page marks its variable parts with comments, which a Markdown viewer hides: a block
//! runs from a line `<!-- NAME -->` to a line `<!-- end -->`.

use super::Brief;
use crate::embedded;
use crate::terms::{LanguageId, Operation};

pub const PAGE: &str = "specs/handout.md";

/// The README of a handout.
pub fn for_language(language: LanguageId, brief: &Brief) -> String {
    let (_default_title, page) = embedded::text(PAGE).split_once('\n').unwrap_or_default();
    let title: Vec<_> = brief.title.split_whitespace().collect();
    let mut readme = format!("# {}\n", title.join(" "));
    let mut keeping = true;
    for line in page.lines() {
        match line
            .strip_prefix("<!-- ")
            .and_then(|rest| rest.strip_suffix(" -->"))
        {
            Some("end") => keeping = true,
            Some("rubric") => {
                readme += &rubric(brief);
                keeping = false;
            }
            Some(name) => keeping = name == language.to_string(),
            None if keeping => readme.extend([line, "\n"]),
            None => {}
        }
    }
    format!("{}\n", readme.trim_end())
}

/// The points, the rule for ties and the limits.
pub fn rubric(brief: &Brief) -> String {
    let Brief {
        cpu_seconds,
        large_cpu_seconds,
        memory_mb,
        stack_mb,
        output_mb,
        ..
    } = brief;
    let [build, load, translate] =
        Operation::ALL.map(|operation| brief.points.get(&operation).copied().unwrap_or(0.0));
    let (built, ties) = if brief.exact_ties {
        (
            "it equals the case's `.code`",
            "**Ties must break as in the given files.** They will if you use the priority queue named above,\n\
             follow the steps of [Building the tree](#building-the-tree) exactly and compare by weight alone.",
        )
    } else {
        (
            "it is an optimal code for the counts",
            "**Ties may break either way.** Your code may differ from the case's `.code`, as long as it has exactly\n\
             the bytes that occur, is a prefix code, is saved in preorder and has the same cost.",
        )
    };
    format!(
        "\
| operation | points | what the grader does | the output is right when |
|---|---|---|---|
| `build` | {build} | builds from counts, then saves | {built} |
| `load` | {load} | loads a `.code`, then saves | it equals the file that was loaded |
| `translate` | {translate} | loads a `.code`, then translates | it equals the text, byte for byte |

{ties}

| limit | for one operation on one case |
|---|---|
| processor time | {cpu_seconds} s, or {large_cpu_seconds} s for a text of 32 KB or more |
| memory | {memory_mb} MB |
| stack | {stack_mb} MB |
| output | {output_mb} MB, not counting debug prints |
"
    )
}
