//! The grader's modules import each other in one direction only.

use walkdir::WalkDir;

use crate::support::{read, repo};

/// From the bottom up. A module may use only those before it.
const ORDER: &str = "text files model sandbox assignment intake gradebook judge languages scoring run \
    handout report record platforms update review cli";

#[test]
fn a_module_uses_only_those_below_it() {
    let order: Vec<_> = ORDER.split_whitespace().collect();
    let root = repo("grader/src");
    for entry in WalkDir::new(&root).into_iter().flatten() {
        let name = entry.path().strip_prefix(&root).unwrap().to_string_lossy();
        if !name.ends_with(".rs")
            || name.contains("tests")
            || ["lib.rs", "main.rs"].contains(&&*name)
        {
            continue;
        }
        let module = name.split(['/', '.']).next().unwrap();
        let rank = order
            .iter()
            .position(|known| *known == module)
            .expect(module);
        let source = read(entry.path());
        let code = source.split("mod tests {").next().unwrap();
        for path in code.split("crate::").skip(1) {
            let end = if path.starts_with('{') {
                path.find('}')
            } else {
                path.find([':', ';'])
            };
            let mut used = path[..end.unwrap()].split(|c: char| !c.is_alphanumeric() && c != '_');
            let above = used.find(|word| order[rank + 1..].contains(word));
            assert_eq!(above, None, "{name} uses a module above it");
        }
    }
}
