//! The grader's modules import each other in one direction only, and only a kind knows its assignment.

use std::collections::{BTreeMap, BTreeSet};

use walkdir::WalkDir;

use crate::support::{read, repo};

/// From the bottom up. A module may use only those before it.
const ORDER: &str = "text files model sandbox intake assignment gradebook scoring report record \
    platforms languages run kinds update review cli";

/// Within these, no two files may use each other, however indirectly.
const WITHOUT_CIRCLES: [&str; 5] = ["assignment", "languages", "run", "kinds", "cli"];

const WORDS_OF_P3: &str = r#"huffman_judge huffman_code HuffmanCode huffmancode from_counts BitInputStream
    exact_ties "build" "load" "save" "translate" "reuse" "p3" .short"#;

/// These keep what earlier releases stored: the operations of old results, and four columns of
/// grades.csv. The third draws trees with the `huffman` library's own `HuffmanCode`.
const MAY_NAME_P3: [&str; 3] = [
    "model/first_kind.rs",
    "report/csv.rs",
    "report/html/trees.rs",
];

/// The name and the text of each file below `folder`, without its tests.
fn sources(folder: &str) -> Vec<(String, String)> {
    let (root, mut all) = (repo(folder), Vec::new());
    for entry in WalkDir::new(&root).into_iter().flatten() {
        let name = entry.path().strip_prefix(&root).unwrap().to_string_lossy();
        if entry.file_type().is_file() && !name.contains("tests") {
            let text = read(entry.path());
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            all.push((name.into(), code.into()));
        }
    }
    all
}

/// The paths in `text` that begin with `start`. `crate::{a, b}` gives `crate::a` and `crate::b`.
fn paths(text: &str, start: &str) -> Vec<String> {
    let mut all = Vec::new();
    for (at, _) in text
        .match_indices(start)
        .filter(|(at, _)| !text[..*at].ends_with(':'))
    {
        let end = text[at..].find(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
        let (path, rest) = text[at..].split_at(end.unwrap());
        let list = rest
            .strip_prefix('{')
            .map_or("", |list| list.split(';').next().unwrap());
        all.extend(
            list.split(',')
                .map(|last| path.to_owned() + last.trim().trim_end_matches('}')),
        );
    }
    all
}

/// For each module, such as `cli/args`, those of the same folder that it or its parts use.
fn uses() -> BTreeMap<String, BTreeSet<String>> {
    let mut uses = BTreeMap::<_, BTreeSet<_>>::new();
    for (name, text) in sources("grader/src") {
        let Some(name) = name.strip_suffix(".rs") else {
            continue;
        };
        let own = Vec::from_iter(name.trim_end_matches("/mod").split('/'));
        for path in [paths(&text, "crate::"), paths(&text, "super::")].concat() {
            let mut used = own.clone();
            for step in path.split("::") {
                match step {
                    "crate" => used.clear(),
                    "super" => drop(used.pop()),
                    _ => used.push(step),
                }
            }
            if let Some(at) = own.iter().zip(&used).position(|(a, b)| a != b) {
                uses.entry(own[..=at].join("/"))
                    .or_default()
                    .insert(used[..=at].join("/"));
            }
        }
    }
    uses
}

#[test]
fn a_module_uses_only_those_below_it() {
    let order = Vec::from_iter(ORDER.split_whitespace());
    let rank = |module: &str| {
        order
            .iter()
            .position(|known| *known == module)
            .expect(module)
    };
    let uses = uses();
    for (module, used) in uses.iter().filter(|(module, _)| !module.contains('/')) {
        for other in used.iter().filter(|other| order.contains(&other.as_str())) {
            assert!(
                rank(other) < rank(module),
                "{module} uses {other}, which is above it"
            );
        }
    }
    assert!(
        uses["review"]
            .iter()
            .all(|used| used != "kinds" && used != "languages")
    );
    assert!(!uses["languages"].contains("assignment") && !uses["languages"].contains("intake"));
}

#[test]
fn files_do_not_use_each_other_in_a_circle() {
    let uses = uses();
    for start in uses
        .keys()
        .filter(|module| WITHOUT_CIRCLES.iter().any(|top| module.starts_with(top)))
    {
        let (mut waiting, mut seen) = (vec![start], BTreeSet::new());
        while let Some(module) = waiting.pop() {
            for next in uses.get(module).into_iter().flatten() {
                assert_ne!(next, start, "{module} leads back to {start}");
                waiting.extend(seen.insert(next).then_some(next));
            }
        }
    }
}

#[test]
fn only_its_own_folder_knows_p3() {
    for (name, text) in [sources("grader/src"), sources("grader/drivers")].concat() {
        if !name.contains("huffman_code/")
            && name != "kinds/mod.rs"
            && !MAY_NAME_P3.contains(&&*name)
        {
            let known = WORDS_OF_P3
                .split_whitespace()
                .find(|word| text.contains(word));
            assert_eq!(known, None, "in {name}");
        }
    }
}
